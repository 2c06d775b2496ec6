// Many systems (shift·M + A) x = b with a real tridiagonal A, a real diagonal M and complex shifts, by elimination
// without pivoting. Row i of `rows` is a_(i,i−1), a_ii, a_(i,i+1), m_i. Only the inverse pivots depend on the shift:
// one interleaved complex number an unknown, system after system, as in x. Both steps cost O(1) an unknown.
import { allocate, kernelsFor } from "../../runtime/workspace";
import type { SparsePattern } from "./matrix";

/** How many systems to give one call: enough to keep the processor busy, and few enough to stay in cache. */
export const TRIDIAGONAL_BATCH = 4;

/** @param mass On the same pattern. Only its diagonal is read, and it is the identity by default. */
export function tridiagonalRows({ order, starts, columns }: SparsePattern, values: Float64Array, mass?: Float64Array) {
  const rows = allocate(4 * order);
  for (let i = 0; i < order; i++) {
    rows[4 * i + 3] = 1;
    for (let p = starts[i]; p < starts[i + 1]; p++) {
      rows[4 * i + 1 + columns[p] - i] = values[p];
      if (mass && columns[p] === i) rows[4 * i + 3] = mass[p];
    }
  }
  return rows;
}

/** A zero pivot gives NaN. */
export function factorTridiagonal(rows: Float64Array, shifts: Float64Array, pivots: Float64Array): void {
  const [n, count] = [rows.length / 4, shifts.length / 2];
  const kernels = kernelsFor(rows, shifts, pivots);
  if (kernels) return void kernels.factorTridiagonal(pivots.byteOffset, rows.byteOffset, shifts.byteOffset, n, count);
  for (let s = 0, p = 0; s < count; s++) {
    for (let i = 0; i < 4 * n; i += 4, p += 2) {
      const re = rows[i + 1] + rows[i + 3] * shifts[2 * s] - (i && rows[i] * rows[i - 2] * pivots[p - 2]);
      const im = rows[i + 3] * shifts[2 * s + 1] - (i && rows[i] * rows[i - 2] * pivots[p - 1]);
      pivots[p] = re / (re * re + im * im);
      pivots[p + 1] = -im / (re * re + im * im);
    }
  }
}

/** Solves in place as many systems as x holds. */
export function solveTridiagonal(rows: Float64Array, pivots: Float64Array, x: Float64Array): void {
  const n = rows.length / 4;
  const kernels = kernelsFor(rows, pivots, x);
  if (kernels)
    return void kernels.solveTridiagonal(x.byteOffset, pivots.byteOffset, rows.byteOffset, n, x.length / (2 * n));
  for (let first = 0; first < x.length; first += 2 * n) {
    for (let i = 0, p = first; i < n; i++, p += 2) {
      const re = x[p] - (i && rows[4 * i] * x[p - 2]),
        im = x[p + 1] - (i && rows[4 * i] * x[p - 1]);
      x[p] = pivots[p] * re - pivots[p + 1] * im;
      x[p + 1] = pivots[p] * im + pivots[p + 1] * re;
    }
    for (let i = n - 2, p = first + 2 * i; i >= 0; i--, p -= 2) {
      x[p] -= rows[4 * i + 2] * (pivots[p] * x[p + 2] - pivots[p + 1] * x[p + 3]);
      x[p + 1] -= rows[4 * i + 2] * (pivots[p] * x[p + 3] + pivots[p + 1] * x[p + 2]);
    }
  }
}
