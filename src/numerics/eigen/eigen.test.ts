import { expect, test } from "vitest";
import {
  circulant,
  expectClose,
  expectSameSpectrum,
  identity,
  matrix,
  randomVector,
  times,
} from "../../testing/helpers";
import { polar, tabulateComplex } from "../dense/complex";
import { transpose } from "../dense/matrix";
import { invert } from "../dense/inverse";
import { eigenvalues } from "./general";
import { matrixNorm } from "./norm";
import { symmetricEigen, symmetricEigenvalues } from "./symmetric";
import { toeplitzEigen, toeplitzEigenvalues } from "./toeplitz";
import { realEigenbasis } from "./vectors";

const list = (re, im = re.map(() => 0)) => ({ re: Float64Array.from(re), im: Float64Array.from(im) });

function expectDecomposition(a, n, { values, vectors }) {
  const columns = transpose(vectors, n);
  expectClose(times(vectors, columns), identity(n), 1e-13);
  expectClose(
    times(
      columns,
      vectors.map((value, k) => value * values[Math.floor(k / n)]),
    ),
    a,
    1e-13,
  );
}

test.each([1, 2, 3, 30])("a symmetric matrix of order %i is rebuilt from orthonormal eigenvectors", (n) => {
  const random = randomVector(n * n);
  const a = matrix(n, (i, j) => random[i * n + j] + random[j * n + i]);
  expectDecomposition(a, n, symmetricEigen(a, n));
  expectSameSpectrum(eigenvalues(a, n), list([...symmetricEigenvalues(a, n)]), 1e-12);
});

test.each([1, 2, 9, 10])("the halves of a Toeplitz matrix of order %i give all of its eigenpairs", (n) => {
  const column = randomVector(n);
  const a = matrix(n, (i, j) => column[Math.abs(i - j)]);
  expectDecomposition(a, n, toeplitzEigen(column));
  expectClose(toeplitzEigenvalues(column), symmetricEigenvalues(a, n), 1e-14);
});

test("a skew matrix on which the plain shifts stall", () => {
  expectSameSpectrum(
    eigenvalues(Float64Array.of(0, -1, 0, 1, 0, 1, 0, -1, 0), 3),
    list([0, 0, 0], [0, Math.SQRT2, -Math.SQRT2]),
    1e-14,
  );
});

test.each([
  [3, 1],
  [4, 1],
  [17, 1],
  [32, 1],
  [32, 1e-12],
])("the cyclic shift of order %i with corner %f has its roots", (n, corner) => {
  const roots = tabulateComplex(n, (j) => polar(corner ** (1 / n), (2 * Math.PI * j) / n));
  expectSameSpectrum(eigenvalues(circulant(n, [0, 1], corner), n), roots, 1e-11);
});

test("a Jordan block keeps its eigenvalue exactly", () => {
  expect([...eigenvalues(circulant(12, [1.5, -2, 0.5], 0), 12).re]).toEqual(Array(12).fill(1.5));
});

test("a full defective matrix is right to the square root of rounding", () => {
  expectSameSpectrum(eigenvalues(Float64Array.of(3, 1, 1, -1, 1, 2, 1e-300, 1e-300, 5), 3), list([2, 2, 5]), 1e-7);
});

test("scaling over 28 orders of magnitude changes nothing", () => {
  const a = randomVector(64);
  expectSameSpectrum(
    eigenvalues(
      matrix(8, (i, j) => a[i * 8 + j] * 100 ** (i - j)),
      8,
    ),
    eigenvalues(a, 8),
    1e-12,
  );
});

test.each([eigenvalues, symmetricEigenvalues])("a NaN entry is an error, not a hang", (solve) => {
  expect(() => solve(Float64Array.of(1, NaN, NaN, 1), 2)).toThrow(/not a finite number/);
});

test.each([1, 2, 3, 24])("the real eigenbasis of a matrix of order %i block-diagonalises it", (n) => {
  const a = randomVector(n * n, n);
  const { basis, blocks } = realEigenbasis(a, n);
  const form = new Float64Array(n * n);
  for (const { value, column: k } of blocks) {
    form[k * n + k] = value.re;
    if (value.im)
      [form[k * n + k + 1], form[(k + 1) * n + k], form[(k + 1) * n + k + 1]] = [value.im, -value.im, value.re];
  }
  expectClose(times(times(basis, form), invert(basis, n)), a, 1e-12);
  expect(matrixNorm(a, n) ** 2).toBeCloseTo(symmetricEigenvalues(times(transpose(a, n), a), n)[n - 1], 7);
});
