import type { Model } from "../../model/model";
import { optionsOf } from "../../model/parameter";
import { count, iterationCap, linear, log, log2, positive, tolerance, timeOrder } from "../../model/common";

export type Serial = "sequential" | "sequential-two-level" | "coarse";

export interface PararealParams {
  example: "quasilinear" | "manufactured";
  method: "parareal" | Serial;
  timeOrder: number;
  nt: number;
  fineSteps: number;
  nonlinearity: number;
  compareWith: "full-history" | "two-level" | "none";
  nx: number;
  finalTime: number;
  tol: number;
  maxIterations: number;
}

export const isParareal = (p: PararealParams): boolean => p.method === "parareal";

/** The method whose solution `error` is measured against. */
export const referenceOf = (p: PararealParams): Serial | undefined =>
  (({ "full-history": "sequential", "two-level": "sequential-two-level", none: undefined }) as const)[p.compareWith];

/** The full history is quadratic in the steps, so unless it is asked for, it is drawn only up to this many. */
const AFFORDABLE_STEPS = 8192;

export const drawsFullHistory = (p: PararealParams): boolean =>
  p.compareWith === "full-history" || (p.compareWith === "two-level" && p.nt * p.fineSteps <= AFFORDABLE_STEPS);

/** Whole iterates are kept for the pictures up to this sweep. */
export const FILMED_SWEEPS = 50;

/** The slices and fine steps at which run times are measured. */
export const TIMED_SIZES = [
  { nt: 32, fineSteps: 32 },
  { nt: 64, fineSteps: 64 },
  { nt: 128, fineSteps: 128 },
  { nt: 256, fineSteps: 128 },
];

/** Those of the quick version of that figure. */
export const QUICK_SIZES = [{ nt: 16, fineSteps: 16 }, ...TIMED_SIZES.slice(0, 2)];

export const METHOD_NAMES = {
  parareal: "Parareal",
  sequential: "Full history",
  "sequential-two-level": "Two-level stepping",
  coarse: "Coarse steps only",
};

export const parameters: Model<PararealParams>["parameters"] = {
  example: {
    label: "Example",
    main: true,
    default: "quasilinear",
    options: optionsOf({ quasilinear: "The paper’s example", manufactured: "A known solution" }),
  },
  method: { label: "Method", default: "parareal", options: optionsOf(METHOD_NAMES) },
  timeOrder: { ...timeOrder, valid: { above: 0, max: 1 }, slider: linear(0.05, 1, 0.05) },
  nt: { ...count("N_t", "Slices", 32, 1, log2(2, 512)), main: true },
  fineSteps: { ...count("N_f", "Fine steps a slice", 8, 1, log2(1, 256)), main: true },
  nonlinearity: {
    symbol: "\\kappa",
    label: "Nonlinearity",
    main: true,
    default: 1,
    valid: { min: 0 },
    slider: linear(0, 20, 0.5),
  },
  compareWith: {
    label: "Error against",
    main: true,
    default: "full-history",
    options: optionsOf({ "full-history": "Full history", "two-level": "Two-level stepping", none: "Nothing" }),
  },
  nx: count("N_x", "Degree in space", 16, 2, linear(4, 48, 1)),
  finalTime: positive("T", "Final time", 1, log(0.01, 10)),
  tol: {
    ...tolerance(1e-10, { ...log(1e-13, 1e-2), withZero: true }),
    label: "Change to stop at",
    valid: { min: 0 },
    when: isParareal,
  },
  maxIterations: {
    ...iterationCap(50, 50),
    label: "Sweep limit",
    valid: { integer: true, min: 0 },
    slider: linear(0, 50, 1),
    when: isParareal,
  },
};
