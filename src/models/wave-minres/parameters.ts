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
  spectrumOf,
  tolerance,
} from "../../model/common";

export interface WaveParams {
  example: "constant-speed" | "variable-speed";
  method: "absolute-alpha-circulant" | "absolute-circulant" | "none" | "sequential";
  alpha: number;
  nt: number;
  nx: number;
  finalTime: number;
  coefficientBase: number;
  spectrumOf: "ideal" | "applied";
  tol: number;
  maxIterations: number;
}

export const levelSize = (p: WaveParams): number => (p.nx - 1) ** 2;
export const isPreconditioned = (p: WaveParams): boolean => p.method.endsWith("circulant");
export const speedVaries = (p: WaveParams): boolean => p.example === "variable-speed";
/** Whether the spectrum that was asked for needs a dense eigenvalue solve. */
export const needsDenseSolve = (p: WaveParams): boolean => speedVaries(p) && p.spectrumOf === "applied";
export const denseOrder = (p: WaveParams): number => levelSize(p) * (isPreconditioned(p) ? p.nt : 1);
export const DENSE_LIMIT = 1400;

export const parameters: Model<WaveParams>["parameters"] = {
  example: {
    label: "Example",
    main: true,
    default: "constant-speed",
    options: optionsOf({ "constant-speed": "1: constant speed", "variable-speed": "2: variable speed" }),
  },
  method: {
    label: "Method",
    default: "absolute-alpha-circulant",
    options: optionsOf({
      "absolute-alpha-circulant": "Absolute α-circulant P_{α}",
      "absolute-circulant": "Absolute circulant P_{1}",
      none: "No preconditioner",
      sequential: "Time stepping",
    }),
  },
  alpha: {
    ...cornerWeight,
    when: (p) => p.method === "absolute-alpha-circulant",
    auto: { rule: "0.01 / (54 nt²)", value: (p) => 0.01 / (54 * p.nt ** 2) },
  },
  nt: { ...count("N_t", "Time steps", 16, 4, log2(4, 256)), main: true },
  nx: { ...count("N_x", "Intervals in space", 16, 2, log2(4, 128)), main: true },
  finalTime: { ...positive("T", "Final time", 1, linear(0.25, 4, 0.05)), main: true },
  coefficientBase: { ...positive("c", "Base of the coefficient", 30, log(0.3, 100)), main: true, when: speedVaries },
  spectrumOf: { ...spectrumOf("mean coefficient", "true coefficient"), when: speedVaries },
  tol: { ...tolerance(1e-6, log(1e-10, 1e-3)), when: isIterative },
  maxIterations: { ...iterationCap(5000, 200000), when: isIterative },
};
