import { expect, test } from "vitest";
import { expectSameSpectrum, matrix, randomVector } from "../../testing/helpers";
import { eigenvalues } from "./general";
import { polynomialRoots } from "./polynomial";

test.each([1, 2, 7, 40])("the roots of degree %i are the eigenvalues of the companion matrix", (n) => {
  const a = randomVector(n + 1, n);
  const companion = matrix(n, (i, j) => (i === 0 ? -a[n - 1 - j] / a[n] : +(i === j + 1)));
  expectSameSpectrum(polynomialRoots(a), eigenvalues(companion, n), 1e-11);
});

test("a root far outside the circle does not overflow", () => {
  // (z − 10⁶)(z²⁰⁰ − 1)
  const a = new Float64Array(202);
  [a[0], a[1], a[200], a[201]] = [1e6, -1, -1e6, 1];
  const { re, im } = polynomialRoots(a);
  const moduli = re.map((x, k) => Math.hypot(x, im[k])).sort();
  expect([moduli[0], moduli[199], moduli[200] / 1e6]).toEqual([1, 1, 1].map((one) => expect.closeTo(one, 13)));
});
