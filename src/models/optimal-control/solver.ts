import { minres } from "../../numerics/krylov/minres";
import { trueResidual } from "../../numerics/krylov/types";
import { linearOutcome, type Solution } from "../../model/solution";
import { fieldsOf, filmsOf, metricsOf, trajectoryOf } from "./outputs";
import { isPreconditioned, type ControlParams } from "./parameters";
import { preconditioner } from "./preconditioner";
import { problemOf } from "./problem";
import { schemeOf } from "./scheme";
import { rightSide, saddleOperator } from "./system";

export { spectrum } from "./spectrum";

const IN_OTHER_NORM = {
  label: "‖r‖ / ‖F‖ in the P^{−1}-norm",
  cause: "the preconditioner's norm, which weighs the equations differently",
  factor: 1000,
};

export function solve(p: ControlParams): Solution {
  const [problem, scheme] = [problemOf(p), schemeOf(p)];
  const [A, b] = [saddleOperator(problem.space, scheme), rightSide(p, problem, scheme)];
  const precondition = isPreconditioned(p) ? preconditioner(p, problem.space, scheme) : undefined;
  const testPreconditioned = isPreconditioned(p) && p.stopping === "preconditioned";
  const run = minres(A, b, { ...p, precondition, testPreconditioned });
  const trajectory = trajectoryOf(p, problem, run.x);
  // With a preconditioner, MINRES has recomputed the true residual at every step.
  const recomputed = precondition && !testPreconditioned ? run.residuals[run.iterations] : trueResidual(A, run.x, b);
  return {
    ...linearOutcome(run, p.tol, recomputed, testPreconditioned ? IN_OTHER_NORM : {}),
    metrics: {
      iterations: run.iterations,
      ...metricsOf(p, trajectory),
      residual: run.residuals[run.iterations],
      unknowns: b.length,
    },
    fields: () => fieldsOf(p, trajectory),
    films: () => filmsOf(p, trajectory),
  };
}
