import { solveSystem } from "../../analysis/solve";
import { isSolved, sampleField, uniformAxis, type Solution } from "../../model/solution";
import { norm, row } from "../../numerics/dense/vector";
import { dataFilms, distance, sourceFilms, sourceTable, type Reconstruction } from "../inverse/figures";
import { SOURCE_FILE } from "../inverse/parameters";
import { discretise } from "./blocks";
import { dataOf } from "./data";
import { conditionNumber } from "./operators";
import { METHODS, type FractionalSourceParams } from "./parameters";
import { lCurveChart } from "./spectrum";
import { system } from "./system";

export { spectrum } from "./spectrum";
export { system };
export const charts = { lCurve: lCurveChart };

function recover(p: FractionalSourceParams) {
  const problem = discretise(p);
  const { warnings, ...given } = dataOf(p, problem);
  const { x: y, run, outcome } = solveSystem(system(p, problem, given.data));
  const reconstruction: Reconstruction = {
    ...given,
    nx: p.nx,
    source: row(y, p.nt, p.nx),
    fitted: row(y, p.nt - 1, p.nx),
    colour: Object.keys(METHODS).indexOf(p.method),
  };
  return { problem, y, run, outcome, warnings, reconstruction };
}

export const files = {
  [SOURCE_FILE]: (p: FractionalSourceParams) => sourceTable(p.nx, recover(p).reconstruction.source),
};

export function solve(p: FractionalSourceParams): Solution {
  const { problem, y, run, outcome, warnings, reconstruction } = recover(p);
  const { data, truth, source, fitted } = reconstruction;
  const layout = {
    name: "State",
    label: "u",
    time: uniformAxis("t", 0, p.finalTime, p.nt),
    space: [uniformAxis("x", 0, Math.PI, p.nx + 1)],
  };
  return {
    ...outcome,
    warnings: [...warnings, ...outcome.warnings],
    metrics: {
      ...(run ? { iterations: run.iterations } : {}),
      converged: Number(isSolved(outcome.stop)),
      ...(truth ? { error: distance(source, truth.source) / norm(truth.source), dataNorm: norm(truth.data) } : {}),
      misfit: distance(fitted, data) / (norm(data) || 1),
      sourceNorm: norm(source),
      ...(p.condition === "yes"
        ? { conditionNumber: conditionNumber(problem, p.regularization, p.method === "block-triangular") }
        : {}),
      unknowns: y.length,
    },
    fields: () => [sampleField(layout, (s, i) => (s > 0 && i > 0 && i <= p.nx ? y[(s - 1) * p.nx + i - 1] : 0))],
    films: () => ({ solution: sourceFilms(reconstruction), data: dataFilms(reconstruction) }),
  };
}
