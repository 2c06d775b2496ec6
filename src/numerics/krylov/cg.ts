// Conjugate gradients. Hestenes and Stiefel, J. Res. Nat. Bur. Standards 49 (1952).
import { allocate, allocateFrom, checkpoint, timed } from "../../runtime/workspace";
import type { Operator } from "../dense/matrix";
import { combine, copy, dot, norm, subtractThenDot } from "../dense/vector";
import { zeroSolution, type KrylovOptions, type KrylovResult, type StopReason } from "./types";

/** Solves Ax = b from zero, for A and P symmetric positive definite, until the recurrence's ‖r‖ ≤ tol·‖b‖. */
export function cg(A: Operator, b: Float64Array, options: KrylovOptions): KrylovResult {
  const { precondition = copy, tol, maxIterations } = options;
  const [x, z, p, image] = Array.from({ length: 4 }, () => allocate(b.length));
  const r = allocateFrom(b);
  return timed("krylov", () => {
    const scale = norm(b);
    if (scale === 0) return zeroSolution(x);
    const residuals = [1];
    let stop: StopReason | undefined;
    for (let previous = Infinity; !stop;) {
      precondition(r, z);
      const rho = dot(r, z);
      combine(p, [1, z], [rho / previous, p]);
      previous = rho;
      timed("products", () => A(p, image));
      const step = rho / dot(p, image);
      if (!step || !Number.isFinite(step)) {
        stop = "breakdown";
        break;
      }
      combine(x, [1, x], [step, p]);
      const residual = Math.sqrt(subtractThenDot(r, step, image, r)) / scale;
      residuals.push(residual);
      checkpoint({ residuals });
      if (residual <= tol) stop = "converged";
      else if (residuals.length > maxIterations) stop = "iteration-limit";
    }
    return { x, stop, iterations: residuals.length - 1, residuals, stride: 1 };
  });
}
