import { describe, expect, test } from "vitest";
import { denseOf } from "../../numerics/dense/matrix";
import { eigenvalues } from "../../numerics/eigen/general";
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
import { preconditioner, systemOperator } from "./operators";
import { spaceMatrices } from "./problem";

const ID = "quasi-compact-bvm";
const ORDER = 42;
const INPUTS = ["gbdf3", "etr4", "gam5", "tom6"].flatMap((scheme) =>
  [{ method: "kps" }, { method: "strang" }, { method: "strang", strangMass: "identity" }].map((method) => ({
    scheme,
    ...method,
    nt: 7,
    nx: 7,
    theta: 0.9,
    leftDiffusion: 1.4,
  })),
);

function dense(p) {
  const [time, strang, space] = [timeMatrices(p.scheme, 7, 1), strangColumns(p.scheme, 7), spaceMatrices(p)];
  const [A, B] = [time.a, time.b].map((values) => sparseToDense(time.pattern, values));
  const [K, J] = [space.K, space.J].map((entry) => matrix(6, (i, j) => entry(i - j)));
  const splitting = kron(plus(A, B, p.theta), plus(K, J, -1 / 7 / p.theta)).map((value) => value / 2);
  const circulants = plus(
    kron(circulant(7, strang.a, 1), p.strangMass === "compact" ? K : identity(6)),
    kron(circulant(7, strang.b, 1), J),
    -1 / 7,
  );
  return { Q: plus(kron(A, K), kron(B, J), -1 / 7), P: p.method === "kps" ? splitting : circulants };
}

describe.each(PATHS)("%s", (_, inPath) => {
  test.each(INPUTS)("the fast operators are the dense ones for %o", (input) =>
    inPath(() => {
      const p = paramsOf(ID, input);
      const { Q, P } = dense(p);
      expectClose(denseOf(ORDER, systemOperator(p)), Q, 1e-14);
      expectClose(times(denseOf(ORDER, preconditioner(p)), P), identity(ORDER), 1e-12);
    }),
  );
});

test.each(INPUTS)("the spectrum is that of the dense matrix for %o", async (input) => {
  const p = paramsOf(ID, input);
  expectSameSpectrum(
    (await run(ID, "spectrum", input)).values,
    eigenvalues(times(denseOf(ORDER, preconditioner(p)), dense(p).Q), ORDER),
    1e-7,
  );
});

test.each(["gbdf3", "etr4", "gam5", "tom6"])(
  "θ* minimises Ψ for %s, and Theorem 1 holds, at 150 steps",
  async (scheme) => {
    const input = { scheme, nt: 150, nx: 5, maxIterations: 1 };
    const best = (await run(ID, "solve", input)).metrics;
    for (const factor of [0.99, 1.01])
      expect((await run(ID, "solve", { ...input, theta: factor * best.theta })).metrics.psi).toBeGreaterThan(best.psi);
    expect((await run(ID, "spectrum", input)).verdict.holds).toBe(true);
  },
);

test("a random first iterate is reproducible, and reaches the same solution", async () => {
  const [first, again, zero] = await Promise.all(
    [{ initialGuess: "random" }, { initialGuess: "random" }, {}].map((input) =>
      run(ID, "solve", { ...input, tol: 1e-11 }),
    ),
  );
  expect(first.metrics).toEqual(again.metrics);
  expectClose(first.fields[0].values, zero.fields[0].values, 1e-9);
});
