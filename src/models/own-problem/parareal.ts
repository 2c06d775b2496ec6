// Parareal. Lions, Maday and Turinici, C. R. Acad. Sci. Paris 332 (2001).
import { clear, combine, copy, norm, row } from "../../numerics/dense/vector";
import type { KrylovResult } from "../../numerics/krylov/types";
import type { SparseLu } from "../../numerics/sparse/lu/factor";
import { solveSparse } from "../../numerics/sparse/lu/solve";
import { parallelLoop } from "../../runtime/parallel";
import { allocate, checkpoint, timed } from "../../runtime/workspace";
import { addPencilProduct, factorStep, stepThrough, type Matrices } from "./allAtOnce";
import type { Discretisation } from "./discretisation";
import type { OwnParams } from "./parameters";
import { backwardEuler, type Stencil } from "./schemes";

export const sliceCount = (p: OwnParams): number => Math.min(p.slices, p.nt);

interface FineSweep {
  matrices: Matrices;
  stencil: Stencil;
  lu: SparseLu;
  /** Slice s holds the levels from bounds[s] up to bounds[s + 1], and starts from row s of `states`. */
  bounds: number[];
  states: Float64Array;
  b: Float64Array;
  u: Float64Array;
  /** The slices before it are exact already. */
  first: number;
}

const sweepSlices = parallelLoop(
  "sweepSlices",
  ({ matrices, stencil, lu, bounds, states, b, u, first }: FineSweep, from, to) => {
    const size = matrices.pattern.order;
    for (let s = first + from; s < first + to; s++) {
      const levels = u.subarray(bounds[s] * size, bounds[s + 1] * size);
      copy(b.subarray(bounds[s] * size, bounds[s + 1] * size), levels);
      if (s > 0)
        addPencilProduct(matrices, 1, -(stencil.ofStiffness[1] ?? 0), row(states, s, size), row(levels, 0, size));
      stepThrough(matrices, stencil, lu, levels);
    }
  },
);

/**
 * An iteration is one sweep of the scheme over all slices side by side, then a correction by one backward Euler step
 * a slice. The all-at-once residual is zero but where slices meet, so it is measured there.
 */
export function parareal(
  p: OwnParams,
  { pencil: matrices, plan, stencil, lu, b, initial }: Discretisation,
): KrylovResult {
  const [size, slices, slope] = [matrices.pattern.order, sliceCount(p), -(stencil.ofStiffness[1] ?? 0)];
  const bounds = Array.from({ length: slices + 1 }, (_, s) => Math.round((s * p.nt) / slices));
  const [u, states, jump, change, image] = [p.nt, slices, 1, 1, 1].map((levels) => allocate(levels * size));
  const factors = new Map<number, SparseLu>();
  /** out = G x for slice s, plus what `out` holds as its load. */
  function coarseStep(s: number, x: Float64Array, out: Float64Array) {
    const steps = bounds[s + 1] - bounds[s];
    if (!factors.has(steps))
      factors.set(steps, factorStep(matrices, plan, backwardEuler((steps * p.finalTime) / p.nt)));
    addPencilProduct(matrices, 1, 0, x, out);
    solveSparse(factors.get(steps) as SparseLu, out);
  }

  copy(initial, row(states, 0, size));
  for (let s = 0; s < slices - 1; s++) {
    const next = row(states, s + 1, size);
    for (let n = bounds[s]; n < bounds[s + 1]; n++) combine(next, [1, next], [1, row(b, n, size)]);
    if (s === 0) addPencilProduct(matrices, -1, -slope, initial, next);
    coarseStep(s, row(states, s, size), next);
  }

  const [residuals, scale] = [[1], norm(b) || 1];
  for (let first = 0; ; first++) {
    const sweep = { matrices, stencil, lu, bounds, states, b, u, first };
    timed("shiftedSolves", () => sweepSlices(sweep, slices - first, (2 * plan.fill * p.nt) / slices));
    let squares = 0;
    clear(change);
    for (let s = first + 1; s < slices; s++) {
      const state = row(states, s, size);
      combine(jump, [1, row(u, bounds[s] - 1, size)], [-1, state]);
      addPencilProduct(matrices, 1, slope, jump, clear(image));
      squares += norm(image) ** 2;
      coarseStep(s - 1, change, clear(image));
      combine(change, [1, jump], [1, image]);
      combine(state, [1, state], [1, change]);
    }
    const residual = Math.sqrt(squares) / scale;
    const iterations = residuals.push(residual) - 1;
    checkpoint({ residuals });
    const stop =
      residual <= p.tol
        ? "converged"
        : !Number.isFinite(residual)
          ? "diverged"
          : iterations >= p.maxIterations && "iteration-limit";
    if (stop) return { x: u, stop, iterations, residuals, stride: 1 };
  }
}
