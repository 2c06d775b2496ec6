import type { Model } from "./core/model";
import romParadiag from "./rom-paradiag/model";

export const APPLICATIONS: readonly Model[] = [romParadiag];
