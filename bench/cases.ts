import type { Params } from "../src/model/parameter";
import { convectionDiffusionFile } from "./matrices";

export interface BenchCase {
  model: string;
  /** Its script in `baselines/`, where that is not named after the model. */
  script?: string;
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

const ALLEN_CAHN = `u_t = eps^2 lap(u) + u - u^3
eps = 0.05
x in [-1, 1] periodic
y in [-1, 1] periodic
u(t=0) = 0.5 sin(pi x) sin(2 pi y) + 0.2 cos(3 pi x)`;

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
  {
    model: "two-sided-subdiffusion",
    params: { example: "smooth-2d", nx: 127, nt: 128 },
    floor: 2,
    compared: ["iterations", "error"],
  },
  {
    model: "own-problem",
    params: { stiffness: convectionDiffusionFile(100), nt: 32 },
    floor: 2,
    compared: ["iterations", "finalNorm"],
  },
  {
    model: "own-problem",
    script: "allen-cahn",
    params: { equations: ALLEN_CAHN, eps: 0.05, nx: 128, nt: 32, finalTime: 1, windows: 1 },
    floor: 1.5,
    compared: ["newtonIterations", "iterations", "finalNorm"],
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
      ["graded-subdiffusion", { nt: 192, nx: 128 }, 2, 1.05, 183, { iterations: 11, error: 7.4516e-4 }],
      [
        "parareal-subdiffusion",
        { nt: 256, fineSteps: 64, nx: 24, compareWith: "none" },
        1,
        1.9,
        8,
        { iterations: 13, solutionNorm: 0.0260973 },
      ],
      [
        "porous-medium",
        { example: "dirichlet", timeOrder: 0.7, exponent: 7, nx: 1000 },
        1,
        1.45,
        20,
        { wettingFront: 0.5982547 },
      ],
      [
        "inverse-source-direct",
        { example: "smooth-2d", nt: 192, nx: 191, noise: 0, noiseBound: 0.001 },
        1,
        0.95,
        334,
        { error: 0.965225 },
      ],
      [
        "inverse-source-fractional",
        { nt: 256, nx: 256, timeOrder: 0.9, spaceOrder: 1.1, regularization: 1e-4, noise: 0 },
        1,
        1.15,
        157,
        { iterations: 37, error: 6.7047e-3 },
      ],
      [
        "american-options",
        { example: "black-scholes", method: "nkpa", side: "left", nx: 1280, nt: 80 },
        1,
        1.7,
        39,
        { policyIterations: 68, iterations: 230, price: 4.807377 },
      ],
      [
        "rom-paradiag",
        { example: "boundary-layer", method: "rom", nx: 64, nt: 640, snapshotSolver: "direct" },
        1,
        2.15,
        305,
        { iterations: 4, solutionNorm: 1.071413 },
      ],
      [
        "optimal-control",
        { example: "convection-diffusion", nx: 48 },
        1,
        1.15,
        39,
        { iterations: 26, cost: 6.11417e-3 },
      ],
      ["spectral-collocation", { nx: 15, degree: 8 }, 1, 1.85, 80, { iterations: 117, error: 1.3065e-6 }],
      [
        "mhd-space-time",
        { example: "island-coalescence", nx: 16, nt: 8 },
        1,
        1.65,
        151,
        { newtonIterations: 4, totalIterations: 45, magneticEnergy: 0.422926 },
      ],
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
