import type { StopReason } from "./types";
import { allocate, checkpoint, quietly, withTemporaries } from "../../runtime/workspace";
import { norm } from "../dense/vector";

export interface NewtonProblem {
  /** Writes R(x), which is zero at the solution. */
  residual(x: Float64Array, out: Float64Array): void;
  /** Adds the Newton update for this residual to x, and says how its linear solve ended. Its arrays are then freed. */
  update(x: Float64Array, residual: Float64Array): StopReason;
}

/** Newton's method in place on x, until ‖R‖ is at most `tol` times its first value or a linear solve fails. */
export function newton(
  problem: NewtonProblem,
  x: Float64Array,
  tol: number,
  maxSteps: number,
): { stop: StopReason; steps: number } {
  const r = allocate(x.length);
  for (let steps = 0, first = 0; ; steps++) {
    problem.residual(x, r);
    const size = norm(r);
    first ||= size || 1;
    if (size <= tol * first) return { stop: "converged", steps };
    if (!Number.isFinite(size)) return { stop: "diverged", steps };
    if (steps === maxSteps) return { stop: "iteration-limit", steps };
    checkpoint({ fraction: Math.log(size / first) / Math.log(tol) });
    const stop = withTemporaries(() => quietly(() => problem.update(x, r)));
    if (stop !== "converged") return { stop, steps: steps + 1 };
  }
}
