// Both examples are unchanged when x and y swap, and so is every vector of an iteration. Modes (i, j) and (j, i) then
// have one coefficient and one eigenvalue, and (e_ij + e_ji)/√2 with the e_ii is an orthonormal basis for the iteration.
import { parallelLoop } from "../../runtime/parallel";

interface Folding {
  m: number;
  square: Float64Array;
  triangle: Float64Array;
  back: boolean;
}

export const triangleSize = (m: number): number => (m * (m + 1)) / 2;

/** axis[i] + axis[j] for i ≤ j, row by row. */
export function pairSums(axis: Float64Array): Float64Array {
  const sums = new Float64Array(triangleSize(axis.length));
  for (let i = 0, k = 0; i < axis.length; i++) for (let j = i; j < axis.length; j++) sums[k++] = axis[i] + axis[j];
  return sums;
}

function foldRow(square: Float64Array, corner: number, m: number, triangle: Float64Array, k: number, n: number): void {
  triangle[k] = square[corner];
  for (let d = 1; d < n; d++) triangle[k + d] = Math.SQRT1_2 * (square[corner + d] + square[corner + d * m]);
}

function unfoldRow(
  square: Float64Array,
  corner: number,
  m: number,
  triangle: Float64Array,
  k: number,
  n: number,
): void {
  square[corner] = triangle[k];
  for (let d = 1; d < n; d++) square[corner + d] = square[corner + d * m] = Math.SQRT1_2 * triangle[k + d];
}

const foldLevels = parallelLoop("foldLevels", ({ m, square, triangle, back }: Folding, from, to) => {
  const move = back ? unfoldRow : foldRow;
  for (let level = from, k = from * triangleSize(m); level < to; level++)
    for (let i = 0; i < m; k += m - i++) move(square, (level * m + i) * m + i, m, triangle, k, m - i);
});

/** Takes levels of m × m coefficients to that basis, in the order of `pairSums`, or back. */
export function fold(m: number, square: Float64Array, triangle: Float64Array, back = false): void {
  foldLevels({ m, square, triangle, back }, square.length / m ** 2, 4 * m ** 2);
}
