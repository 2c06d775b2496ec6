import { expect, test } from "vitest";
import { expectClose, times } from "../../testing/helpers";
import { chebyshevDerivative, chebyshevInterpolation, chebyshevPoints, clenshawCurtis } from "./chebyshev";

test.each([1, 2, 7, 16, 41])("derivative, interpolation and integral are exact for degree %i", (n) => {
  const x = chebyshevPoints(n);
  const values = x.map((at) => at ** n + 1);
  const apply = (weights) => weights.reduce((sum, weight, j) => sum + weight * values[j], 0);
  const slopes = x.map((at) => n * at ** (n - 1));
  expectClose(times(chebyshevDerivative(n), values), slopes, 1e-12);
  for (const at of [0, 0.5, 0.987, x[1]]) expect(apply(chebyshevInterpolation(n, at))).toBeCloseTo(at ** n + 1, 13);
  expect(apply(clenshawCurtis(n))).toBeCloseTo(1 / (n + 1) + 1, 14);
});
