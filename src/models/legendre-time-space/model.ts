import { RESIDUAL, eigenSeconds } from "../../model/common";
import { defineModel } from "../../model/define";
import { STANDARD_FIGURES, type Cost, type Preset } from "../../model/model";
import type { Published } from "../../model/published";
import { MATRIX_FIGURE } from "../../model/systemTasks";
import { keptDiagonals, parameters, sampledModes, withZeroAsNone, type LegendreParams } from "./parameters";

function cost(asked: LegendreParams, task: string): Cost {
  const p = withZeroAsNone(asked);
  const keys = ["nt", "nx"];
  const [unknowns, weights] = [p.nt * p.nx, 5e-8 * p.nt ** 2];
  if (task === "weights" || task === "truncation") return { bytes: 16 * p.nt ** 2, seconds: 2 * weights, keys: ["nt"] };
  const [bytes, assembly] = [
    8 * (2 * p.nt ** 2 + 20 * p.nx ** 2 + 16 * unknowns),
    weights + 12 * eigenSeconds(p.nx, "symmetric"),
  ];
  if (task !== "solve") {
    const each =
      p.method === "block-banded"
        ? 3 * sampledModes(p) * eigenSeconds(p.nt, "symmetric")
        : p.nt * eigenSeconds(p.nx, "symmetric");
    return { bytes, seconds: assembly + each, keys };
  }
  const plain = (p.diffusionSign === "tables" ? 10 : 1) * (p.nt + p.nx / 2);
  const expected = p.method === "sequential" ? 2 : p.method === "none" ? plain : 5 * Math.sqrt(p.nt / keptDiagonals(p));
  const steps = Math.min(expected, p.maxIterations);
  const diagnostics =
    p.estimateCondition === "yes" && p.method !== "sequential" ? 150 * (1e-9 * p.nt + 1.2e-9 * p.nx) : 0;
  return {
    bytes,
    seconds: assembly + unknowns * (steps * (2e-10 * p.nt + 1e-9 * p.nx + 1e-9 * steps) + diagnostics),
    keys,
  };
}

type Changes = Preset<LegendreParams>["params"];
const FIRST: Changes = { nt: 16, spaceOrder: 1.2, timeOrder: 0.8 };
const SECOND: Changes = { example: "quartic-initial", nt: 16, spaceOrder: 1.8, timeOrder: 0.2 };
const MESH = ["nt", "timeOrder", "grading", "finalTime", "bandwidth"];
const AGAINST_L = {
  metric: "iterations",
  x: { key: "bandwidth", values: "1:10:10" },
  by: { key: "nx", values: "32,64,128" },
};
const profile = { views: { solution: "profile" }, overlay: ["sequential"] };

export default defineModel<LegendreParams>({
  id: "legendre-time-space",
  title: "A short memory for a long one",
  summary:
    "A fractional time derivative remembers every step. A preconditioner that remembers only the last few is enough.",
  equation: String.raw`\partial_t^\beta u = \kappa\,\frac{\partial^\gamma u}{\partial |x|^\gamma} + f`,
  topics: ["Fractional", "Spectral", "Diffusion"],
  outline: {
    equations: "Diffusion, fractional in time and in space",
    parallel: "Spatial modes, each a short recurrence",
    parameter: "The diagonals kept, L",
    proved: "A bound on what is dropped; a cluster at 1",
  },
  citation: {
    authors: ["M. Wang", "S. Zhang"],
    title:
      "A Preconditioner for Galerkin-Legendre Spectral All-at-Once System from Time-Space Fractional Diffusion Equation",
    venue: "Symmetry 15, 2144",
    year: 2023,
    doi: "10.3390/sym15122144",
  },
  parameters,
  overlay: ["none"],
  metrics: {
    iterations: { label: "Iterations", meaning: "Arnoldi steps.", main: true },
    conditionNumber: {
      label: "Condition",
      meaning: "The 2-norm condition number of P⁻¹A, or of A without a preconditioner.",
      main: true,
    },
    residual: RESIDUAL,
    truncationNorm: { label: "‖A − P‖∞", meaning: "The infinity norm of what the preconditioner drops." },
    solutionNorm: { label: "Final L² norm", meaning: "The L² norm of the solution at the final time.", digits: 6 },
    error: {
      label: "Error",
      meaning: "The largest error over all levels and Lobatto points, where the solution is known.",
    },
    finalError: { label: "Final error", meaning: "The same at the final time." },
  },
  figures: {
    ...STANDARD_FIGURES,
    weights: { title: "The time matrix and its kept band", source: "chart", reads: MESH },
    truncation: { title: "What is dropped, against L", source: "chart", reads: MESH },
    matrix: { ...MATRIX_FIGURE, title: "The all-at-once matrix" },
  },
  system: { unknowns: (p) => p.nt * (p.nx - 1), least: { nt: 4, nx: 4 } },
  presets: [
    {
      name: "Fig. 1",
      description: "The time matrix at grading 5. Try β = 0.5 and 0.2 too.",
      params: { grading: 5, timeOrder: 0.8 },
      focus: "weights",
    },
    { name: "Fig. 2", description: "The same at grading 8.", params: { grading: 8, timeOrder: 0.8 }, focus: "weights" },
    {
      name: "Fig. 3",
      description: "The whole matrix, of order 48.",
      params: { ...FIRST, nx: 4, grading: 5 },
      views: { matrix: "a" },
      focus: "matrix",
    },
    {
      name: "Fig. 4",
      description: "The same for Example 2, at grading 8.",
      params: { ...SECOND, nx: 4, grading: 8 },
      views: { matrix: "a" },
      focus: "matrix",
    },
    {
      name: "Figs. 5 and 6",
      description: "The truncation norm, which is the same in both examples.",
      params: { nt: 16 },
      sweep: {
        metric: "truncationNorm",
        x: { key: "bandwidth", values: "1:15:15" },
        by: { key: "timeOrder", values: "0.2,0.5,0.8" },
        logY: true,
      },
    },
    {
      name: "Fig. 7",
      description: "The spectra for Example 1.",
      params: { ...FIRST, bandwidth: 5 },
      views: { spectrum: "compare" },
    },
    {
      name: "Fig. 8",
      description: "The spectra for Example 2.",
      params: { ...SECOND, bandwidth: 5 },
      views: { spectrum: "compare" },
    },
    { name: "Fig. 9", description: "Iterations against L in Example 1.", params: { nt: 16 }, sweep: AGAINST_L },
    {
      name: "Fig. 10",
      description: "The solution of Example 1.",
      params: { nt: 16, spaceOrder: 1.8, timeOrder: 0.2 },
      ...profile,
    },
    {
      name: "Fig. 11",
      description: "The same in Example 2.",
      params: { example: "quartic-initial", nt: 16 },
      sweep: AGAINST_L,
    },
    { name: "Fig. 12", description: "The solution of Example 2.", params: SECOND, ...profile },
  ],
  timingCase: { nt: 1024, nx: 128, bandwidth: 8 },
  cost,
  solver: () => import("./solver"),
  lesson: async () => (await import("./lesson.md?raw")).default,
  published: async () => (await import("./published.json")).default as unknown as Published,
});
