import { parallelLoop } from "../../runtime/parallel";
import { allocateFrom, kernelsFor } from "../../runtime/workspace";
import type { Operator } from "../dense/matrix";
import { clear, tabulate } from "../dense/vector";
import { fftOfReal } from "../transforms/fft";
import { convolveLines } from "../transforms/lines";
import { fastLength } from "../transforms/plan";

/**
 * A Toeplitz matrix, held as its few nonzero diagonals, or else as the eigenvalues of a circulant of length at least
 * 2n − 1 that contains it.
 */
export type Toeplitz = { order: number } & ({ spectrum: Float64Array } | { diagonals: [lag: number, value: number][] });

/** With more diagonals than this, the FFT is faster. */
const FEW_DIAGONALS = 5;

export function toeplitz(column: Float64Array, firstRow = column): Toeplitz {
  const n = column.length;
  const all = Array.from({ length: 2 * n - 1 }, (_, k): [number, number] => [
    k - n + 1,
    k < n - 1 ? firstRow[n - 1 - k] : column[k - n + 1],
  ]);
  const diagonals = all.filter(([, value]) => value !== 0);
  if (diagonals.length <= FEW_DIAGONALS) return { order: n, diagonals };
  const m = fastLength(2 * n - 1);
  return { order: n, spectrum: cyclicKernel(m, (k) => (k < n ? column[k] : m - k < n ? firstRow[m - k] : 0)) };
}

/** What `convolveLines` takes for the circulant of order m with this first column. */
export const cyclicKernel = (m: number, entry: (k: number) => number): Float64Array =>
  allocateFrom(fftOfReal(tabulate(m, (k) => entry(k) / m)));

/** The lower triangular Toeplitz matrix with this first column. Along time, its product is a history sum. */
export const lowerToeplitz = (column: Float64Array): Toeplitz => toeplitz(column, new Float64Array(column.length));

export function transposeToeplitz(T: Toeplitz): Toeplitz {
  if ("diagonals" in T) return { order: T.order, diagonals: T.diagonals.map(([lag, value]) => [-lag, value]) };
  return { order: T.order, spectrum: allocateFrom(T.spectrum.map((value, i) => (i % 2 ? -value : value))) };
}

/** A Toeplitz matrix as the function from i − j to its entry. */
export type Diagonals = (lag: number) => number;

export const toeplitzOf = (entry: Diagonals, n: number): Toeplitz =>
  toeplitz(
    tabulate(n, entry),
    tabulate(n, (k) => entry(-k)),
  );

const addDiagonals = parallelLoop(
  "addDiagonals",
  (
    data: { diagonals: [number, number][]; source: Float64Array; target: Float64Array; inner: number; size: number },
    from,
    to,
  ) => {
    const { source, target, inner, size } = data;
    const kernels = kernelsFor(source, target);
    for (let start = from * size; start < to * size; start += size) {
      for (const [lag, value] of data.diagonals) {
        const shift = lag * inner;
        const first = start + Math.max(0, shift),
          count = size - Math.abs(shift);
        if (kernels)
          kernels.addScaled(target.byteOffset + 8 * first, value, source.byteOffset + 8 * (first - shift), count);
        else for (let i = first; i < first + count; i++) target[i] += value * source[i - shift];
      }
    }
  },
);

/** target += T·source on every line along the axis with stride `inner`, in at most O(log n) an entry. */
export function addToeplitzProduct(T: Toeplitz, source: Float64Array, target: Float64Array, inner = 1): void {
  const size = T.order * inner;
  if ("spectrum" in T)
    convolveLines({ axis: { length: T.order, inner }, source, target, spectrum: T.spectrum, accumulate: true });
  else
    addDiagonals(
      { diagonals: T.diagonals, source, target, inner, size },
      source.length / size,
      2 * size * T.diagonals.length,
    );
}

/** target = T·source, for two different arrays. Along time, `inner` is the number of unknowns of a level. */
export function toeplitzProduct(T: Toeplitz, source: Float64Array, target: Float64Array, inner = 1): void {
  if ("diagonals" in T) addToeplitzProduct(T, source, clear(target), inner);
  else convolveLines({ axis: { length: T.order, inner }, source, target, spectrum: T.spectrum, accumulate: false });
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

/** I ⊗ T: the product with each of any number of consecutive vectors. */
export const toeplitzOperator =
  (T: Toeplitz): Operator =>
  (x, out) =>
    addToeplitzProduct(T, x, clear(out));
