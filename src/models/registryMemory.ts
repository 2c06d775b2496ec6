import type { Model } from "./core/model";
import gradedSubdiffusion from "./graded-subdiffusion/model";
import twoSidedSubdiffusion from "./two-sided-subdiffusion/model";

export const WITH_MEMORY: readonly Model[] = [twoSidedSubdiffusion, gradedSubdiffusion];
