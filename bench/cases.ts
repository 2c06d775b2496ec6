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
  ...(
    [
      [
        "legendre-time-space",
        { nt: 2048, nx: 128, bandwidth: 8 },
        0.5,
        0.95,
        178,
        { iterations: 26, solutionNorm: 1.435234 },
      ],
      [
        "sinc-nystrom",
        { example: "wave-2d", omega: 0.01, nt: 257, nx: 63 },
        0.5,
        1.7,
        325,
        { iterations: 5, error: 2e-10 },
      ],
      ["waveform-relaxation", { nx: 512, nt: 1024 }, 1, 1.5, 75, { iterations: 10, finalNorm: 123.1714 }],
      ["quasi-compact-bvm", { nt: 128, nx: 512 }, 1, 2.9, 212, { iterations: 132, error: 4e-11 }],
    ] as const
  ).map(([model, params, floor, timeFactor, megabytes, metrics]) => ({
    model,
    params,
    floor,
    compared: Object.keys(metrics),
    recorded: { metrics, bytes: 1e6 * megabytes, timeFactor },
  })),
];

/** Counts agree within one, or 2% past a hundred; errors at the level of the solver's tolerance within a factor 2; the rest to three digits. */
export function agrees(metric: string, ours: number, theirs: number): boolean {
  const gap = Math.abs(ours - theirs);
  if (/iterations/i.test(metric)) return gap <= (theirs > 100 ? 0.02 * theirs : 1);
  return metric === "error" && theirs < 1e-9 ? ours < 2 * theirs && theirs < 2 * ours : gap <= 1e-3 * Math.abs(theirs);
}
