import { describe, expect, test } from "vitest";
import { denseOf } from "../../numerics/dense/matrix";
import { eigenvalues } from "../../numerics/eigen/general";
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
import { BDF2, preconditioner, systemOperator } from "./operators";
import { stiffnessColumns } from "./problem";

const ID = "riesz-bdf2";
const SMALL = [
  { nt: 5, nx: 8 },
  { example: "riesz-2d", nt: 4, nx: 4, spaceOrderY: 1.9 },
].map((size) => ({ ...size, alpha: 0.3, diffusion: 0.2 }));

/** A and P, entry by entry from their definitions. */
function dense(p) {
  const n = p.nx - 1;
  const space = (entry) => {
    const [x, y] = stiffnessColumns(p).map((c) => matrix(n, (i, j) => entry(c, i, j)));
    return y ? plus(kron(x, identity(n)), kron(identity(n), y)) : x;
  };
  const K = space((c, i, j) => c[Math.abs(i - j)]);
  const tauMatrix = space((c, i, j) => c[Math.abs(i - j)] - (c[i + j + 2] ?? 0) - (c[2 * n - i - j] ?? 0));
  const whole = (time, k) => plus(kron(time, identity(Math.sqrt(K.length))), kron(identity(p.nt), k));
  const A = whole(circulant(p.nt, BDF2, 0).fill(1, 0, 1), K);
  return {
    A,
    P: whole(circulant(p.nt, BDF2, p.alpha), p.spatialApproximation === "tau" ? tauMatrix : K),
    order: Math.sqrt(A.length),
  };
}

describe.each(PATHS)("%s", (_, inPath) => {
  test.each(
    SMALL.flatMap((size) => ["tau", "exact"].map((spatialApproximation) => ({ ...size, spatialApproximation }))),
  )("the fast operators are the dense ones for %o", (input) =>
    inPath(() => {
      const p = paramsOf(ID, input);
      const { A, P, order } = dense(p);
      expectClose(denseOf(order, systemOperator(p)), A, 1e-14);
      expectClose(times(denseOf(order, preconditioner(p, systemOperator(p))), P), identity(order), 1e-13);
    }),
  );
});

test.each(
  SMALL.flatMap((size) =>
    [
      { spatialApproximation: "exact" },
      { spatialApproximation: "exact", polynomialDegree: 1 },
      { spectrumOf: "applied" },
    ].map((route) => ({ ...size, ...route })),
  ),
)("the spectrum is that of the dense matrix for %o", async (input) => {
  const p = paramsOf(ID, input);
  const { A, order } = dense(p);
  const matrixOfRun = times(denseOf(order, preconditioner(p, systemOperator(p))), A);
  expectSameSpectrum((await run(ID, "spectrum", input)).values, eigenvalues(matrixOfRun, order), 1e-7);
});

test("the spectrum of A is that of its diagonal blocks", async () => {
  const { A, order } = dense(paramsOf(ID, SMALL[0]));
  const blocks = matrix(order, (i, j) => (Math.floor(i / 7) === Math.floor(j / 7) ? A[i * order + j] : 0));
  expectSameSpectrum(
    (await run(ID, "spectrum", { ...SMALL[0], method: "none" })).values,
    eigenvalues(blocks, order),
    1e-12,
  );
});

test("the scheme is of second order at parameters that the paper does not use", async () => {
  const error = async (n) =>
    (await run(ID, "solve", { nt: n, nx: n, spaceOrder: 1.73, diffusion: 0.4, finalTime: 0.7 })).metrics.error;
  expect(Math.log2((await error(45)) / (await error(90)))).toBeCloseTo(2, 1);
});

test("at α = 1e-12 the true residual is reported, with a warning that names the cause", async () => {
  const result = await run(ID, "solve", { alpha: 1e-12 });
  expect(result.history.values.at(-1)).toBeLessThan(1e-9);
  expect(result.metrics.logResidual).toBeGreaterThan(-7);
  expect(result.warnings.join()).toMatch(/round-off in the α-scaling/);
});

test("a spectrum that is too large for a dense solve says that it is of a coarser mesh", async () => {
  const { exact, description } = await run(ID, "spectrum", { example: "riesz-2d", spectrumOf: "applied" });
  expect([exact, description]).toEqual([false, expect.stringContaining("coarser mesh")]);
});
