// Conjugate gradients on the normal equations. Hestenes and Stiefel, J. Res. Nat. Bur. Standards 49 (1952).
import type { Operator } from "../dense/matrix";
import { allocate, checkpoint, timed } from "../../runtime/workspace";
import { clear, combine, copy, dot, subtractThenDot } from "../dense/vector";
import { zeroSolution, type KrylovOptions, type KrylovResult, type StopReason } from "./types";

/**
 * Solves AᵀA x = Aᵀb from zero, until the residual of these equations is at most `tol` times its first value.
 * An iteration is a product with A and one with Aᵀ. Five vectors of storage.
 */
export function normalCg(
  A: Operator,
  transposed: Operator,
  b: Float64Array,
  { tol, maxIterations }: Omit<KrylovOptions, "precondition">,
): KrylovResult {
  const [x, r, direction, half, image] = Array.from({ length: 5 }, () => allocate(b.length));
  return timed("krylov", () => {
    timed("products", () => transposed(b, r));
    const first = dot(r, r);
    if (first === 0) return zeroSolution(x);
    const residuals = [1];
    const ending = (stop: StopReason) => ({ x, stop, iterations: residuals.length - 1, residuals, stride: 1 });
    clear(x);
    copy(r, direction);
    for (let rho = first; ;) {
      timed("products", () => {
        A(direction, half);
        transposed(half, image);
      });
      const step = rho / dot(half, half);
      if (!(step > 0 && step < Infinity)) return ending("breakdown");
      combine(x, [1, x], [step, direction]);
      const next = subtractThenDot(r, step, image, r);
      residuals.push(Math.sqrt(next / first));
      checkpoint({ residuals });
      if (next <= tol * tol * first) return ending("converged");
      if (residuals.length > maxIterations) return ending("iteration-limit");
      combine(direction, [1, r], [next / rho, direction]);
      rho = next;
    }
  });
}
