// The baselines that go through time level by level, with exact solves in space.
import { complex } from "../../numerics/dense/complex";
import { allocate, checkpoint, timed } from "../../runtime/workspace";
import { createFactors, factorShifted, solveFactored } from "../../numerics/sparse/shiftedLu";
import { combine, copy, row } from "../../numerics/dense/vector";
import { blend } from "./operators";
import { iteratePolicy, keepHeld, policyWork, setExercised, type Policy, type Rule } from "./policy";
import type { Problem } from "./problem";

/** Solves in place with the block I + Θ(A − I) of one level. Its LU is kept for as long as the policy stays. */
function levelSolver({ K, payoff, tau }: Problem) {
  const [values, mass, factors] = [allocate(K.values.length), allocate(K.values.length), createFactors(K, false)];
  const shares = new Float64Array(payoff.length);
  let factored: Policy | undefined;
  return (policy: Policy, x: Float64Array): void =>
    timed("stepping", () => {
      if (factored?.length !== policy.length || factored.some((node, k) => node !== policy[k])) {
        keepHeld(shares.fill(1), policy);
        if (!factorShifted(blend(K, shares, values, mass), factors, complex(1 / tau))) factors.entries.fill(NaN);
        factored = policy.slice();
      }
      setExercised(x, policy, payoff);
      solveFactored(factors, x);
      setExercised(x, policy, payoff);
    });
}

/** The right side of level k: its own data, and what the level before passes on. */
function levelData({ f, tau }: Problem, u: Float64Array, k: number, out: Float64Array): void {
  if (k === 0) copy(row(f, 0, out.length), out);
  else combine(out, [1, row(f, k, out.length)], [1 / tau, row(u, k - 1, out.length)]);
}

/** The part of a policy that falls on each level, numbered within that level. */
export function byLevel(policy: Policy, size: number, nt: number): Policy[] {
  let end = 0;
  return Array.from({ length: nt }, (_, k) => {
    const first = end;
    while (end < policy.length && policy[end] < (k + 1) * size) end++;
    return policy.subarray(first, end).map((node) => node - k * size);
  });
}

/** Makes u the value of a policy by block forward substitution. */
export function substitution(problem: Problem): (policy: Policy, u: Float64Array) => void {
  const [solve, size] = [levelSolver(problem), problem.payoff.length];
  return (policy, u) =>
    byLevel(policy, size, u.length / size).forEach((own, k) => {
      checkpoint();
      levelData(problem, u, k, row(u, k, size));
      solve(own, row(u, k, size));
    });
}

/** A policy iteration of its own at each level, from the level before. */
export function stepInTime(rule: Rule, problem: Problem): { u: Float64Array; converged: boolean; count: number } {
  const { payoff } = problem;
  const [size, solve] = [payoff.length, levelSolver(problem)];
  const [u, f, work] = [allocate(problem.f.length), allocate(size), policyWork(size)];
  let [converged, count] = [true, 0];
  for (let k = 0; k * size < u.length; k++) {
    checkpoint({ fraction: (k * size) / u.length });
    const level = row(u, k, size);
    level.set(k ? row(u, k - 1, size) : payoff);
    levelData(problem, u, k, f);
    const evaluate = (policy: Policy) => {
      level.set(f);
      solve(policy, level);
      return true;
    };
    const run = iteratePolicy(rule, { ...problem, f }, level, evaluate, work);
    converged &&= run.converged;
    count += run.residuals.length - 1;
  }
  return { u, converged, count };
}
