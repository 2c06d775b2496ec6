import type { Model } from "../../model/model";
import { optionsOf } from "../../model/parameter";
import {
  cornerWeight,
  count,
  isIterative,
  iterationCap,
  linear,
  log,
  log2,
  positive,
  tolerance,
  timeOrder,
} from "../../model/common";

export type PartName = "graded" | "uniform";

export interface GradedParams {
  example: "two-gaussians" | "fisher";
  method: "banded-circulant" | "none" | "sequential";
  part: PartName;
  alpha: number;
  bandwidth: number;
  grading: number;
  timeOrder: number;
  nt: number;
  nx: number;
  finalTime: number;
  solver: "bicgstab";
  tol: number;
  maxIterations: number;
  outerTol: number;
  maxOuterIterations: number;
  coarseSize: number;
}

export type MeshParams = Pick<GradedParams, "nt" | "grading" | "finalTime">;

export const levelSize = (p: GradedParams): number => (p.nx - 1) ** 2;
export const isSemilinear = (p: GradedParams): boolean => p.example === "fisher";
export const isPreconditioned = (p: GradedParams): boolean => p.method === "banded-circulant";

/** Where the graded steps end, T₀, and how many steps each part has. */
export function splitOf({ nt, grading: r, finalTime }: MeshParams) {
  // The small number guards the ceiling against rounding.
  const graded = Math.min(nt - 1, Math.max(1, Math.ceil((r * nt) / (2 ** r - 1 + r) - 1e-9)));
  const junction = finalTime * 2 ** -r;
  return { graded, uniform: nt - graded, junction, uniformStep: (finalTime - junction) / (nt - graded) };
}

/** How many of the distinct spatial modes get an eigenvalue problem of their own: about a second's worth. */
export function modesInSpectrum(p: GradedParams): number {
  const affordable = Math.max(2, Math.floor(Math.min(1e4, 2.5e8 / (splitOf(p).uniform + 10) ** 3)));
  return Math.min((p.nx * (p.nx - 1)) / 2, affordable);
}

export const REFERENCE_STEPS = 2048;

export const parameters: Model<GradedParams>["parameters"] = {
  example: {
    label: "Example",
    main: true,
    default: "two-gaussians",
    options: optionsOf({ "two-gaussians": "1: two Gaussians", fisher: "2: Fisher’s equation" }),
  },
  method: {
    label: "Method",
    default: "banded-circulant",
    options: optionsOf({
      "banded-circulant": "Band, then α-circulant",
      none: "No preconditioner",
      sequential: "Time stepping",
    }),
  },
  part: {
    label: "Spectrum",
    main: true,
    only: "spectrum",
    default: "uniform",
    options: optionsOf({ graded: "Of the graded part", uniform: "Of the uniform part" }),
  },
  alpha: {
    ...cornerWeight,
    slider: { ...cornerWeight.slider, min: 1e-12 },
    when: isPreconditioned,
    auto: { rule: "min(10⁻⁴, τ/2)", value: (p) => Math.min(1e-4, splitOf(p).uniformStep / 2) },
  },
  bandwidth: {
    ...count("L", "Diagonals kept", 3, 1, linear(1, 13, 1)),
    main: true,
    when: isPreconditioned,
    sliderFor: (p) => ({ max: Math.max(3, splitOf(p).graded) }),
  },
  grading: { symbol: "r", label: "Grading", main: true, default: 2, valid: { min: 1 }, slider: linear(1, 5, 0.25) },
  timeOrder,
  nt: { ...count("N_t", "Time steps", 32, 4, log2(8, 512)), main: true },
  nx: { ...count("N_x", "Intervals in space", 32, 3, log2(8, 128)), main: true },
  finalTime: positive("T", "Final time", 1, log(0.25, 4)),
  solver: {
    label: "Solver",
    only: "solve",
    when: isIterative,
    default: "bicgstab",
    options: optionsOf({ bicgstab: "BiCGSTAB" }),
  },
  tol: {
    ...tolerance(1e-9, log(1e-12, 1e-2)),
    default: "auto",
    when: isIterative,
    auto: { rule: "10⁻⁹ in Example 1, 10⁻⁶ in Example 2", value: (p) => (isSemilinear(p) ? 1e-6 : 1e-9) },
  },
  maxIterations: { ...iterationCap(1000, 2000), when: isIterative },
  outerTol: {
    ...tolerance(1e-10, log(1e-12, 1e-4)),
    symbol: "\\varepsilon",
    label: "Outer tolerance",
    when: isSemilinear,
  },
  maxOuterIterations: {
    ...iterationCap(200, 500),
    symbol: "\\ell_{\\text{max}}",
    label: "Outer limit",
    when: isSemilinear,
  },
  coarseSize: {
    ...count("N_c", "Mesh of the start", 16, 4, linear(4, 32, 1)),
    only: "solve",
    when: (p) => isSemilinear(p) && isIterative(p),
  },
};
