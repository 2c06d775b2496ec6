import { describe, expect, test } from "vitest";
import { denseOf } from "../../numerics/dense/matrix";
import { eigenvalues } from "../../numerics/eigen/general";
import { normalCdf } from "../../numerics/functions/special";
import { sparseToDense } from "../../numerics/sparse/matrix";
import {
  PATHS,
  circulant,
  expectClose,
  expectSameSpectrum,
  identity,
  kron,
  matrix,
  paramsOf,
  plus,
  run,
  times,
} from "../../testing/helpers";
import { matrixAt, preconditioner, systemOperator } from "./operators";
import { discretise } from "./problem";
import { referencePrice } from "./reference";

const ID = "crank-nicolson-options";
const SIZE = { nt: 3, nx: 6, nv: 4, alpha: 0.4, mesh: "nonuniform" };
const ORDER = 72;

/** M and P from the matrices of the steps. */
function dense(p) {
  const problem = discretise(p);
  const steps = [0, 1, 2].map((k) => sparseToDense(problem.pattern, matrixAt(problem, k)));
  const rows = (A, alpha) =>
    plus(kron(circulant(3, [1, -1], alpha), identity(24)), kron(circulant(3, [1, 1], alpha), A), -problem.tau / 2);
  const byStep = steps.map((A) => rows(A, 0));
  const mean = steps.reduce((sum, A) => plus(sum, A)).map((value) => value / 3);
  return { problem, M: matrix(ORDER, (i, j) => byStep[Math.floor(i / 24)][i * ORDER + j]), P: rows(mean, p.alpha) };
}

describe.each(PATHS)("%s", (_, inPath) => {
  test.each(["heston-long", "sabr-discounted"])("the fast operators are the dense ones for %s", (example) =>
    inPath(() => {
      const p = paramsOf(ID, { ...SIZE, example });
      const { problem, M, P } = dense(p);
      expectClose(denseOf(ORDER, systemOperator(problem)), M, 1e-14);
      expectClose(times(denseOf(ORDER, preconditioner(p, problem)), P), identity(ORDER), 1e-11);
    }),
  );
});

test.each([
  { example: "heston-short" },
  { example: "sabr-correlated" },
  { example: "sabr-discounted", spectrumOf: "applied" },
])("the spectra are those of the dense matrices for %o", async (route) => {
  const input = { ...SIZE, ...route };
  const p = paramsOf(ID, input);
  const { problem, M } = dense(p);
  expectSameSpectrum(
    (await run(ID, "spectrum", input)).values,
    eigenvalues(times(denseOf(ORDER, preconditioner(p, problem)), M), ORDER),
    1e-8,
  );
  const blocks = matrix(ORDER, (i, j) => (Math.floor(i / 24) === Math.floor(j / 24) ? M[i * ORDER + j] : 0));
  expectSameSpectrum(
    (await run(ID, "spectrum", { ...input, method: "none" })).values,
    eigenvalues(blocks, ORDER),
    1e-8,
  );
});

test.each([1e-6, 0.3, 0.95])("the eigenvalues lie in the annulus of Theorem 3.7 at α = %f", async (alpha) => {
  for (const example of ["heston-long", "sabr-uncorrelated"]) {
    const { stats, verdict } = await run(ID, "spectrum", { example, alpha, nt: 7, nx: 14 });
    expect(stats.minAbs).toBeGreaterThan(1 / (1 + alpha) - 1e-9);
    expect(stats.maxAbs).toBeLessThan(1 / (1 - alpha) + 1e-9);
    expect(verdict.holds).toBe(true);
  }
});

test("Heston's price becomes that of Black and Scholes as the variance loses its noise", () => {
  const variance = 0.04 + ((0.5 - 0.04) * (1 - Math.exp(-1.5))) / 1.5;
  const d1 = (0.025 + variance / 2) / Math.sqrt(variance);
  const blackScholes = 100 * (normalCdf(d1) - Math.exp(-0.025) * normalCdf(d1 - Math.sqrt(variance)));
  expect(referencePrice(paramsOf(ID, { volOfVol: 1e-9 }))).toBeCloseTo(blackScholes, 7);
});

test("a benchmark price is dropped once the market changes", async () => {
  expect((await run(ID, "solve", { example: "sabr-correlated", volOfVol: 0.7 })).metrics).not.toHaveProperty("error");
});

test("the singular circulant is a result, with nothing but its size", async () => {
  const { converged, metrics } = await run(ID, "solve", { example: "sabr-uncorrelated", method: "circulant" });
  expect([converged, metrics]).toEqual([false, { singular: 1, unknowns: 6912 }]);
});
