import { allocateFrom } from "./runtime/workspace";
import { fftOfReal } from "./transforms/fft";
import { convolveLines } from "./transforms/lines";
import { fastLength } from "./transforms/plan";
import { tabulate } from "./vector";

/** Multiplies every line along one axis by a matrix. `inner` is the stride of that axis. */
export type AxisProduct = (source: Float64Array, target: Float64Array, inner: number, accumulate?: boolean) => void;

/**
 * The product with the Toeplitz matrix of this first column and first row, embedded in a circulant of length
 * at least 2n − 1: two FFTs for each pair of lines, O(n log n).
 */
export function toeplitzProduct(column: Float64Array, firstRow = column): AxisProduct {
  const n = column.length;
  const m = fastLength(2 * n - 1);
  const embedding = tabulate(m, (k) => (k < n ? column[k] : m - k < n ? firstRow[m - k] : 0) / m);
  const spectrum = allocateFrom(fftOfReal(embedding));
  return (source, target, inner, accumulate = false) =>
    convolveLines({ axis: { length: n, inner }, source, target, spectrum, accumulate });
}

/**
 * The eigenvalues σ_j = c₀ + 2 Σ c_k cos(π jk/(n+1)), j = 1 … n, of the τ-matrix of a symmetric Toeplitz matrix:
 * its neighbour that the DST-I diagonalises. One FFT of length 2(n + 1).
 */
export function tauEigenvalues(column: Float64Array): Float64Array {
  const n = column.length;
  const transform = fftOfReal(tabulate(2 * n + 2, (k) => (k < n ? column[k] : 0)));
  return tabulate(n, (j) => 2 * transform[2 * j + 2] - column[0]);
}
