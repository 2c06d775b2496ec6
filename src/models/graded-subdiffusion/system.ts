import type { LinearSystem } from "../../model/system";
import { allocate, allocateFrom, withTemporaries } from "../../runtime/workspace";
import { expandSum } from "../../spacetime/separable";
import { defectInto, solvePart, type PartRun } from "./outer";
import { isSemilinear, levelSize, splitOf, type GradedParams } from "./parameters";
import { problemOf, type Problem } from "./problem";
import { coarseStart } from "./stepping";
import { partSystem, subsystemsOf, subtractGradedPast, type Subsystem } from "./subsystems";

export type Subsystems = ReturnType<typeof subsystemsOf>;

export function halves(p: GradedParams, x: Float64Array): Float64Array[] {
  const cut = splitOf(p).graded * levelSize(p);
  return [x.subarray(0, cut), x.subarray(cut)];
}

/** Yields each part with its unknowns and its right side. The graded one must be solved before the next is asked for. */
function* partsInTurn(p: GradedParams, problem: Problem, systems: Subsystems, u: Float64Array) {
  const c = isSemilinear(p) ? allocateFrom(u) : u;
  if (isSemilinear(p)) withTemporaries(() => coarseStart(p, problem.times, u));
  const [[u1, u2], [c1, c2]] = [halves(p, u), halves(p, c)];
  yield [systems.graded, u1, c1] as const;
  subtractGradedPast(p, problem.matrix, u1, c2);
  yield [systems.uniform, u2, c2] as const;
}

/** Turns the right side u into the solution: first the graded part, and then the uniform one. */
export const solveParts = (p: GradedParams, problem: Problem, systems: Subsystems, u: Float64Array): PartRun[] =>
  Array.from(partsInTurn(p, problem, systems, u), (part) => solvePart(p, ...part));

/** The part that `part` names. */
export function system(p: GradedParams): LinearSystem {
  const problem = problemOf(p);
  const parts = partsInTurn(p, problem, subsystemsOf(p, problem.matrix), expandSum(problem.rightSide));
  const next = () => parts.next().value as readonly [Subsystem, Float64Array, Float64Array];
  if (p.part === "uniform") solvePart(p, ...next());
  const [part, u, c] = next();
  if (!isSemilinear(p)) return partSystem(p, part, c);
  const defect = allocate(u.length);
  defectInto(p, part, u, c, defect);
  return partSystem(p, part, defect);
}
