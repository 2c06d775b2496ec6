import { createBand, factorBand, solveBand } from "../../numerics/sparse/banded";
import { allocate } from "../../runtime/workspace";
import { row } from "../../numerics/dense/vector";
import { uniformL1 } from "../../spacetime/fractional";
import { marchWithMemory, toeplitzMemory } from "../../spacetime/history";
import type { PorousParams } from "./parameters";

/** Below this, a node counts as dry. */
const DRY = 1e-3;

/** u at time level k and node j, both counted from 0. */
export type GridSolution = (k: number, j: number) => number;

/**
 * The equation itself up to t = 1, with a wet wall: the L1 formula in time and three points in space. The
 * diffusivity u^m is extrapolated from the last two levels, so a step is one tridiagonal solve.
 */
export function stepOnGrid({ timeOrder, exponent: m, nt, nx, domainLength }: PorousParams): GridSolution {
  const [size, { column }] = [nx - 1, uniformL1(timeOrder, 1 / nt, nt)];
  const [u, dry, D] = [allocate(nt * size), allocate(size), allocate(nx + 1)];
  const matrix = createBand({ order: size, lower: 1, upper: 1, complex: false, pivoting: false });
  const scale = (nx / domainLength) ** 2 / 2;
  D[0] = 1;
  marchWithMemory(u, size, toeplitzMemory(column), (level, k) => {
    const [last, older] = [k - 1, k - 2].map((index) => (index < 0 ? dry : row(u, index, size)));
    for (let j = 0; j < size; j++) D[j + 1] = Math.max(0, last[j] ** (m - 1) * (last[j] + m * (last[j] - older[j])));
    for (let j = 0; j < size; j++) {
      const left = scale * (D[j] + D[j + 1]),
        right = scale * (D[j + 1] + D[j + 2]);
      matrix.entries[3 * j] = -left;
      matrix.entries[3 * j + 1] = column[0] + left + right;
      matrix.entries[3 * j + 2] = -right;
    }
    level[0] += scale * (D[0] + D[1]);
    if (factorBand(matrix)) solveBand(matrix, level);
    else level.fill(NaN);
    for (let j = 0; j < size; j++) level[j] = Math.max(0, level[j]);
  });
  return (k, j) => (j === 0 ? 1 : k === 0 || j === nx ? 0 : u[(k - 1) * size + j - 1]);
}

/** The last wet node of a level. */
export function lastWetNode({ nx }: PorousParams, u: GridSolution, k: number): number {
  let j = nx;
  while (!(u(k, j) > DRY)) j--;
  return j;
}
