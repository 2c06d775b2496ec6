import { tabulate } from "../dense/vector";
import { symmetricEigen, symmetricEigenvalues, type SymmetricEigen } from "./symmetric";

/**
 * A symmetric Toeplitz matrix commutes with reflection, so it splits into its even (+1) and odd (−1) halves:
 * two problems of order n/2, a quarter of the work. `weight` makes the basis e_i ± e_(n−1−i) orthonormal.
 */
function half(column: Float64Array, parity: number) {
  const n = column.length;
  const order = parity > 0 ? Math.ceil(n / 2) : Math.floor(n / 2);
  const weight = (i: number) => (2 * i === n - 1 ? 0.5 : Math.SQRT1_2);
  const matrix = tabulate(order * order, (index) => {
    const i = Math.floor(index / order),
      j = index % order;
    return 2 * weight(i) * weight(j) * (column[Math.abs(i - j)] + parity * column[n - 1 - i - j]);
  });
  return { order, weight, matrix, parity };
}

/** The eigenvalues of the symmetric Toeplitz matrix with this first column, in ascending order. */
export function toeplitzEigenvalues(column: Float64Array): Float64Array {
  const halves = [half(column, 1), half(column, -1)];
  return Float64Array.from(halves.flatMap(({ matrix, order }) => [...symmetricEigenvalues(matrix, order)])).sort();
}

/** Its eigenvalues and eigenvectors: the even ones in ascending order, then the odd ones. */
export function toeplitzEigen(column: Float64Array): SymmetricEigen {
  const n = column.length;
  const result = { values: new Float64Array(n), vectors: new Float64Array(n * n) };
  let first = 0;
  for (const { order, weight, matrix, parity } of [half(column, 1), half(column, -1)]) {
    const { values, vectors } = symmetricEigen(matrix, order);
    result.values.set(values, first);
    for (let k = 0; k < order; k++) {
      for (let i = 0, row = (first + k) * n; i < order; i++) {
        result.vectors[row + i] += weight(i) * vectors[k * order + i];
        result.vectors[row + n - 1 - i] += parity * weight(i) * vectors[k * order + i];
      }
    }
    first += order;
  }
  return result;
}
