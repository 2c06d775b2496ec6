import type { Solution } from "../../model/solution";
import { norm } from "../../numerics/dense/vector";
import { distance, sourceTable } from "../inverse/figures";
import { SOURCE_FILE } from "../inverse/parameters";
import { conditionChart } from "./condition";
import { solveByModes } from "./modal";
import type { SourceParams } from "./parameters";
import { filmsOf, temperatureField } from "./pictures";
import { discretise, resolvedRules, type Problem, type Recovered } from "./problem";
import { SOLVERS } from "./system";

export { spectrum } from "./spectrum";
export { system } from "./system";

/** A solver that is further than this from the modal formula has lost too many digits to say nothing of it. */
const TRUSTED = 1e-6;

function roundOffWarning(p: SourceParams, problem: Problem, source: Float64Array): string[] {
  if (p.solver === "modal") return [];
  const formula = solveByModes(p, problem).source;
  const gap = distance(source, formula) / (norm(formula) || 1);
  if (gap <= TRUSTED) return [];
  const cause =
    p.solver === "diagonalization" ? "the eigenvectors of B are ill conditioned" : "the matrix is ill conditioned";
  return [
    `Round-off has changed the source by ${gap.toExponential(0)} of its norm: ${cause}. The solver modal is free of that.`,
  ];
}

export const charts = { condition: conditionChart };

export const files = {
  [SOURCE_FILE]: (p: SourceParams) => sourceTable(p.nx, SOLVERS[p.solver](p, discretise(p)).source),
};

export function solve(p: SourceParams): Solution {
  const problem = discretise(p);
  const { weight, truth } = problem;
  const recovered: Recovered & { condition?: number } = SOLVERS[p.solver](p, problem);
  const { source, fitted, condition } = recovered;
  const error = truth && distance(source, truth.source);
  return {
    stop: "direct",
    warnings: problem.warnings,
    doubts: roundOffWarning(p, problem, source),
    metrics: {
      ...(truth && error !== undefined
        ? { error: weight * error, relativeError: error / norm(truth.source), dataNorm: weight * norm(truth.data) }
        : {}),
      misfit: weight * distance(fitted, problem.data),
      sourceNorm: weight * norm(source),
      noiseBoundUsed: problem.delta,
      regularizationUsed: problem.beta,
      ...(p.method === "pqbvm" ? { shiftUsed: problem.alpha } : {}),
      ...(condition === undefined ? {} : { eigenvectorCondition: condition }),
    },
    resolved: resolvedRules(p, problem),
    fields: () => [temperatureField(p, problem, source)],
    films: () => filmsOf(p, problem, recovered),
  };
}
