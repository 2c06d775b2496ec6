import { InputError } from "../../formats/errors";
import { roundedText } from "../../formats/numberText";
import type { LinearSystem } from "../../model/system";
import { row } from "../../numerics/dense/vector";
import { allocate } from "../../runtime/workspace";
import type { GridFunction } from "../../spacetime/evolution/gridFunction";
import { SingularStep, allAtOnce } from "../../spacetime/evolution/pencil";
import { windowOf } from "../../spacetime/evolution/window";
import { discretise, evolutionOf, largest, unscaled, type Discretisation } from "./discretisation";
import { linearSystem, type OwnSystem } from "./linearSystem";
import { mostWindows, newtonSystem, windowBounds } from "./newton";
import { isAllAtOnce, isVarying, type OwnParams } from "./parameters";

export const SINGULAR_STEP =
  "The matrix of a time step, M + τK or its like, is singular: an eigenvalue of (K, M) cancels the step, or K and M share a null vector. Change nt or finalTime, or check the matrices.";

/** Throws an `InputError` where time stepping does not reach the end. */
export function discretiseOrExplain(p: OwnParams): Discretisation {
  try {
    const problem = discretise(p);
    if (problem.reached < p.nt) throw new InputError(steppingFailure(problem));
    return problem;
  } catch (error) {
    throw error instanceof SingularStep ? new InputError(SINGULAR_STEP) : error;
  }
}

/** Why stepping ended early, and what to try. */
export function steppingFailure({ stepped, initial, reached, step }: Discretisation): string {
  const [before, last] = [reached - 1, reached].map((n) =>
    largest(n > 0 ? row(stepped, n - 1, initial.length) : initial),
  );
  const time = `t = ${roundedText((reached + 1) * step)}`;
  return last > 1.1 * before && last > 2 * largest(initial)
    ? `The solution appears to blow up near ${time}: it has reached ${roundedText(last)}, and Newton’s method finds no next step. End before that time, or raise nt to get closer to it.`
    : `Newton’s method fails in the time step to ${time}. Raise nt or shorten finalTime. If that does not help, the solution blows up there, or leaves the domain of a function such as sqrt or log.`;
}

/** Of a linear problem. For parareal and its kin, as for stepping, it is solved level by level. */
export function systemOf(p: OwnParams, problem: Discretisation): OwnSystem {
  const all = linearSystem(p, problem, allAtOnce(problem.pencil, problem.stencil, p.nt), problem.b);
  return isAllAtOnce(p) ? all : { ...all, method: { name: "direct", solve: () => problem.stepped } };
}

export function system(p: OwnParams): LinearSystem {
  if (!isVarying(p)) {
    const problem = discretiseOrExplain(p);
    return systemOf(p, { ...problem, b: unscaled(problem, problem.b), stepped: unscaled(problem, problem.stepped) });
  }
  const { problem } = evolutionOf(p);
  const [, end] = windowBounds(p.nt, Math.min(mostWindows(p.nt), Number(p.windows) || 1));
  const window = windowOf(problem, problem.rate as GridFunction, allocate(problem.b.length), 0, end);
  const residual = allocate(window.u.length);
  window.residual(residual);
  return newtonSystem(p, problem, window, residual);
}
