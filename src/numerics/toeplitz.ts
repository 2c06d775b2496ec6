import { allocateFrom } from "./runtime/workspace";
import { fftOfReal } from "./transforms/fft";
import { convolveLines } from "./transforms/lines";
import { fastLength } from "./transforms/plan";
import { tabulate } from "./vector";

/** A Toeplitz matrix, held as the eigenvalues of a circulant of length at least 2n − 1 that contains it. */
export interface Toeplitz {
  order: number;
  spectrum: Float64Array;
}

export function toeplitz(column: Float64Array, firstRow = column): Toeplitz {
  const n = column.length;
  const m = fastLength(2 * n - 1);
  const embedding = tabulate(m, (k) => (k < n ? column[k] : m - k < n ? firstRow[m - k] : 0) / m);
  return { order: n, spectrum: allocateFrom(fftOfReal(embedding)) };
}

/** target += T·source on every line along the axis with stride `inner`: two FFTs for each pair of lines. */
export function addToeplitzProduct(
  { order, spectrum }: Toeplitz,
  source: Float64Array,
  target: Float64Array,
  inner = 1,
): void {
  convolveLines({ axis: { length: order, inner }, source, target, spectrum, accumulate: true });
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
