import type { Model } from "./core/model";
import gradedSubdiffusion from "./graded-subdiffusion/model";
import pararealSubdiffusion from "./parareal-subdiffusion/model";
import porousMedium from "./porous-medium/model";
import twoSidedSubdiffusion from "./two-sided-subdiffusion/model";

export const WITH_MEMORY: readonly Model[] = [
  twoSidedSubdiffusion,
  gradedSubdiffusion,
  pararealSubdiffusion,
  porousMedium,
];
