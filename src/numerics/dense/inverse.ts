import { createBand, factorBand, solveBand, type Band } from "../sparse/banded";
import { parallelLoop } from "../../runtime/parallel";
import { allocate } from "../../runtime/workspace";
import { transpose } from "./matrix";
import { row } from "./vector";

const solveUnitVectors = parallelLoop("solveUnitVectors", (data: { band: Band; columns: Float64Array }, from, to) => {
  for (let j = from; j < to; j++) solveBand(data.band, row(data.columns, j, data.band.order).fill(1, j, j + 1));
});

/**
 * The inverse of a dense n × n matrix by LU with pivoting, or NaN throughout if it is singular. A matrix product
 * with it applies the factorisation to many vectors several times faster than triangular solves do.
 */
export function invert(matrix: Float64Array, n: number): Float64Array {
  const band = createBand({ order: n, lower: n - 1, upper: n - 1, complex: false, pivoting: true });
  for (let i = 0; i < n; i++) band.entries.set(row(matrix, i, n), i * band.width + n - 1 - i);
  const columns = allocate(n * n);
  if (!factorBand(band)) return columns.fill(NaN);
  solveUnitVectors({ band, columns }, n, 2 * n * n);
  return transpose(columns, n);
}
