import { equalBlocks, gridOrdering, preconditioned, type LinearSystem } from "../../model/system";
import { isPreconditioned, levelSize, type ControlParams } from "./parameters";
import { preconditioner } from "./preconditioner";
import { problemOf } from "./problem";
import { rightSide, saddleOperator } from "./saddle";
import { schemeOf } from "./scheme";

const IN_OTHER_NORM = {
  label: "‖r‖ / ‖F‖ in the P^{−1}-norm",
  cause: "the preconditioner's norm, which weighs the equations differently",
  factor: 1000,
};

export function system(p: ControlParams, problem = problemOf(p)): LinearSystem {
  const scheme = schemeOf(p);
  const testPreconditioned = isPreconditioned(p) && p.stopping === "preconditioned";
  return {
    label: "the symmetrised optimality system",
    ordering: `The ${scheme.levels} time levels of the state, and then those of the adjoint, in the paper's symmetrised variables: ${gridOrdering(2)}.`,
    blocks: equalBlocks(2 * scheme.levels, levelSize(p)),
    A: saddleOperator(problem.space, scheme),
    b: rightSide(p, problem, scheme),
    ...preconditioned("split", isPreconditioned(p) ? preconditioner(p, problem.space, scheme) : undefined),
    method: { name: "minres", tol: p.tol, maxIterations: p.maxIterations, testPreconditioned },
    doubt: testPreconditioned ? IN_OTHER_NORM : {},
  };
}
