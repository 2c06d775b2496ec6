import { describe, expect, test } from "vitest";
import { denseOf } from "../../numerics/dense/matrix";
import { eigenvalues } from "../../numerics/eigen/general";
import { invert } from "../../numerics/dense/inverse";
import { sparseToDense } from "../../numerics/sparse/matrix";
import { strangColumns, timeMatrices } from "../../spacetime/boundaryValueMethod";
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
import { directInverse, strangInverse, sweepOperators } from "./operators";
import { splitting } from "./problem";

const ID = "waveform-relaxation";
const ORDER = 42;
const inputs = (methods) =>
  ["pentadiagonal", "dense-toeplitz"].flatMap((example) =>
    methods.map((method) => ({ example, method, nt: 6, nx: 6, omega: 1.3, circulantShare: 0.8 })),
  );

function dense(p) {
  const [time, strang, parts] = [timeMatrices("gam5", 6, 0), strangColumns("gam5", 7), splitting(p)];
  const [A, B] = [time.a, time.b].map((values) => sparseToDense(time.pattern, values));
  const [M, N] = [parts.M, parts.N].map((entry) => matrix(6, (i, j) => entry(i - j)));
  const whole = (a, b) => plus(kron(a, identity(6)), kron(b, M), 1 / 6);
  return {
    T: whole(A, B),
    G: kron(B, N).map((value) => -value / 6),
    S: whole(circulant(7, strang.a, 1), circulant(7, strang.b, 1)),
  };
}

describe.each(PATHS)("%s", (_, inPath) => {
  test.each(inputs(["jacobi", "gauss-seidel", "sor", "circulant-skew"]))(
    "the fast operators are the dense ones for %o",
    (input) =>
      inPath(() => {
        const p = paramsOf(ID, input);
        const [{ T, G, S }, fast] = [dense(p), sweepOperators(p)];
        expectClose(denseOf(ORDER, fast.T), T, 1e-14);
        expectClose(denseOf(ORDER, fast.G), G, 1e-14);
        expectClose(times(denseOf(ORDER, strangInverse(p)), S), identity(ORDER), 1e-13);
        expectClose(times(denseOf(ORDER, directInverse(p)), T), identity(ORDER), 1e-13);
      }),
  );
});

test.each(inputs(["jacobi", "sor", "circulant-skew"]))(
  "the spectrum of a sweep is that of the dense matrix for %o",
  async (input) => {
    const { T, G } = dense(paramsOf(ID, input));
    expectSameSpectrum((await run(ID, "spectrum", input)).values, eigenvalues(times(invert(T, ORDER), G), ORDER), 1e-8);
  },
);

// A triangular M makes the inner eigenvalues defective, which a dense solve cannot check.
test.each(inputs(["jacobi", "circulant-skew"]))(
  "the inner spectra are those of the dense matrices for %o",
  async (input) => {
    const { T, S } = dense(paramsOf(ID, input));
    const inner = async (preconditioner) =>
      (await run(ID, "spectrum", { ...input, operator: "inner", preconditioner })).values;
    expectSameSpectrum(await inner("strang"), eigenvalues(times(invert(S, ORDER), T), ORDER), 1e-6);
    expectSameSpectrum(await inner("none"), eigenvalues(T, ORDER), 1e-8);
  },
);

test("a direct inner solve gives the same sweeps as GMRES", async () => {
  const [direct, iterative] = await Promise.all(
    ["exact", "strang"].map(
      async (preconditioner) => (await run(ID, "solve", { preconditioner, nt: 13, nx: 9, innerTol: 1e-12 })).metrics,
    ),
  );
  expect([direct.iterations, direct.innerIterations]).toEqual([iterative.iterations, 0]);
  expect(direct.finalNorm).toBeCloseTo(iterative.finalNorm, 9);
});
