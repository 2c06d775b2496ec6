import { gmres } from "../../numerics/krylov/gmres";
import { normalCg } from "../../numerics/krylov/normalCg";
import { trueResidual, type KrylovResult } from "../../numerics/krylov/types";
import { allocate, withTemporaries } from "../../runtime/workspace";
import { copy } from "../../numerics/dense/vector";
import { expandSum, largestGap, valueOfSum } from "../../spacetime/separable";
import { gridField } from "../../model/gridField";
import { RELATIVE_RESIDUAL, linearOutcome, uniformAxis, type Field, type Solution } from "../../model/solution";
import { invertApproximately, stepInTime } from "./baselines";
import { lowestMode } from "./oneMode";
import { systemOperator, twoSidedSystem } from "./operators";
import { contrastOf, dimensionOf, levelSize, type TwoSidedParams } from "./parameters";
import { problemOf, sideLength, type Problem } from "./problem";

export { spectrum } from "./spectrum";

type Run = Omit<KrylovResult, "x">;

/** Turns the right side u into the solution. */
function solveInPlace(p: TwoSidedParams, u: Float64Array): Run | undefined {
  if (p.method === "sequential") return void stepInTime(p, u);
  if (p.method === "approximate-inversion") return void invertApproximately(p, u);
  const { left, right, K, transposedK } =
    p.method === "none"
      ? { left: copy, right: copy, K: systemOperator(p), transposedK: systemOperator(p, true) }
      : twoSidedSystem(p);
  left(u, u);
  if (p.method === "direct") return void right(u, u);
  const { x, ...run } = p.solver === "gmres" ? gmres(K, u, p) : normalCg(K, transposedK, u, p);
  right(x, u);
  return run;
}

/** @param value The solution at level k = 0 … N − 1, which is time t_(k+1), and at a point. */
function fieldsOf(
  p: TwoSidedParams,
  { exact, initial }: Problem,
  value: (k: number, point: number) => number,
): Field[] {
  const [m, time] = [p.nx, uniformAxis("t", 0, p.finalTime, p.nt)];
  const space = ["x", "y", "z"].slice(0, dimensionOf(p)).map((label) => uniformAxis(label, 0, sideLength(p), m + 1));
  const reversed = (i: number) => (i % m) * m * m + (Math.floor(i / m) % m) * m + Math.floor(i / (m * m));
  const solution = gridField({ name: "Solution", label: "u", time, space }, (k, point) =>
    k ? value(k - 1, space.length === 3 ? reversed(point) : point) : (initial?.[point] ?? 0),
  );
  if (!exact) return [solution];
  const error = gridField({ name: "Error", label: "|error|", time, space }, (k, point) =>
    k ? Math.abs(value(k - 1, point) - valueOfSum(exact, k - 1, point)) : 0,
  );
  return [solution, error];
}

function solveOneMode(p: TwoSidedParams, problem: Problem): Solution {
  const [{ shape, amplitudes: exact }, polynomial] = problem.exact ?? [];
  const { amplitudes, residual } = lowestMode(p, problem.rightSide[0].amplitudes);
  const peak = shape.reduce((largest, value) => Math.max(largest, value));
  const error = peak * largestGap(amplitudes, [{ amplitudes: exact, shape: Float64Array.of(1) }]);
  const terms = [{ shape, amplitudes }, polynomial];
  return {
    ...linearOutcome(undefined, p.tol, residual),
    metrics: { error, residual, unknowns: p.nt },
    fields: () => fieldsOf(p, problem, (k, point) => valueOfSum(terms, k, point)),
  };
}

function outcomeOf(p: TwoSidedParams, run: Run | undefined, residual: number) {
  const twoSided = p.method === "two-sided";
  const label =
    p.solver === "normal-cg" ? "normal equations’ residual" : twoSided ? "relative residual" : RELATIVE_RESIDUAL;
  const cause = "that the stopping test sees a weighted residual, and not b − Au itself; lower tol";
  const weighted = (twoSided || p.solver === "normal-cg") && p.tol > 1e-12;
  const outcome: Omit<Solution, "metrics"> & { doubts: string[] } = linearOutcome(run, p.tol, residual, {
    label,
    ...(weighted && { cause, factor: 1000 }),
  });
  if (outcome.history && twoSided && p.solver === "normal-cg") {
    // The error contracts by (r − 1)/(r + 1) a step in the energy norm, which is within r of the residual's.
    const r = contrastOf(p);
    const at = Math.max(1, Math.ceil(Math.log(p.tol / (2 * r)) / Math.log1p(-2 / (r + 1))));
    if (at < 10 * outcome.history.values.length) outcome.history.marks = [{ name: "bound from Corollary 5", at }];
  }
  if (p.method === "approximate-inversion" && residual > 1e-6) {
    const reason =
      residual > 10 * p.alpha
        ? "round-off in the α-scaling, which grows like 1/α; raise α"
        : "the corner of the α-circulant, which no iteration corrects; lower α";
    outcome.doubts.push(`The true residual is ${residual.toExponential(1)}. The cause is ${reason}.`);
  }
  return outcome;
}

export function solve(p: TwoSidedParams): Solution {
  const problem = problemOf(p);
  if (p.method === "one-mode") return solveOneMode(p, problem);
  const [u, size] = [expandSum(problem.rightSide), levelSize(p)];
  const run = withTemporaries(() => solveInPlace(p, u));
  const residual = trueResidual(systemOperator(p), u, expandSum(problem.rightSide), allocate(u.length));
  return {
    ...outcomeOf(p, run, residual),
    metrics: {
      ...(run && { iterations: run.iterations }),
      ...(problem.exact && { error: largestGap(u, problem.exact) }),
      residual,
      solutionMax: largestGap(u, [{ amplitudes: new Float64Array(p.nt), shape: new Float64Array(size) }]),
      unknowns: u.length,
    },
    fields: () => fieldsOf(p, problem, (k, point) => u[k * size + point]),
  };
}
