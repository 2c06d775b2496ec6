// Which computation a job names.
import { InputError } from "../formats/errors";
import type { Job, Result, SolveResult, SpectrumResult } from "../model/job";
import type { Model, Solver } from "../model/model";
import type { Params } from "../model/parameter";
import { isSolved } from "../model/solution";
import { spectrumStats } from "../model/spectrum";
import type { LinearSystem } from "../model/system";
import { INSIGHT_TASKS, SPECTRUM_TASKS, SYSTEM_FILES, systemRefusal } from "../model/systemTasks";
import { currentWorkspace, inWorkspace, profiled, type Workspace } from "../runtime/workspace";
import { matrixPicture } from "./matrixPicture";
import { spectrumFor } from "./spectra";
import { exportSystem, systemFiles } from "./systemFiles";

const OVERFLOW = "Some numbers overflowed: these parameters are beyond the range of double precision.";

function runSolve(solver: Solver, job: Job): SolveResult {
  const { value, seconds, profile } = profiled(() => solver.solve(job.params));
  const overflowed = Object.values(value.metrics).some((metric) => !Number.isFinite(metric));
  const { doubts = [] } = value;
  return {
    ...value,
    kind: "solve",
    doubts,
    converged: isSolved(value.stop) && !overflowed,
    warnings: [...doubts, ...value.warnings, ...(overflowed ? [OVERFLOW] : [])],
    fields: (job.fields && value.fields?.()) || [],
    films: (job.fields && value.films?.()) || {},
    seconds,
    profile,
    threads: 1 + (currentWorkspace().team?.helpers.length ?? 0),
    simd: !!currentWorkspace().heap && !currentWorkspace().portable,
  };
}

function runSpectrum(model: Model, solver: Solver, { params, task }: Job): SpectrumResult {
  const { value, seconds } = profiled(() => spectrumFor(model, solver, params, task));
  const stats = spectrumStats(value.values);
  if (!Number.isFinite(stats.maxAbs)) throw new InputError(OVERFLOW);
  return { ...value, kind: "spectrum", stats, seconds };
}

function runOnSystem(model: Model, system: (params: Params) => LinearSystem, job: Job): Result | undefined {
  const { task, params } = job;
  if (model.figures[task]?.ofSystem) return { kind: "chart", chart: matrixPicture(model, system, params, job.view) };
  const isLinear = !model.system?.nonlinear?.(params);
  if (task === "export") return { kind: "system", ...exportSystem(system(params), isLinear) };
  if (!SYSTEM_FILES.includes(task)) return undefined;
  const exported = exportSystem(system(params), isLinear, /^(\w+)\.mtx$/.exec(task)?.[1]);
  return { kind: "file", pieces: [...systemFiles(model.id, exported)[task]()], warnings: exported.warnings };
}

const sizedBy = (model: Model, { unknowns }: Solver): Model =>
  unknowns && model.system ? { ...model, system: { ...model.system, unknowns } } : model;

/** Runs a job on this thread. The result is plain data that outlives the workspace. */
export function runJob(declared: Model, solver: Solver, job: Job, workspace: Workspace): Result {
  const { task, params } = job;
  const model = sizedBy(declared, solver);
  return inWorkspace(workspace, (): Result => {
    const impossible = systemRefusal(model, params, task);
    if (impossible) throw new InputError(impossible);
    if (task === "solve") return runSolve(solver, job);
    if (SPECTRUM_TASKS.includes(task)) return runSpectrum(model, solver, job);
    if (INSIGHT_TASKS.includes(task) && solver.insight) return solver.insight(job);
    const { system, charts, files } = solver;
    if (files?.[task]) return { kind: "file", pieces: files[task](params) };
    if (charts?.[task]) return { kind: "chart", chart: charts[task](params, job.view) };
    const result = system && runOnSystem(model, system, job);
    if (result) return result;
    throw new InputError(`${job.model} has no ${task}.`);
  });
}

/** A model's solver, with what this task needs besides. Few runs look into the system, so that part loads on demand. */
export async function loadSolver(model: Model, task: string): Promise<Solver> {
  const solver = await model.solver();
  if (!INSIGHT_TASKS.includes(task)) return solver;
  const { runInsight } = await import("./insight/jobs");
  return { ...solver, insight: (job) => runInsight(sizedBy(model, solver), solver, job) };
}
