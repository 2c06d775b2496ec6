import type { Params } from "../src/models/core/parameter";

export interface BenchCase {
  model: string;
  params: Params;
  /** The least speed, as a multiple of SciPy's. */
  floor: number;
  /** A timing counts only where these metrics agree with SciPy's. */
  compared: string[];
  /**
   * For a model without a script in `baselines/`: what SciPy gave, the memory that it took, and its time as a
   * multiple of the first case's. Ratios made from these are estimates.
   */
  recorded?: { metrics: Record<string, number>; bytes: number; timeFactor: number };
}

export const CASES: BenchCase[] = [
  {
    model: "riesz-bdf2",
    params: { example: "riesz-2d", nt: 64, nx: 128, spaceOrder: 1.4, spaceOrderY: 1.2 },
    floor: 2,
    compared: ["iterations", "error"],
  },
  {
    model: "crank-nicolson-options",
    params: { example: "heston-short", nt: 96, nx: 96 },
    floor: 1,
    compared: ["iterations", "price"],
  },
  {
    model: "wave-minres",
    params: { example: "variable-speed", nt: 128, nx: 128 },
    floor: 2,
    compared: ["iterations", "error"],
  },
];

/** Counts agree within one, or 2% past a hundred; errors at the level of the solver's tolerance within a factor 2; the rest to three digits. */
export function agrees(metric: string, ours: number, theirs: number): boolean {
  const gap = Math.abs(ours - theirs);
  if (/iterations/i.test(metric)) return gap <= (theirs > 100 ? 0.02 * theirs : 1);
  return metric === "error" && theirs < 1e-9 ? ours < 2 * theirs && theirs < 2 * ours : gap <= 1e-3 * Math.abs(theirs);
}
