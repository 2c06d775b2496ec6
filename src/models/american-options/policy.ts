// Howard's policy iteration for min(MU − f, U − Φ) = 0, on one time level or on all of them at once.
import type { Operator } from "../../numerics/dense/matrix";
import { allocate, allocateIndices, timed } from "../../runtime/workspace";
import type { AmericanParams } from "./parameters";

export interface Obstacle {
  M: Operator;
  f: Float64Array;
  /** On one level. */
  payoff: Float64Array;
  /** The round-off in an entry of MU, as a multiple of that of U. Choices that differ by less are a tie. */
  roundOff: number;
}

/** The matrix Θ, which is 1 at the nodes that are held, as the ascending list of the nodes that are exercised. */
export type Policy = Int32Array;

export type Rule = Pick<AmericanParams, "policyTol" | "policyStop" | "maxPolicyIterations">;

/** The vectors that one policy iteration after another can use. */
export const policyWork = (length: number) => ({
  product: allocate(length),
  previous: allocate(length),
  nodes: allocateIndices(length),
});

/** The better choice at each node, where a tie holds, and the residual ‖min(MU − f, U − Φ)‖∞. */
export function choosePolicy(
  { M, f, payoff, roundOff }: Obstacle,
  u: Float64Array,
  { product, nodes } = policyWork(u.length),
) {
  timed("products", () => M(u, product));
  let [count, residual] = [0, 0];
  for (let start = 0, size = payoff.length; start < u.length; start += size) {
    for (let i = 0, node = start; i < size; i++, node++) {
      const holding = product[node] - f[node],
        exercising = u[node] - payoff[i];
      if (holding > exercising + roundOff * Math.abs(u[node])) nodes[count++] = node;
      const gap = Math.abs(holding > exercising ? exercising : holding);
      if (!(gap <= residual)) residual = gap;
    }
  }
  return { policy: nodes.subarray(0, count), residual };
}

function hasSettled(u: Float64Array, previous: Float64Array, tolerance: number): boolean {
  for (let i = 0; i < u.length; i++) {
    if (!(Math.abs(u[i] - previous[i]) < tolerance * Math.max(1, Math.abs(u[i])))) return false;
  }
  return true;
}

/**
 * Improves u in place, and returns the residual before the first iteration and after each. `solve` makes u the value
 * of a policy, and returns whether it did so in full: an unfinished solve that moves nothing is no sign of convergence.
 */
export function iteratePolicy(
  rule: Rule,
  obstacle: Obstacle,
  u: Float64Array,
  solve: (policy: Policy) => boolean,
  work = policyWork(u.length),
): { converged: boolean; residuals: number[] } {
  let { policy, residual } = choosePolicy(obstacle, u, work);
  const [residuals, isRelative] = [[residual], rule.policyStop === "relative"];
  for (;;) {
    work.previous.set(u);
    const finished = solve(policy);
    ({ policy, residual } = choosePolicy(obstacle, u, work));
    residuals.push(residual);
    const converged =
      residual <= rule.policyTol * (isRelative ? residuals[0] : 1) ||
      (isRelative && finished && hasSettled(u, work.previous, rule.policyTol));
    if (converged || residuals.length > rule.maxPolicyIterations || Number.isNaN(residual))
      return { converged, residuals };
  }
}

/** Sets the exercised entries of x to those of a vector as long as x, or of one level. */
export function setExercised(x: Float64Array, policy: Policy, values: Float64Array): void {
  const size = values.length;
  for (let k = 0, start = 0; k < policy.length; k++) {
    const node = policy[k];
    while (node >= start + size) start += size;
    x[node] = values[node - start];
  }
}

/** x ← Θx */
export function keepHeld(x: Float64Array, policy: Policy): void {
  for (let k = 0; k < policy.length; k++) x[policy[k]] = 0;
}

/** Ψ: the share of the time for which each node is held. */
export function heldShare(policy: Policy, size: number, nt: number): Float64Array {
  const counts = new Float64Array(size);
  for (let k = 0; k < policy.length; k++) counts[policy[k] % size]++;
  return counts.map((count) => (nt - count) / nt);
}

/** The first node and the end of each run of exercised nodes: small enough to keep for every iteration. */
export function runsOf(policy: Policy): number[] {
  const ends: number[] = [];
  for (let k = 0; k < policy.length; k++) {
    if (k === 0 || policy[k - 1] + 1 < policy[k]) ends.push(policy[k], 0);
    ends[ends.length - 1] = policy[k] + 1;
  }
  return ends;
}
