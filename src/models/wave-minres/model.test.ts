import { describe, expect, test } from "vitest";
import { denseOf, transpose } from "../../numerics/dense/matrix";
import { eigenvalues } from "../../numerics/eigen/general";
import { symmetricEigenvalues } from "../../numerics/eigen/symmetric";
import { sparseToDense } from "../../numerics/sparse/matrix";
import { fivePointMatrix } from "../../spacetime/fivePoint";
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
import { preconditioner, symmetrisedOperator } from "./operators";
import { stiffness } from "./problem";

const ID = "wave-minres";

/** Y·C for the corner weight α, which is YT at α = 0. */
function reversed(p, alpha) {
  const { pattern, values } = fivePointMatrix(stiffness(p));
  const [I, Y] = [identity(pattern.order), matrix(p.nt, (i, j) => +(i + j === p.nt - 1))];
  const L = plus(I, sparseToDense(pattern, values));
  return plus(kron(times(Y, circulant(p.nt, [1, 0, 1], alpha)), L), kron(times(Y, circulant(p.nt, [0, -2], alpha)), I));
}

describe.each(PATHS)("%s", (_, inPath) => {
  test.each([2, 4, 5])("YT is the dense symmetric matrix at nx = %i", (nx) =>
    inPath(() => {
      const p = paramsOf(ID, { example: "variable-speed", nt: 5, nx, coefficientBase: 1 });
      const order = 5 * (nx - 1) ** 2;
      const fast = denseOf(order, symmetrisedOperator(stiffness(p)));
      expectClose(fast, reversed(p, 0), 1e-15);
      expectClose(fast, transpose(fast, order), 1e-15);
    }),
  );

  // YC = (C^½)ᵀ Y C^½, so P⁻¹YC is similar to Y, and its square is the identity.
  test.each([0.2, 1])("at α = %f, P⁻¹ is positive definite and takes YC to an involution", (alpha) =>
    inPath(() => {
      const p = paramsOf(ID, { nt: 6, nx: 4, alpha });
      const inverse = denseOf(54, preconditioner(p));
      expectClose(inverse, transpose(inverse, 54), 1e-13);
      expect(symmetricEigenvalues(inverse, 54)[0]).toBeGreaterThan(0);
      const product = times(inverse, reversed(p, alpha));
      expectClose(times(product, product), identity(54), 1e-12);
    }),
  );
});

const variable = { example: "variable-speed", coefficientBase: 1, spectrumOf: "applied" };
test.each([
  { nt: 4 },
  { nt: 7 },
  { nt: 6, method: "absolute-circulant" },
  { nt: 5, method: "none" },
  { nt: 5, ...variable },
  { nt: 5, method: "none", ...variable },
])("the spectrum is that of the dense matrix for %o", async (route) => {
  const input = { nx: 4, alpha: 0.3, ...route };
  const p = paramsOf(ID, input);
  const order = 9 * p.nt;
  const dense = times(p.method === "none" ? identity(order) : denseOf(order, preconditioner(p)), reversed(p, 0));
  expectSameSpectrum((await run(ID, "spectrum", input)).values, eigenvalues(dense, order), 1e-10);
});

test("Lemma 8 holds, and two iterations suffice, away from the paper's sizes", async () => {
  const input = { nt: 37, nx: 23, finalTime: 1.3 };
  expect((await run(ID, "spectrum", input)).verdict.holds).toBe(true);
  expect((await run(ID, "solve", input)).metrics.iterations).toBe(2);
});

test("a mode in resonance makes the circulant singular", async () => {
  // One mode with K = 16: l = 1 + 8τ² = 2, and cos(2π/6) = 1/2.
  const result = await run(ID, "solve", { method: "absolute-circulant", nx: 2, nt: 6, finalTime: 6 / Math.sqrt(8) });
  expect([result.stop, result.converged]).toEqual(["singular", false]);
});
