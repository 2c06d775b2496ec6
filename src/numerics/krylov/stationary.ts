import type { Operator } from "../dense/matrix";
import { allocate, checkpoint, timed } from "../../runtime/workspace";
import { combine, copy, norm } from "../dense/vector";
import { residualInto, type KrylovOptions, type KrylovResult } from "./types";

/** A residual this many times the first will not come back. */
const DIVERGED = 1e100;

/** The splitting iteration x ← x + P⁻¹(b − Ax), until ‖b − Ax‖ is at most `tol` times its first value. */
export function stationary(
  A: Operator,
  b: Float64Array,
  options: KrylovOptions & { start?: Float64Array },
): KrylovResult {
  const { precondition = copy, tol, maxIterations, start } = options;
  const [x, r, z] = [allocate(b.length), allocate(b.length), allocate(b.length)];
  return timed("krylov", () => {
    if (start) copy(start, x);
    const residuals: number[] = [];
    for (let first = 0; ;) {
      residualInto(r, A, x, b);
      const size = norm(r);
      first ||= size || 1;
      const iterations = residuals.push(size / first) - 1;
      checkpoint({ residuals });
      const stop =
        size <= tol * first
          ? "converged"
          : !(size < DIVERGED * first)
            ? "diverged"
            : iterations >= maxIterations
              ? "iteration-limit"
              : undefined;
      if (stop) return { x, stop, iterations, residuals, stride: 1 };
      precondition(r, z);
      combine(x, [1, x], [1, z]);
    }
  });
}
