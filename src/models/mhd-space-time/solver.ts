import { streamFilms } from "../../model/film";
import type { Solution } from "../../model/solution";
import { norm } from "../../numerics/dense/vector";
import { checkpoint, withTemporaries } from "../../runtime/workspace";
import { diagnostics } from "./diagnostics";
import { allocateLevels, levelsOf } from "./discretisation";
import { residual } from "./equations";
import { fields } from "./grids";
import {
  initialStates,
  levelTolerance,
  newtonGmres,
  problemOf,
  stepInTime,
  type NewtonRun,
  type Problem,
} from "./newton";
import type { MhdParams } from "./parameters";
import { films } from "./pictures";

export { spectrum } from "./spectrum";
export { system } from "./system";

const RESIDUAL_LABEL = "‖R‖";

const iterationsOf = (run: NewtonRun) => run.residuals.length - 1;
const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

/** For time stepping, these are means over the levels that took a step. */
function countsOf(runs: NewtonRun[]) {
  const active = runs.filter((run) => run.steps > 0).length || 1;
  const [steps, iterations] = [sum(runs.map((run) => run.steps)), sum(runs.map(iterationsOf))];
  return {
    iterations: iterations / (steps || 1),
    newtonIterations: steps / active,
    totalIterations: iterations / active,
  };
}

function solveAllAtOnce(problem: Problem, states: Float64Array): NewtonRun[] {
  const { p, d } = problem;
  const report = ({ steps, residuals }: NewtonRun) => {
    const fraction = Math.log(residuals[residuals.length - 1] / residuals[0]) / Math.log(p.newtonTol / residuals[0]);
    const measure = { label: RESIDUAL_LABEL, tolerance: p.newtonTol };
    const progress = { stage: `Newton step ${steps + 1}`, fraction: Math.max(0, fraction), residuals, measure };
    streamFilms(progress, () => films(p, d, levelsOf(d, states)));
  };
  return [newtonGmres(problem, states, p.newtonTol, report)];
}

const steppingProgress = (p: MhdParams, level: number) => ({
  stage: `time level ${level} of ${p.nt}`,
  fraction: (level - 1) / p.nt,
});

function solveInTurn(problem: Problem, states: Float64Array): NewtonRun[] {
  const { p, d } = problem;
  return stepInTime(problem, states, (level) =>
    streamFilms(steppingProgress(p, level), () => films(p, d, levelsOf(d, states).slice(0, level))),
  );
}

function ratios(problem: Problem, runs: NewtonRun[]) {
  const { p } = problem;
  const report = (level: number) => checkpoint(steppingProgress(p, level));
  const stepped =
    p.method === "sequential" ? runs : withTemporaries(() => stepInTime(problem, initialStates(problem, p.nt), report));
  const [ours, theirs] = [countsOf(runs), countsOf(stepped)];
  if (theirs.newtonIterations === 0) return undefined;
  return {
    newtonRatio: ours.newtonIterations / theirs.newtonIterations,
    gmresRatio: ours.totalIterations / theirs.totalIterations,
  };
}

function warningsOf(p: MhdParams, runs: NewtonRun[]): string[] {
  const failed = runs.findIndex((run) => run.stop !== "converged");
  if (failed < 0) return [];
  const warnings = [];
  if (runs.length > 1) warnings.push(`Time level ${failed + 1} of ${p.nt} is the first that missed its tolerance.`);
  if (runs[failed].shortfalls > 0 && p.method !== "none") {
    const remedy =
      p.pressureScaling === "published" && p.finalTime < p.nt
        ? "Try the consistent pressure scaling"
        : "Try shorter time steps";
    warnings.push(`GMRES fell short in ${runs[failed].shortfalls} Newton steps. ${remedy}, or raise its limit.`);
  }
  return warnings;
}

export function solve(p: MhdParams): Solution {
  const problem = problemOf(p);
  const [{ d }, stepping, states] = [problem, p.method === "sequential", initialStates(problem, p.nt)];
  const runs = (stepping ? solveInTurn : solveAllAtOnce)(problem, states);
  const failed = runs.find((run) => run.stop !== "converged");
  const shown = failed ?? runs.reduce((slowest, run) => (iterationsOf(run) > iterationsOf(slowest) ? run : slowest));
  const r = allocateLevels(d, p.nt);
  residual(d, states, r);
  const levels = levelsOf(d, states);
  const physics = diagnostics(p, d, levels);
  return {
    stop: shown.stop,
    metrics: {
      ...countsOf(runs),
      ...(p.baseline === "sequential" && ratios(problem, runs)),
      ...(!stepping && { initialResidual: shown.residuals[0] }),
      residual: norm(r),
      ...physics[p.nt],
      peakKineticEnergy: physics.reduce((peak, level) => Math.max(peak, level.kineticEnergy), 0),
    },
    history: {
      label: RESIDUAL_LABEL,
      values: shown.residuals,
      first: 0,
      stride: 1,
      tolerance: stepping ? levelTolerance(p) : p.newtonTol,
      unit: stepping ? "GMRES step of the slowest level" : "GMRES step",
    },
    trueResidual: shown.residuals.at(-1),
    warnings: warningsOf(p, runs),
    fields: () => fields(d, levels),
    films: () => films(p, d, levels),
  };
}
