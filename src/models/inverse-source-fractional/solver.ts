import { gmres } from "../../numerics/krylov/gmres";
import { trueResidual } from "../../numerics/krylov/types";
import { allocate } from "../../runtime/workspace";
import { norm, row } from "../../numerics/dense/vector";
import { dataFilms, distance, sourceFilms, sourceTable, type Reconstruction } from "../inverse/figures";
import { SOURCE_FILE } from "../inverse/parameters";
import {
  PRECONDITIONED_RESIDUAL,
  isSolved,
  linearOutcome,
  sampleField,
  uniformAxis,
  type Solution,
} from "../../model/solution";
import { discretise } from "./blocks";
import { dataOf } from "./data";
import { conditionNumber, inverseOf, productWith } from "./operators";
import { METHODS, orderOf, type FractionalSourceParams } from "./parameters";
import { lCurveChart } from "./spectrum";

export { spectrum } from "./spectrum";
export const charts = { lCurve: lCurveChart };

/** The preconditioned residual is measured against ‖R⁻¹μ‖, which grows like 1/λ. */
const LEFT_DOUBT = {
  label: PRECONDITIONED_RESIDUAL,
  factor: 1e4,
  cause: "the small penalty, which inflates the preconditioned right side; lower tol",
};

/** Solves A y = (0, …, 0, μ). */
function recover(p: FractionalSourceParams) {
  const problem = discretise(p);
  const { warnings, ...given } = dataOf(p, problem);
  const system = { problem, lambda: p.regularization };
  const [A, z, y] = [productWith({ ...system, matrix: "A" }), allocate(orderOf(p)), allocate(orderOf(p))];
  z.set(given.data, p.nt * p.nx);

  const precondition = p.method === "block-triangular" ? inverseOf({ ...system, matrix: "P" }) : undefined;
  const run =
    p.method === "direct"
      ? undefined
      : gmres(A, z, { ...p, precondition, side: "left", reorthogonalise: true, into: y });
  if (!run) inverseOf({ ...system, matrix: "A" })(z, y);
  const outcome = linearOutcome(run, p.tol, trueResidual(A, y, z), precondition ? LEFT_DOUBT : {});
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
