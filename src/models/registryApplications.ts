import americanOptions from "./american-options/model";
import type { Model } from "./core/model";
import inverseSourceDirect from "./inverse-source-direct/model";
import inverseSourceFractional from "./inverse-source-fractional/model";
import romParadiag from "./rom-paradiag/model";

export const APPLICATIONS: readonly Model[] = [
  inverseSourceDirect,
  inverseSourceFractional,
  americanOptions,
  romParadiag,
];
