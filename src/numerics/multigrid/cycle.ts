// The V-cycle for (shift·I + A) x = b, with one smoothing step before and one after each coarse correction.
import { createBand, factorBand, setShifted, solveBand, type Band } from "../banded";
import { complex, type Complex } from "../complex";
import { allocate, threadLocal } from "../runtime/workspace";
import { combine, norm } from "../vector";
import type { GridMatrix, Multigrid } from "./hierarchy";
import { factorSmoother, sweep } from "./smoothing";

/** What a cycle needs for one shift. It is plain data in the workspace, which any thread may set or use. */
export interface Cycle {
  /** The shift: one number for real vectors, and two for interleaved complex ones. */
  shift: Float64Array;
  smoothers: Float64Array[];
  coarsest: Band;
}

/** Room for a cycle, which `setShift` fills. */
export function createCycle({ levels }: Multigrid, isComplex: boolean): Cycle {
  const parts = isComplex ? 2 : 1;
  return {
    shift: allocate(parts),
    smoothers: levels.slice(0, -1).map((level) => allocate(parts * level.values.length)),
    coarsest: createBand({ ...levels[levels.length - 1].pattern, complex: isComplex, pivoting: true }),
  };
}

/** Factors the smoothers and the coarsest matrix, for about a third of the cost of a cycle. */
export function setShift({ levels, smoother }: Multigrid, cycle: Cycle, shift: Complex): void {
  cycle.shift.set([shift.re, shift.im].slice(0, cycle.shift.length));
  cycle.smoothers.forEach((factors, depth) => factorSmoother(levels[depth], shift, smoother === "ilu", factors));
  const { pattern, values } = levels[levels.length - 1];
  setShifted(cycle.coarsest, pattern, values, shift, complex(1));
  if (!factorBand(cycle.coarsest)) cycle.coarsest.entries.fill(NaN);
}

/** The cycle of the real matrix A itself. */
export function realCycle(multigrid: Multigrid): Cycle {
  const cycle = createCycle(multigrid, false);
  setShift(multigrid, cycle, complex(0));
  return cycle;
}

/** r = b − (shift·I + A) x */
function residual(A: GridMatrix, shift: Float64Array, b: Float64Array, x: Float64Array, r: Float64Array): void {
  const { order, starts, columns } = A.pattern;
  const { values } = A;
  for (let i = 0; i < order; i++) {
    const end = starts[i + 1];
    if (shift.length === 1) {
      let sum = b[i] - shift[0] * x[i];
      for (let p = starts[i]; p < end; p++) sum -= values[p] * x[columns[p]];
      r[i] = sum;
      continue;
    }
    let re = b[2 * i] - (shift[0] * x[2 * i] - shift[1] * x[2 * i + 1]),
      im = b[2 * i + 1] - (shift[0] * x[2 * i + 1] + shift[1] * x[2 * i]);
    for (let p = starts[i]; p < end; p++) {
      re -= values[p] * x[2 * columns[p]];
      im -= values[p] * x[2 * columns[p] + 1];
    }
    r[2 * i] = re;
    r[2 * i + 1] = im;
  }
}

/** coarse = scale·Pᵀ·fine */
function restrict({ pattern, values }: GridMatrix, scale: number, fine: Float64Array, coarse: Float64Array): void {
  const { order, starts, columns } = pattern;
  const parts = fine.length === order ? 1 : 2;
  coarse.fill(0);
  for (let i = 0; i < order; i++) {
    for (let p = starts[i], end = starts[i + 1]; p < end; p++) {
      coarse[parts * columns[p]] += scale * values[p] * fine[parts * i];
      if (parts === 2) coarse[2 * columns[p] + 1] += scale * values[p] * fine[2 * i + 1];
    }
  }
}

/** fine += P·coarse */
function prolong({ pattern, values }: GridMatrix, coarse: Float64Array, fine: Float64Array): void {
  const { order, starts, columns } = pattern;
  const parts = fine.length === order ? 1 : 2;
  for (let i = 0; i < order; i++) {
    for (let p = starts[i], end = starts[i + 1]; p < end; p++) {
      fine[parts * i] += values[p] * coarse[parts * columns[p]];
      if (parts === 2) fine[2 * i + 1] += values[p] * coarse[2 * columns[p] + 1];
    }
  }
}

const scratch = (name: string, length: number) => threadLocal(`multigrid ${name} ${length}`, () => allocate(length));

/** x ← one V-cycle from zero on the right side x, in O(nonzeros). */
export function vCycle(multigrid: Multigrid, cycle: Cycle, x: Float64Array, depth = 0): void {
  const { levels, smoother, restriction } = multigrid;
  const level = levels[depth];
  if (!level.prolongation) return solveBand(cycle.coarsest, x);
  const smooth = (r: Float64Array, before: boolean) => {
    const forward = smoother === "forward" || (smoother === "symmetric" && before);
    if (smoother === "ilu") sweep(level, cycle.smoothers[depth], r, true, true);
    sweep(level, cycle.smoothers[depth], r, forward, false);
  };
  const [b, r] = [scratch("right side", x.length), scratch("residual", x.length)];
  const coarse = scratch("correction", cycle.shift.length * levels[depth + 1].pattern.order);
  b.set(x);
  smooth(x, true);
  residual(level, cycle.shift, b, x, r);
  restrict(level.prolongation, restriction, r, coarse);
  vCycle(multigrid, cycle, coarse, depth + 1);
  prolong(level.prolongation, coarse, x);
  residual(level, cycle.shift, b, x, r);
  smooth(r, false);
  combine(x, [1, x], [1, r]);
}

/**
 * Replaces the right side x by the result of `most` V-cycles from zero, or of fewer if they bring the relative
 * residual down to `tol`. Without `tol` this is a linear map. Returns the number of cycles.
 */
export function repeatCycles(multigrid: Multigrid, cycle: Cycle, x: Float64Array, most: number, tol = 0): number {
  const [b, r] = [scratch("outer right side", x.length), scratch("outer residual", x.length)];
  b.set(x);
  const target = tol && tol * norm(b);
  vCycle(multigrid, cycle, x);
  for (let count = 1; count < most; count++) {
    residual(multigrid.levels[0], cycle.shift, b, x, r);
    if (tol && norm(r) <= target) return count;
    vCycle(multigrid, cycle, r);
    combine(x, [1, x], [1, r]);
  }
  return most;
}
