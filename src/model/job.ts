import { currentWorkspace, inWorkspace, profiled, type Progress, type Workspace } from "../runtime/workspace";
import type { Profile } from "../runtime/profile";
import type { Films } from "./film";
import type { AdvisedChart, Solver } from "./model";
import type { Params } from "./parameter";
import { isSolved, type Field, type Solution } from "./solution";
import { spectrumStats, type Spectrum, type SpectrumStats } from "./spectrum";
import { InputError } from "./validation";

/** One computation, as plain data. `params` has been validated and holds no `auto`. */
export interface Job {
  model: string;
  /** `solve`, `spectrum`, the key of a chart or the name of a file. */
  task: string;
  params: Params;
  /** Also return the solution's fields and films. */
  fields?: boolean;
  /** At most this many threads. The default is all that there are. */
  threads?: number;
  /** In bytes, in place of the engine's own limit. */
  memoryLimit?: number;
}

export interface SolveResult extends Omit<Solution, "fields" | "films"> {
  kind: "solve";
  converged: boolean;
  /** Those of the warnings that contradict the verdict. A run with any is marked wherever it is shown. */
  doubts: string[];
  fields: Field[];
  films: Films;
  /** The wall time of assembly, the solve and the metrics. */
  seconds: number;
  profile: Profile;
  /** How many threads shared the work. */
  threads: number;
  /** Whether the SIMD kernels were at hand. */
  simd: boolean;
}

export interface SpectrumResult extends Spectrum {
  kind: "spectrum";
  stats: SpectrumStats;
  seconds: number;
}

export type Result =
  SolveResult | SpectrumResult | { kind: "chart"; chart: AdvisedChart } | { kind: "file"; pieces: string[] };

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

/** Runs a job on this thread. The result is plain data that outlives the workspace. */
export function runJob(solver: Solver, job: Job, workspace: Workspace): Result {
  return inWorkspace(workspace, (): Result => {
    if (job.task === "solve") return runSolve(solver, job);
    const { spectrum, charts, files } = solver;
    if (files?.[job.task]) return { kind: "file", pieces: files[job.task](job.params) };
    if (job.task === "spectrum" && spectrum) {
      const { value, seconds } = profiled(() => spectrum(job.params));
      const stats = spectrumStats(value.values);
      if (!Number.isFinite(stats.maxAbs)) throw new InputError(OVERFLOW);
      return { ...value, kind: "spectrum", stats, seconds };
    }
    if (!charts?.[job.task]) throw new InputError(`${job.model} has no ${job.task}.`);
    return { kind: "chart", chart: charts[job.task](job.params) };
  });
}

/** The numbers of a result that published cases refer to. */
export function figuresOfMerit(result: Result): Record<string, number> {
  if (result.kind === "solve") return { converged: Number(result.converged), ...result.metrics };
  return result.kind === "spectrum" ? { ...result.stats } : {};
}

/** Progress as it leaves a worker. */
export interface Report extends Omit<Progress, "preview"> {
  films?: Films;
}
