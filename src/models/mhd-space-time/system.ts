import { restricted, selection, type Coordinates } from "../../analysis/coordinates";
import { SingularPreconditioner } from "../../analysis/solve";
import { byLevels, type LinearSystem } from "../../model/system";
import { copy, row } from "../../numerics/dense/vector";
import { allocate, allocateFrom } from "../../runtime/workspace";
import { levelsOf, type Discretisation } from "./discretisation";
import { jacobian, linearise, residual } from "./equations";
import { initialStates, newtonSystem, problemOf, stepInTime } from "./newton";
import type { MhdParams } from "./parameters";

/** The solution does not depend on the method, so it is found by the most robust one. */
export const ROBUST = {
  pressureScaling: "consistent",
  tol: 1e-3,
  maxIterations: 300,
  newtonTol: 1e-10,
  maxNewton: 20,
} as const;

/**
 * A constant pressure is a null vector of J, and the continuity equations add up to zero. So each level leaves out its
 * last pressure node, which is held at zero, and that node's equation, along with the prescribed potentials.
 */
function withoutNullSpace(d: Discretisation, whole: LinearSystem): LinearSystem {
  const { u, j, p, a } = d.sizes;
  const levels = whole.blocks.length;
  const isKept = (place: number) => place !== u + j + p - 1 && place < u + j + p + a;
  const kept = selection(Int32Array.from(whole.b.keys()).filter((index) => isKept(index % d.stride)));
  const shifted = allocate(whole.b.length);
  const unknowns: Coordinates = {
    expand: kept.expand,
    restrict(long, x) {
      copy(long, shifted);
      for (const level of levelsOf(d, shifted)) level.p.forEach((value, i) => (level.p[i] = value - level.p[p - 1]));
      kept.restrict(shifted, x);
    },
  };
  const equations: Coordinates = {
    expand(r, long) {
      kept.expand(r, long);
      for (const level of levelsOf(d, long)) level.p[p - 1] = -level.p.reduce((sum, value) => sum + value);
    },
    restrict: kept.restrict,
  };
  const fields = `${u} of the velocity (P3), ${j} of the current (P1), ${p - 1} of the pressure (P2, with its last node held at zero) and ${a} of the potential (P1)`;
  const { blocks, ordering } = byLevels(levels, u + j + p - 1 + a, `the finite element coefficients, ${fields}`);
  return { ...restricted(whole, blocks, unknowns, equations), ordering };
}

/** The first Newton step, or the one at the solution x, which is written for the next iterate: its right side is Jx. */
export function system(p: MhdParams): LinearSystem {
  const problem = problemOf(p);
  const { d } = problem;
  const states = initialStates(problem, p.nt);
  const x = states.subarray(d.stride);
  const atSolution = p.linearization === "solution";
  if (atSolution) stepInTime({ ...problem, p: { ...p, ...ROBUST } }, states);
  const r = allocate(x.length);
  if (atSolution) {
    const free = allocateFrom(x);
    for (const { withTop } of levelsOf(d, free)) withTop.fill(0, d.sizes.a);
    jacobian(d, linearise(d, x))(free, r);
  } else residual(d, states, r);
  const whole = newtonSystem(problem, atSolution ? x : row(x, 0, d.stride), r);
  if (!whole) throw new SingularPreconditioner("A block of the preconditioner is singular.");
  return {
    ...withoutNullSpace(d, whole),
    label: atSolution ? "the Newton step at the solution" : "the first Newton step",
  };
}
