import { CONVERGED, RESIDUAL, eigenSeconds } from "../../model/common";
import { defineModel } from "../../model/define";
import { STANDARD_FIGURES, type Cost } from "../../model/model";
import type { Published } from "../../model/published";
import { DENSE_LIMIT, needsDenseSolve, parameters, usesSplitting, type BvmParams } from "./parameters";

function cost(p: BvmParams, task: string): Cost {
  const keys = ["nt", "nx"];
  const unknowns = p.nt * p.nx;
  if (task === "bound") return { bytes: 100 * p.nt ** 2, seconds: eigenSeconds(p.nt, "general"), keys: ["nt"] };
  if (task === "spectrum") {
    if (needsDenseSolve(p))
      return { bytes: 3e7, seconds: eigenSeconds(Math.min(unknowns, DENSE_LIMIT), "general"), keys };
    return {
      bytes: 100 * (p.nt ** 2 + p.nx ** 2 + unknowns),
      seconds: eigenSeconds(p.nt, "general") + eigenSeconds(p.nx, "general") + 1e-6 * unknowns,
      keys,
    };
  }
  const expected = { kps: 10 + p.nt, "kps-iteration": 20 + 2 * p.nt, strang: 25, none: 2 * p.nx + p.nt }[p.method];
  const steps = Math.min(expected, p.maxIterations);
  const matrices = p.method === "strang" ? 4 * (p.nt / 2 + 1) + 8 : usesSplitting(p) ? 6 : 0;
  const perStep = 2e-8 + 5e-10 * steps + (p.method === "none" ? 0 : (p.method === "strang" ? 1.5e-9 : 3e-10) * p.nx);
  return {
    bytes: 8 * (12 * unknowns + matrices * p.nx ** 2),
    seconds: unknowns * steps * perStep + 1.5e-10 * matrices * p.nx ** 3,
    keys,
  };
}

const FIGURE_SIZE = { nt: 48, nx: 256 };

export default defineModel<BvmParams>({
  id: "quasi-compact-bvm",
  title: "High order with a Kronecker splitting",
  summary:
    "A sum of two Kronecker products is replaced by a single one, tuned by a θ that depends on the time scheme alone.",
  equation: String.raw`\partial_t u = d^+ D_+^\gamma u + d^- D_-^\gamma u + f`,
  topics: ["Fractional", "High order", "Splitting"],
  outline: {
    equations: "Two-sided fractional diffusion in 1D",
    parallel: "Time levels, then space points",
    parameter: "θ",
    proved: "Convergence for every θ > 0; a disc about 1",
  },
  citation: {
    authors: ["Y. Zhou", "C. Zhang", "L. Brugnano"],
    title: "Preconditioned quasi-compact boundary value methods for space-fractional diffusion equations",
    venue: "Numerical Algorithms 84, 633–649",
    year: 2020,
    doi: "10.1007/s11075-019-00773-z",
  },
  parameters,
  overlay: ["kps-iteration", "strang"],
  metrics: {
    iterations: { label: "Iterations", meaning: "Arnoldi steps, or updates of the splitting iteration.", main: true },
    error: { label: "Error", meaning: "The largest error over all points and all time levels.", main: true },
    residual: { ...RESIDUAL, meaning: "The final true residual, relative to that of the first iterate." },
    theta: { label: "θ", meaning: "The splitting parameter that was used.", digits: 5 },
    psi: { label: "Bound Ψ(θ)", meaning: "The radius of the disc that holds the eigenvalues.", digits: 4 },
    converged: CONVERGED,
  },
  figures: {
    ...STANDARD_FIGURES,
    bound: { title: "The bound Ψ against θ", source: "chart", reads: ["scheme", "nt", "theta"] },
  },
  system: {
    unknowns: (p) => p.nt * (p.nx - 1),
    least: { nt: 6, nx: 6 },
    theory: (p) => (p.method === "kps-iteration" ? "iteration matrix" : undefined),
  },
  presets: [
    {
      name: "Fig. 1",
      description: "The solution as a surface; its error is one click away.",
      params: FIGURE_SIZE,
      overlay: [],
      views: { solution: "surface" },
    },
    {
      name: "Fig. 2(a), quick size",
      description: "The spectrum of A itself, on a mesh that a dense solve can afford.",
      params: { method: "none" },
      overlay: [],
    },
    { name: "Fig. 2(b)", description: "The preconditioned spectrum in its disc.", params: FIGURE_SIZE, overlay: [] },
    {
      name: "Table 1",
      description: "θ* and Ψ for each scheme.",
      params: { nt: 24, nx: 8 },
      overlay: [],
      focus: "bound",
    },
    {
      name: "Table 2, first row",
      description: "All four methods.",
      params: { strangMass: "identity" },
      overlay: ["kps-iteration", "strang", "none"],
    },
    {
      name: "Table 4",
      description: "Fourth order in space.",
      params: { nt: 200, nx: 10 },
      overlay: [],
      sweep: {
        metric: "error",
        x: { key: "nx", values: "5,10,20,40" },
        by: { key: "spaceOrder", values: "1.1,1.5,1.9" },
        logX: true,
        logY: true,
      },
    },
  ],
  conflict: (p) =>
    p.leftDiffusion + p.rightDiffusion > 0
      ? undefined
      : { key: "leftDiffusion", message: "leftDiffusion and rightDiffusion must not both be 0." },
  timingCase: { nt: 64, nx: 512 },
  cost,
  solver: () => import("./solver"),
  lesson: async () => (await import("./lesson.md?raw")).default,
  published: async () => (await import("./published.json")).default as unknown as Published,
});
