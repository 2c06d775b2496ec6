import { linearOutcome } from "../../analysis/outcome";
import { SingularPreconditioner, solveSystem, type Solved } from "../../analysis/solve";
import { roundedText } from "../../formats/numberText";
import { isSolved, type Solution, type Stop } from "../../model/solution";
import type { LinearSystem } from "../../model/system";
import { norm, row } from "../../numerics/dense/vector";
import { trueResidual } from "../../numerics/krylov/types";
import { SingularStep } from "./allAtOnce";
import { discretise, largest, unscaled, type Discretisation } from "./discretisation";
import { exactAtEnd, fieldsOf } from "./fields";
import { isTyped, levelSize, type OwnParams } from "./parameters";
import { parareal } from "./parareal";
import { SINGULAR_SHIFT, SINGULAR_STEP, systemOf } from "./system";
import { inputWarnings, problemWarnings } from "./warnings";

/** Past this, squares overflow. */
const HUGE = 1e150;
/** A method that is farther than this from stepping owes the reader a reason. */
const SUSPECT = 1e-6;
/** Likewise, however loose the tolerance. */
const FAR_OFF = 0.01;

export function distance(u: Float64Array, v: Float64Array): number {
  let most = 0;
  for (let i = 0; i < u.length; i++) most = Math.max(most, Math.abs(u[i] - v[i]));
  return most;
}

const signAdvice = (p: OwnParams) =>
  isTyped(p)
    ? "Check the signs of the coefficients"
    : "If the file holds A in u′ = Au, set stiffnessSign to minus; or else check the matrices";

function solveByParareal(p: OwnParams, problem: Discretisation, { A, b }: LinearSystem): Solved {
  const run = parareal(p, problem);
  return { x: run.x, run, outcome: linearOutcome(run, p.tol, trueResidual(A, run.x, b)) };
}

function solveStable(p: OwnParams): Solution {
  const [problem, size] = [discretise(p), levelSize(p)];
  const { stepped, initial, b } = problem;
  const peak = largest(stepped);
  if (!(peak < HUGE))
    return failure(
      p,
      "diverged",
      `The problem is unstable: even with time stepping, its solution overflows. ${signAdvice(p)}, or shorten finalTime.`,
    );
  const system = systemOf(p, problem);
  const { x: u, run, outcome } = p.method === "parareal" ? solveByParareal(p, problem, system) : solveSystem(system);
  if (!(largest(u) < HUGE))
    return failure(p, "diverged", system.isNearlySingular() ? SINGULAR_SHIFT : "The iterates overflowed.");

  const residual = outcome.trueResidual;
  const [last, gap, growth] = [row(u, p.nt - 1, size), distance(u, stepped) / (peak || 1), peak / (largest(b) || 1)];
  const isOff = gap > Math.min(FAR_OFF, Math.max(SUSPECT, 1000 * p.tol));
  const failed = isOff || !isSolved(outcome.stop) || outcome.doubts.length > 0;
  if (failed && system.isNearlySingular())
    return { ...failure(p, "singular", SINGULAR_SHIFT), history: outcome.history };
  if (isOff && isSolved(outcome.stop) && outcome.doubts.length === 0) {
    outcome.doubts.push(
      `The residual meets the tolerance, but the answer is ${gap.toExponential(1)} of its size away from time stepping’s. Lower tol.`,
    );
  }
  const warnings = problemWarnings(p, problem);
  const lastStepped = row(stepped, p.nt - 1, size);
  if (!failed && distance(last, lastStepped) > FAR_OFF * largest(lastStepped)) {
    warnings.push(
      `The final state has decayed below what the tolerance resolves: time stepping gives it a norm of ${roundedText(problem.unit * norm(lastStepped))}.`,
    );
  }
  // A steady source alone makes a solution grow like nt, and in a wave like nt².
  if (growth > (failed ? 2 : 1e4) * p.nt ** (p.scheme === "leapfrog" ? 2 : 1)) {
    const remedy =
      failed && p.method === "alpha-circulant" ? " The α-circulant method then needs an α below its inverse." : "";
    warnings.push(
      `The problem is unstable: its solution grows by a factor of ${roundedText(growth, 2)}.${remedy} ${signAdvice(p)}.`,
    );
  }
  return {
    ...outcome,
    warnings,
    metrics: {
      iterations: run?.iterations ?? 0,
      distance: gap,
      ...(isTyped(p) && p.exact && { error: distance(unscaled(problem, last), exactAtEnd(p)) }),
      finalNorm: problem.unit * norm(last),
      residual,
      unknowns: p.nt * size,
    },
    fields: () => fieldsOf(p, unscaled(problem, initial), unscaled(problem, u)),
  };
}

const failure = (p: OwnParams, stop: Stop, reason: string): Solution => ({
  stop,
  metrics: { unknowns: p.nt * levelSize(p) },
  warnings: [reason],
});

export function solve(p: OwnParams): Solution {
  try {
    const solution = solveStable(p);
    return { ...solution, warnings: [...inputWarnings(p, "solve"), ...solution.warnings] };
  } catch (error) {
    if (error instanceof SingularStep) return failure(p, "breakdown", SINGULAR_STEP);
    if (error instanceof SingularPreconditioner) return failure(p, "singular", error.message);
    throw error;
  }
}
