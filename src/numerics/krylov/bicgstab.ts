// BiCGSTAB. van der Vorst, SIAM J. Sci. Stat. Comput. 13 (1992).
import type { Operator } from "../dense/matrix";
import { allocate, checkpoint, timed } from "../../runtime/workspace";
import { clear, combine, copy, dot, norm, subtractThenDot } from "../dense/vector";
import { zeroSolution, type KrylovOptions, type KrylovResult, type StopReason } from "./types";

/** A step or a residual this many times the first has lost every digit. */
const SINGULAR = 1 / (16 * Number.EPSILON);

/**
 * Solves Ax = b from zero, preconditioned on the right, with b as the shadow vector. The residual is tested after
 * each half step (one product with A and one with P⁻¹), so counts are multiples of ½. Six vectors of storage,
 * or five without a preconditioner.
 */
export function bicgstab(
  A: Operator,
  b: Float64Array,
  { precondition, tol, maxIterations }: KrylovOptions,
): KrylovResult {
  const [x, r, p, v, t] = Array.from({ length: 5 }, () => allocate(b.length));
  let z = precondition ? allocate(b.length) : p;
  return timed("krylov", () => {
    const scale = norm(b);
    if (scale === 0) return zeroSolution(x);
    const residuals = [1];
    let firstStep = 0;

    const search = (direction: Float64Array, image: Float64Array) => {
      if (precondition) precondition(direction, z);
      else z = direction;
      timed("products", () => A(z, image));
    };
    /** Moves along z, whose image under A is given. */
    const advance = (step: number, image: Float64Array): StopReason | undefined => {
      firstStep ||= step;
      if (step === 0 || !(Math.abs(step / firstStep) < SINGULAR)) return "breakdown";
      const residual = Math.sqrt(subtractThenDot(r, step, image, r)) / scale;
      if (!(residual < SINGULAR)) return "breakdown";
      // Where z is the residual itself, it has just moved by −step·image.
      if (z === r) combine(x, [1, x], [step, r], [step * step, image]);
      else combine(x, [1, x], [step, z]);
      residuals.push(residual);
      checkpoint({ residuals, stride: 0.5 });
      if (residual <= tol) return "converged";
      return residuals.length > 2 * maxIterations ? "iteration-limit" : undefined;
    };

    copy(b, r);
    clear(x);
    let [rho, alpha, omega] = [1, 1, 1];
    let stop: StopReason | undefined;
    while (!stop) {
      const previous = rho;
      rho = dot(b, r);
      const beta = (rho / previous) * (alpha / omega);
      if (residuals.length === 1) copy(r, p);
      else combine(p, [1, r], [beta, p], [-beta * omega, v]); // p = r + β (p − ω v)
      search(p, v);
      alpha = rho / dot(b, v);
      stop = advance(alpha, v);
      if (stop) break;
      search(r, t);
      omega = dot(t, r) / dot(t, t);
      stop = advance(omega, t);
    }
    return { x, stop, iterations: (residuals.length - 1) / 2, residuals, stride: 0.5 };
  });
}
