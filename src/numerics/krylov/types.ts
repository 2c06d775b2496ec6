import type { Operator } from "../dense/matrix";
import { allocate, timed } from "../../runtime/workspace";
import { combine, norm, subtractThenDot } from "../dense/vector";

export type StopReason = "converged" | "iteration-limit" | "stagnation" | "diverged" | "breakdown" | "memory-limit";

export interface KrylovOptions {
  /** Applies P⁻¹. */
  precondition?: Operator;
  /** The relative residual to reach. */
  tol: number;
  maxIterations: number;
}

export interface KrylovResult {
  /** Always finite: after a breakdown, the last good iterate. */
  x: Float64Array;
  stop: StopReason;
  iterations: number;
  /** The relative residuals that the stopping test saw, from iteration 0. */
  residuals: number[];
  /** Iterations between two entries of `residuals`. */
  stride: number;
}

/** out = b − Ax */
export function residualInto(out: Float64Array, A: Operator, x: Float64Array, b: Float64Array): void {
  timed("products", () => A(x, out));
  combine(out, [1, b], [-1, out]);
}

export function residualNorm(A: Operator, x: Float64Array, b: Float64Array, work: Float64Array): number {
  timed("products", () => A(x, work));
  return Math.sqrt(subtractThenDot(work, 1, b, work));
}

/** ‖b − Ax‖/‖b‖, computed afresh. It is the absolute residual where b = 0. */
export function trueResidual(A: Operator, x: Float64Array, b: Float64Array, work = allocate(b.length)): number {
  return residualNorm(A, x, b, work) / (norm(b) || 1);
}

/** The answer to b = 0. */
export function zeroSolution(x: Float64Array): KrylovResult {
  return { x: x.fill(0), stop: "converged", iterations: 0, residuals: [0], stride: 1 };
}
