import { solveSystem, unlessSingular } from "../../analysis/solve";
import { dirichletFields, uniformAxis, type Solution } from "../../model/solution";
import { extent } from "../../numerics/dense/vector";
import { levelErrors } from "../../spacetime/separable";
import { usesSplitting, type BvmParams } from "./parameters";
import { assemble } from "./problem";
import { boundChart, psi } from "./spectrum";
import { system } from "./system";

export { spectrum } from "./spectrum";
export { system };
export const charts = { bound: boundChart };

export const solve = (p: BvmParams): Solution => unlessSingular({ converged: 0 }, () => solveRegular(p));

function solveRegular(p: BvmParams): Solution {
  const problem = assemble(p);
  const { exact, initial } = problem;
  const { x, run, outcome } = solveSystem(system(p, problem));
  return {
    ...outcome,
    metrics: {
      iterations: run?.iterations ?? 0,
      converged: Number(outcome.stop === "converged"),
      error: extent(levelErrors(x, exact).max)[1],
      residual: outcome.trueResidual,
      ...(usesSplitting(p) ? { theta: p.theta, psi: psi(p) } : {}),
    },
    fields: () =>
      dirichletFields(uniformAxis("t", 0, p.finalTime, p.nt), [uniformAxis("x", 0, 1, p.nx)], x, exact, initial),
  };
}
