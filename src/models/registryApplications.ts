import type { Model } from "./core/model";

export const APPLICATIONS: readonly Model[] = [];
