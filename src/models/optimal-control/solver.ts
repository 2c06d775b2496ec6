import { solveSystem } from "../../analysis/solve";
import type { Solution } from "../../model/solution";
import type { KrylovResult } from "../../numerics/krylov/types";
import { fieldsOf, filmsOf, metricsOf, trajectoryOf } from "./outputs";
import type { ControlParams } from "./parameters";
import { problemOf } from "./problem";
import { system } from "./system";

export { spectrum } from "./spectrum";
export { system };

export function solve(p: ControlParams): Solution {
  const problem = problemOf(p);
  const { x, run: solved, outcome } = solveSystem(system(p, problem));
  const run = solved as KrylovResult;
  const trajectory = trajectoryOf(p, problem, x);
  return {
    ...outcome,
    metrics: {
      iterations: run.iterations,
      ...metricsOf(p, trajectory),
      residual: run.residuals[run.iterations],
      unknowns: x.length,
    },
    fields: () => fieldsOf(p, trajectory),
    films: () => filmsOf(p, trajectory),
  };
}
