import americanOptions from "./american-options/model";
import type { Model } from "./core/model";
import romParadiag from "./rom-paradiag/model";

export const APPLICATIONS: readonly Model[] = [americanOptions, romParadiag];
