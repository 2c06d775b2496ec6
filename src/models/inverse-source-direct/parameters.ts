import { headerOf } from "../../formats/dataset";
import {
  isSynthetic,
  measuredSize,
  measurementsParameter,
  noiseLevel,
  noiseSeed,
  type DataParams,
} from "../inverse/parameters";
import type { Model } from "../../model/model";
import { optionsOf } from "../../model/parameter";
import { count, linear, log, log2, positive } from "../../model/common";

/** What follows from a measured δ stays `auto` until the solver has measured it. */
type Deferred = number | "auto";

export interface SourceParams extends DataParams {
  example: "smooth-1d" | "hat-1d" | "step-1d" | "smooth-2d" | "time-factor-1d";
  method: "pqbvm" | "mqbvm" | "qbvm";
  noiseBound: Deferred;
  noiseExponent: number;
  regularization: Deferred;
  shift: Deferred;
  nt: number;
  nx: number;
  finalTime: number;
  solver: "diagonalization" | "modal" | "sparse-lu";
}

export const dimensionOf = (p: SourceParams): 1 | 2 => (p.example === "smooth-2d" ? 2 : 1);

export const METHODS = { pqbvm: "PQBVM: β(αf − Δf)", mqbvm: "MQBVM: −βΔf", qbvm: "QBVM: βf" };

export const ruledExponent = ({ method }: SourceParams): number => (method === "mqbvm" ? 1 : 0.5);

/** β = τδᵖ for the paper's method, and δᵖ for the others. */
export const ruledBeta = (p: SourceParams, delta: number): number =>
  (p.method === "pqbvm" ? p.finalTime / p.nt : 1) * delta ** p.noiseExponent;

/** α* = 1/τ + τ/β */
export const ruledShift = (p: SourceParams, beta: number): number => p.nt / p.finalTime + p.finalTime / p.nt / beta;

export const parameters: Model<SourceParams>["parameters"] = {
  example: {
    label: "Example",
    main: true,
    default: "smooth-1d",
    options: optionsOf({
      "smooth-1d": "1: smooth source",
      "hat-1d": "2: hat",
      "step-1d": "3: step",
      "smooth-2d": "4: smooth, in 2D",
      "time-factor-1d": "5: with a factor q(t)",
    }),
  },
  method: {
    label: "Method",
    default: "pqbvm",
    options: optionsOf(METHODS),
  },
  noise: noiseLevel(1e-3, 1e-6),
  noiseBound: {
    ...positive("\\delta", "Noise bound", "auto", log(1e-8, 1)),
    auto: { rule: "the norm of the noise, measured or else estimated from the data", value: () => "auto" },
  },
  noiseExponent: {
    ...positive("p", "Exponent of δ", "auto", linear(0.25, 1, 0.05)),
    auto: { rule: "1 for MQBVM, and otherwise 1/2", value: ruledExponent },
    when: (p) =>
      p.regularization === "auto" || (p.noiseBound !== "auto" && p.regularization === ruledBeta(p, p.noiseBound)),
  },
  regularization: {
    ...positive("\\beta", "Penalty", "auto", log(1e-10, 1)),
    main: true,
    auto: {
      rule: "τδᵖ for PQBVM, and otherwise δᵖ",
      value: (p) => (p.noiseBound === "auto" ? "auto" : ruledBeta(p, p.noiseBound)),
    },
  },
  shift: {
    symbol: "\\alpha",
    label: "Shift",
    default: "auto",
    valid: { min: 0 },
    slider: { ...log(1, 1e4), withZero: true },
    auto: {
      rule: "α* = 1/τ + τ/β",
      value: (p) => (p.regularization === "auto" ? "auto" : ruledShift(p, p.regularization)),
    },
    when: (p) => p.method === "pqbvm",
  },
  nt: { ...count("N_t", "Time steps", 128, 2, log2(8, 1024)), main: true },
  nx: {
    ...count("N_x", "Points a direction", 64, 2, log2(8, 1024)),
    sliderFor: (p) => (dimensionOf(p) === 2 ? { max: 256 } : {}),
    forced: (p) => measuredSize(p.measurements, dimensionOf(p)),
  },
  finalTime: positive("T", "Final time", 1, log(0.05, 5)),
  seed: noiseSeed,
  solver: {
    label: "Solver",
    only: "solve",
    default: "auto",
    options: optionsOf({ diagonalization: "Diagonalisation", modal: "Mode by mode", "sparse-lu": "Sparse LU" }),
    auto: {
      rule: "diagonalisation, which QBVM does not allow",
      value: (p) => (p.method === "qbvm" ? "modal" : "diagonalization"),
    },
  },
  // The spectrum reads them too, since β follows from their noise.
  measurements: measurementsParameter(2),
};

export function conflict(p: SourceParams): { key: string; message: string } | undefined {
  if (p.method === "qbvm" && p.solver === "diagonalization") {
    return {
      key: "solver",
      message: "solver diagonalization needs a Kronecker sum, which method qbvm does not give. Use modal or sparse-lu.",
    };
  }
  if (isSynthetic(p) && p.noise === 0 && p.regularization === "auto") {
    return {
      key: "noise",
      message:
        "With noise = 0 the rule gives β = 0, and β must be positive. Give a number for noiseBound or for regularization.",
    };
  }
  const header = headerOf(p.measurements);
  if (!header || (dimensionOf(p) === 2 ? header.rows === header.columns : header.kind !== "grid")) return undefined;
  const wanted = dimensionOf(p) === 2 ? "an example in 1D, or give a square table" : "the example in 2D, smooth-2d";
  const message = `measurements has ${header.rows} rows of ${header.columns}. Choose ${wanted}.`;
  return { key: "measurements", message };
}
