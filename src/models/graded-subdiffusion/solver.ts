import { allocate, withTemporaries } from "../../numerics/runtime/workspace";
import { copy, extent, norm, row } from "../../numerics/vector";
import { expandSum, levelErrors } from "../../spacetime/separable";
import { gridField } from "../core/gridField";
import { linearOutcome, uniformAxis, type Field, type Solution } from "../core/solution";
import { iterationsOf, joinedHistory, partFilms } from "./convergence";
import { defectInto, solvePart, type PartRun } from "./outer";
import { isSemilinear, levelSize, splitOf, type GradedParams } from "./parameters";
import { domainOf, problemOf, sideLength, type Problem } from "./problem";
import { coarseStart, stepInTime } from "./stepping";
import { subsystemsOf, subtractGradedPast } from "./subsystems";

export { charts } from "./charts";
export { spectrum } from "./spectrum";

function fieldsOf(p: GradedParams, { times, initial, exact }: Problem, u: Float64Array): Field[] {
  const [size, space] = [levelSize(p), ["x", "y"].map((label) => uniformAxis(label, ...domainOf(p), p.nx))];
  const layout = { time: { label: "t", values: times }, space };
  const value = (k: number, i: number) => (k ? u[(k - 1) * size + i] : initial[i]);
  const solution = gridField({ ...layout, name: "Solution", label: "u" }, value);
  if (!exact) return [solution];
  const error = (k: number, i: number) => (k ? Math.abs(value(k, i) - exact.amplitudes[k - 1] * initial[i]) : 0);
  return [solution, gridField({ ...layout, name: "Error", label: "|error|" }, error)];
}

function iterativeOutcome(p: GradedParams, parts: PartRun[], residual: number): Solution {
  const [graded, uniform] = parts;
  const stop = graded.stop === "converged" ? uniform.stop : graded.stop;
  const goal = isSemilinear(p) ? 100 * p.outerTol : p.tol;
  return {
    ...linearOutcome({ ...uniform.solves[0], stop }, goal, residual),
    history: joinedHistory(p, parts),
    metrics: {
      iterationsGraded: iterationsOf(graded) / graded.solves.length,
      iterationsUniform: iterationsOf(uniform) / uniform.solves.length,
      iterations: iterationsOf(graded) + iterationsOf(uniform),
      ...(isSemilinear(p) && { outerGraded: graded.solves.length, outerUniform: uniform.solves.length }),
    },
    films: () => ({ parts: partFilms(p, parts) }),
  };
}

export function solve(p: GradedParams): Solution {
  const [problem, size] = [problemOf(p), levelSize(p)];
  const [c, u, systems] = [expandSum(problem.rightSide), allocate(p.nt * size), subsystemsOf(p, problem.matrix)];
  const [scale, cut] = [norm(c), splitOf(p).graded * size];
  const halves = (x: Float64Array) => [x.subarray(0, cut), x.subarray(cut)];
  const [[u1, u2], [c1, c2]] = [halves(u), halves(c)];

  const parts: PartRun[] = [];
  if (p.method === "sequential") copy(c, u);
  else if (isSemilinear(p)) withTemporaries(() => coarseStart(p, problem.times, u));
  const stepped = p.method === "sequential" ? stepInTime(p, problem, u) : undefined;
  if (!stepped) parts.push(solvePart(p, systems.graded, u1, c1));
  subtractGradedPast(p, problem.matrix, u1, c2);
  if (!stepped) parts.push(solvePart(p, systems.uniform, u2, c2));

  const defect = allocate(u.length);
  defectInto(p, systems.graded, u1, c1, halves(defect)[0]);
  defectInto(p, systems.uniform, u2, c2, halves(defect)[1]);
  const residual = norm(defect) / scale;
  const outcome: Solution = stepped
    ? {
        ...linearOutcome(undefined, p.tol, residual),
        ...(isSemilinear(p)
          ? { stop: stepped.stop, metrics: { outerPerStep: stepped.passes / p.nt } }
          : { metrics: {} }),
      }
    : iterativeOutcome(p, parts, residual);
  return {
    ...outcome,
    metrics: {
      ...outcome.metrics,
      ...(problem.exact && { error: extent(levelErrors(u, problem.exact).max)[1] }),
      residual,
      solutionNorm: (sideLength(p) / p.nx) * norm(row(u, p.nt - 1, size)),
      gradedSteps: splitOf(p).graded,
    },
    fields: () => fieldsOf(p, problem, u),
  };
}
