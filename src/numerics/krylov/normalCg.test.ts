import { expect, test } from "vitest";
import { expectClose, identity, matrix, operatorOf, randomVector, times } from "../../testing/helpers";
import { transpose } from "../dense/matrix";
import { normalCg } from "./normalCg";

const solve = (a, b, maxIterations = 50) =>
  normalCg(operatorOf(a), operatorOf(transpose(a, b.length)), b, { tol: 1e-12, maxIterations });
const nonsymmetric = matrix(8, (i, j) => (i === j ? 4 : Math.sin(i + 3 * j)));

test("CG on the normal equations solves a nonsymmetric system, or stops at its limit", () => {
  const { x, stop } = solve(nonsymmetric, randomVector(8));
  expect(stop).toBe("converged");
  expectClose(times(nonsymmetric, x), randomVector(8), 1e-11);
  expect(solve(nonsymmetric, randomVector(8), 3)).toMatchObject({ stop: "iteration-limit", iterations: 3 });
});

test("it takes no step for b = 0, and one for an orthogonal matrix", () => {
  expect(solve(identity(4), new Float64Array(4))).toMatchObject({ stop: "converged", iterations: 0 });
  const shift = matrix(5, (i, j) => 2 * +(i === (j + 1) % 5));
  expect(solve(shift, randomVector(5))).toMatchObject({ stop: "converged", iterations: 1 });
});

test("it gives the least-squares solution of a singular system", () => {
  expectClose(solve(Float64Array.of(2, 0, 0, 0), Float64Array.of(1, 1)).x, [0.5, 0], 1e-15);
});
