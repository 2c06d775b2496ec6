import type { Columns } from "../formats/columns";
import type { ComplexArray } from "../numerics/dense/complex";
import type { Profile } from "../runtime/profile";
import type { Progress } from "../runtime/workspace";
import type { Chart, Series } from "./chart";
import type { Film, Films } from "./film";
import type { AdvisedChart } from "./model";
import type { Params } from "./parameter";
import type { Field, Solution } from "./solution";
import type { Spectrum, SpectrumStats } from "./spectrum";
import type { LinearSystem, SpectrumOperator } from "./system";
import type { TrailPlan, Trails } from "./trails";

/** One computation, as plain data. `params` has been validated and holds no `auto`. */
export interface Job {
  model: string;
  /** `solve`, one of `SPECTRUM_TASKS`, `export`, the key of a chart or the name of a file. */
  task: string;
  /** Of a chart that has several. */
  view?: string;
  /** Where `analyse` takes σ_min. */
  points?: ComplexArray;
  params: Params;
  /** Of the task `trails`. */
  trail?: TrailPlan;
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
  operator: SpectrumOperator;
  /** What these are the eigenvalues of, in a word or two, where that is not P⁻¹A as applied. */
  theory?: string;
  stats: SpectrumStats;
  seconds: number;
}

/** A linear system with its entries written out. */
export interface ExportedSystem extends Pick<LinearSystem, "label" | "ordering" | "side"> {
  unknowns: number;
  /** Those of A, b, x, Pinv and P that exist. */
  variables: Record<string, Columns>;
  warnings: string[];
}

/** How far from normal the matrix is that a Krylov method iterates on. */
export interface Analysis {
  kind: "analysis";
  /** Which matrix it is, and on which mesh if not `exact`. */
  description: string;
  unknowns: number;
  exact: boolean;
  norm: number;
  condition: number;
  fieldOfValues: { minRe: number; maxRe: number; containsZero: boolean };
  points: ComplexArray;
  sigmaMin: Float64Array;
  /** A polygon round the field of values, and the eigenvalues, for the view `outlines`. */
  boundary?: ComplexArray;
  eigenvalues?: ComplexArray;
  warnings: string[];
  seconds: number;
}

/** Lines and points to lay over a figure. */
export interface Overlay extends Pick<Chart, "series" | "labels"> {
  kind: "overlay";
  caption: string;
  /** Whether it is of the solved size. */
  exact: boolean;
  /** Those of the matrix that it describes, for a figure that shows others. */
  eigenvalues?: Series;
}

export type Result =
  | Trails
  | Analysis
  | Overlay
  | { kind: "story"; films: Film[] }
  | SolveResult
  | SpectrumResult
  | ({ kind: "system" } & ExportedSystem)
  | { kind: "chart"; chart: AdvisedChart }
  | { kind: "file"; pieces: (string | Uint8Array)[]; warnings?: string[] };

/** The numbers of a result that published cases refer to. */
export function figuresOfMerit(result: Result): Record<string, number> {
  if (result.kind === "solve") return { converged: Number(result.converged), ...result.metrics };
  return result.kind === "spectrum" ? { ...result.stats } : {};
}

/** Progress as it leaves a worker. */
export interface Report extends Omit<Progress, "preview"> {
  films?: Films;
}
