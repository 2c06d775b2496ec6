import { tabulate } from "../numerics/dense/vector";
import type { StopReason } from "../numerics/krylov/types";
import type { Separable } from "../spacetime/separable";
import type { Films } from "./film";
import type { Params } from "./parameter";

export interface Coordinate {
  label: string;
  values: Float64Array;
}

/** A quantity over time and up to three space axes. `values` is indexed [time, first axis, …, last axis]. */
export interface Field {
  /** A word for the switch between fields, such as "Solution" or "Error". */
  name: string;
  /** Its symbol on an axis. */
  label: string;
  time: Coordinate;
  space: Coordinate[];
  /** A place to point out on its surface. In one dimension, y is a time. */
  mark?: { name: string; x: number; y: number };
  values: Float64Array;
}

export interface History {
  /** What is measured, for the axis. */
  label: string;
  values: number[];
  /** The count at the first entry, and between two entries. */
  first: number;
  stride: number;
  tolerance: number;
  /** What is counted, where that is not "iteration". */
  unit?: string;
  /** Counts worth a vertical line, such as a theorem's bound. */
  marks?: { name: string; at: number }[];
}

export type Stop = StopReason | "direct" | "singular";

/** What `solve` returns. Not converging is a result like any other. */
export interface Solution {
  stop: Stop;
  metrics: Record<string, number>;
  history?: History;
  /** ‖b − Ax‖/‖b‖, recomputed from the answer. */
  trueResidual?: number;
  /** The values of those parameters whose `auto` only the run could resolve. */
  resolved?: Params;
  /** What the reader should know before trusting the numbers. */
  warnings: string[];
  /** Independent measures that contradict `stop`. The result lists them first among its warnings. */
  doubts?: string[];
  /** What a script printed. */
  printed?: string;
  /** Called only when there is something to draw them, and before the workspace is freed. */
  fields?(): Field[];
  /** Likewise. */
  films?(): Films;
}

export const STOP_TEXT: Record<Stop, string> = {
  converged: "converged",
  direct: "solved directly",
  "iteration-limit": "stopped at the iteration limit",
  stagnation: "stagnated: further iterations gain nothing",
  diverged: "diverged",
  breakdown: "broke down: the system is singular to working precision",
  "memory-limit": "stopped at the memory limit, with no room for another basis vector",
  singular: "the preconditioner is singular",
};

export const isSolved = (stop: Stop): boolean => stop === "converged" || stop === "direct";

export const RELATIVE_RESIDUAL = "‖F − AU‖ / ‖F‖";
export const PRECONDITIONED_RESIDUAL = "‖P^{−1}r‖ / ‖P^{−1}F‖";

/** A residual of exactly zero has no logarithm; this is less than any other. */
export const logResidual = (residual: number): number => Math.log10(Math.max(residual, Number.MIN_VALUE));

/** Equally spaced points from `from` to `to`, both included. */
export const uniformAxis = (label: string, from: number, to: number, intervals: number): Coordinate => ({
  label,
  values: tabulate(intervals + 1, (i) => from + ((to - from) * i) / intervals),
});

type Sampler = (k: number, i: number, j: number, l: number) => number;

/** The field with the value f(k, i, j, l) at time k and point (i, j, l). */
export function sampleField(layout: Omit<Field, "values">, f: Sampler): Field {
  const [levels, rows, columns = 1, layers = 1] = [layout.time, ...layout.space].map((axis) => axis.values.length);
  const values = new Float64Array(levels * rows * columns * layers);
  for (let k = 0, p = 0; k < levels; k++) {
    for (let i = 0; i < rows; i++) {
      for (let j = 0; j < columns; j++) for (let l = 0; l < layers; l++) values[p++] = f(k, i, j, l);
    }
  }
  return { ...layout, values };
}

/**
 * The solution and its error on a grid whose boundary values are zero. `u` and `exact` hold interior points only.
 * Where `initial` is given, it is the first level and has no error.
 */
export function dirichletFields(
  time: Coordinate,
  space: Coordinate[],
  u: Float64Array,
  exact: Separable,
  initial?: Float64Array,
): Field[] {
  const [rows, columns, layers] = space.map((axis) => axis.values.length - 2);
  const [size, skipped] = [exact.shape.length, initial ? 1 : 0];
  const interior =
    (f: (k: number, p: number) => number): Sampler =>
    (k, i, j, l) => {
      if (i < 1 || i > rows || (columns && (j < 1 || j > columns)) || (layers && (l < 1 || l > layers))) return 0;
      const p = columns ? (i - 1) * columns + j - 1 : i - 1;
      return f(k - skipped, layers ? p * layers + l - 1 : p);
    };
  const solution = interior((k, p) => (initial && k < 0 ? initial[p] : u[k * size + p]));
  const error = interior((k, p) => (k < 0 ? 0 : Math.abs(u[k * size + p] - exact.amplitudes[k] * exact.shape[p])));
  return [
    sampleField({ name: "Solution", label: "u", time, space }, solution),
    sampleField({ name: "Error", label: "|error|", time, space }, error),
  ];
}
