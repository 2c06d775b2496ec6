import { describe, expect, test } from "vitest";
import { denseOf } from "../../numerics/dense/matrix";
import { eigenvalues } from "../../numerics/eigen/general";
import { allocate } from "../../runtime/workspace";
import { sparseToDense } from "../../numerics/sparse/matrix";
import {
  PATHS,
  circulant,
  expectClose,
  expectSameSpectrum,
  identity,
  kron,
  paramsOf,
  plus,
  randomVector,
  run,
  times,
} from "../../testing/helpers";
import { greedyPreconditioner, sampler } from "./greedy";
import { circulantOf, fullOrderPreconditioner, systemOperator } from "./operators";
import { discretise } from "./problem";

const ID = "rom-paradiag";

function dense(p, alpha) {
  const { pattern, values } = discretise(p);
  const inTime = kron(circulant(p.nt, [1, -1], alpha), identity(pattern.order));
  return plus(kron(identity(p.nt), sparseToDense(pattern, values)), inTime, p.nt / p.finalTime);
}

describe.each(PATHS)("%s", (_, inPath) => {
  test.each([
    { example: "convection-1d", nx: 9, nt: 6, method: "exact" },
    { example: "boundary-layer", nx: 5, nt: 5, method: "multigrid" },
  ])("the fast operators are the dense ones for %o", (input) =>
    inPath(() => {
      const p = paramsOf(ID, { ...input, alpha: 0.3 });
      const problem = discretise(p);
      const order = p.nt * problem.pattern.order;
      expectClose(denseOf(order, systemOperator(p, problem)), dense(p, 0), 1e-15);
      expectClose(times(denseOf(order, fullOrderPreconditioner(p, problem)), dense(p, 0.3)), identity(order), 1e-13);
    }),
  );

  test.each([
    ["holds every solution", { example: "boundary-layer", nx: 8, nt: 7 }],
    ["spans the whole space", { example: "convection-1d", nx: 6, nt: 24 }],
  ])("a basis that %s gives the exact preconditioner", (_, input) =>
    inPath(() => {
      const p = paramsOf(ID, { ...input, alpha: 0.3, romTol: 1e-30, tol: 1e-14, residualStride: 1 });
      const problem = discretise(p);
      const [x, out] = [randomVector(p.nt * problem.pattern.order), allocate(p.nt * problem.pattern.order)];
      greedyPreconditioner(p, problem, circulantOf(p)).precondition(x, out);
      expectClose(times(dense(p, 0.3), out), x, 1e-11);
    }),
  );
});

test.each(["convection-1d", "heat-2d", "variable-diffusion", "boundary-layer"])(
  "the spectrum of %s is that of the dense matrix, and lies in its disc",
  async (example) => {
    const input = { example, nx: 5, nt: 4, alpha: 0.6, finalTime: 0.7, diffusion: 0.05, method: "exact" };
    const p = paramsOf(ID, input);
    const order = Math.sqrt(dense(p, 0).length);
    const { values, verdict } = await run(ID, "spectrum", input);
    const preconditioned = times(denseOf(order, fullOrderPreconditioner(p, discretise(p))), dense(p, 0));
    expectSameSpectrum(values, eigenvalues(preconditioned, order), 1e-9);
    expect(verdict.holds).toBe(true);
  },
);

test.each([
  { example: "convection-1d", velocityScale: 2.5, diffusion: 0.07 },
  { example: "convection-1d", velocityScale: 0 },
  { example: "heat-2d", diffusion: 0.3 },
  { example: "variable-diffusion", diffusion: 0.02 },
  { example: "internal-layer", diffusion: 0.2, velocityScale: 0.4, decayRate: 1.3 },
])("the error falls as the mesh is refined, away from the paper's values: %o", async (input) => {
  const errorAt = async (nx) =>
    (await run(ID, "solve", { ...input, method: "sequential", finalTime: 1, nx, nt: (nx * nx) / 4 })).metrics.error;
  expect((await errorAt(16)) / (await errorAt(32))).toBeGreaterThan(1.7);
});

test("the sampler is Park and Miller's, and draws nothing when it takes all", () => {
  const draw = sampler(1);
  expect(draw([4, 2], 2)).toEqual([2, 4]);
  expect(draw([...Array(1000).keys()], 2)).toEqual([1 + (282475249 % 999), 807].sort((a, b) => a - b));
});

test("the indicator follows the true error, and the singular values fall as an independent computation found", async () => {
  const [indicator, truth] = (await run(ID, "greedy", { sampleFraction: 1, residualStride: 1 })).chart.series;
  expect(indicator.y.at(-1)).toBeLessThan(1e-3);
  truth.y.forEach((error, r) => expect(error).toBeLessThan(indicator.y[r]));
  const [{ y }] = (await run(ID, "singularValues", { nx: 32, nt: 320, maxIterations: 1 })).chart.series;
  [1, 1.3e-2, 1.3e-3, 1.9e-4].forEach((ratio, j) => expect(y[j] / ratio).toBeCloseTo(1, 1));
});

test("a wind too strong for the exact series gives no error, and says why", async () => {
  const { metrics, warnings } = await run(ID, "solve", { example: "convection-1d", diffusion: 1e-3 });
  expect(metrics).not.toHaveProperty("error");
  expect(warnings).toEqual([expect.stringContaining("cancels")]);
});
