import { linearOutcome, scalingDoubts } from "../../analysis/outcome";
import { gridField } from "../../model/gridField";
import { uniformAxis, type Field, type Solution } from "../../model/solution";
import { extent, norm, row, tabulate } from "../../numerics/dense/vector";
import { allocate, withTemporaries } from "../../runtime/workspace";
import { expandSum, levelErrors } from "../../spacetime/separable";
import { iterationsOf, joinedHistory, partFilms } from "./convergence";
import { defectInto, type PartRun } from "./outer";
import { isSemilinear, levelSize, splitOf, type GradedParams } from "./parameters";
import { domainOf, problemOf, sideLength, type Problem } from "./problem";
import { stepInTime } from "./stepping";
import { subsystemsOf, subtractGradedPast } from "./subsystems";
import { halves, solveParts, type Subsystems } from "./system";

export { charts } from "./charts";
export { spectrum } from "./spectrum";
export { system } from "./system";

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

/** The right side is built anew, so that the solve need not keep a copy of it. */
function residualOf(p: GradedParams, problem: Problem, systems: Subsystems, u: Float64Array) {
  const [c, defect] = [expandSum(problem.rightSide), allocate(u.length)];
  const [scale, [u1, u2], [c1, c2], [r1, r2]] = [norm(c), halves(p, u), halves(p, c), halves(p, defect)];
  subtractGradedPast(p, problem.matrix, u1, c2);
  defectInto(p, systems.graded, u1, c1, r1);
  defectInto(p, systems.uniform, u2, c2, r2);
  const stepScales = tabulate(p.nt, (k) => problem.matrix[k * p.nt + k]);
  const goal = isSemilinear(p) ? 100 * p.outerTol : p.tol;
  return { residual: norm(defect) / scale, unevenness: scalingDoubts(defect, c, stepScales, goal) };
}

export function solve(p: GradedParams): Solution {
  const [problem, size] = [problemOf(p), levelSize(p)];
  const [u, systems] = [expandSum(problem.rightSide), subsystemsOf(p, problem.matrix)];
  const stepped = p.method === "sequential" ? stepInTime(p, problem, u) : undefined;
  const parts = stepped ? [] : withTemporaries(() => solveParts(p, problem, systems, u));
  const { residual, unevenness } = residualOf(p, problem, systems, u);
  const outcome: Solution = stepped
    ? {
        ...linearOutcome(undefined, p.tol, residual),
        ...(isSemilinear(p)
          ? { stop: stepped.stop, metrics: { outerPerStep: stepped.passes / p.nt } }
          : { metrics: {} }),
      }
    : iterativeOutcome(p, parts, residual);
  if (outcome.stop === "converged" && !stepped && !outcome.doubts?.length) outcome.doubts = unevenness;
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
