import { matrixOf, multiply } from "../numerics/dense";
import { parallelLoop } from "../numerics/runtime/parallel";
import { allocate, allocateFrom } from "../numerics/runtime/workspace";
import { combine } from "../numerics/vector";

/** The space-time function amplitudes[k]·shape[i], which most manufactured solutions and sources are. */
export interface Separable {
  amplitudes: Float64Array;
  shape: Float64Array;
}

const inWorkspace = ({ amplitudes, shape }: Separable) => ({
  amplitudes: allocateFrom(amplitudes),
  shape: allocateFrom(shape),
});

const fillLevels = parallelLoop("fillLevels", ({ amplitudes, shape, u }: Separable & { u: Float64Array }, from, to) => {
  const n = shape.length;
  for (let k = from; k < to; k++) for (let i = 0; i < n; i++) u[k * n + i] = amplitudes[k] * shape[i];
});

/** The function as a space-time vector. */
export function expand(f: Separable): Float64Array {
  const u = allocate(f.amplitudes.length * f.shape.length);
  fillLevels({ ...inWorkspace(f), u }, f.amplitudes.length, 4 * f.shape.length);
  return u;
}

/** A sum of such functions as a space-time vector, in one pass. */
export function expandSum(terms: Separable[]): Float64Array {
  const [levels, size] = [terms[0].amplitudes.length, terms[0].shape.length];
  const [shapes, c] = [allocate(terms.length * size), allocate(levels * size)];
  terms.forEach(({ shape }, j) => shapes.set(shape, j * size));
  const a = matrixOf(levels, terms.length, (k, j) => terms[j].amplitudes[k]);
  multiply({ a, b: shapes, c, depth: terms.length, columns: size });
  return c;
}

export const valueOfSum = (terms: Separable[], k: number, i: number): number =>
  terms.reduce((sum, { amplitudes, shape }) => sum + amplitudes[k] * shape[i], 0);

export interface LevelErrors {
  /** The maximum norm of the error at each level. */
  max: Float64Array;
  /** Its Euclidean norm. */
  euclidean: Float64Array;
}

const measureLevels = parallelLoop("measureLevels", (data: Separable & LevelErrors & { u: Float64Array }, from, to) => {
  const { amplitudes, shape, u } = data;
  const n = shape.length;
  for (let k = from; k < to; k++) {
    let max = 0,
      squares = 0;
    for (let i = 0; i < n; i++) {
      const error = Math.abs(u[k * n + i] - amplitudes[k] * shape[i]);
      if (!(error <= max)) max = error;
      squares += error * error;
    }
    data.max[k] = max;
    data.euclidean[k] = Math.sqrt(squares);
  }
});

export function levelErrors(u: Float64Array, exact: Separable): LevelErrors {
  const levels = exact.amplitudes.length;
  const errors = { max: allocate(levels), euclidean: allocate(levels) };
  measureLevels({ ...inWorkspace(exact), ...errors, u }, levels, 6 * exact.shape.length);
  return errors;
}

/** The largest modulus of u − Σ terms over all levels and points, or NaN if any is. */
export function largestGap(u: Float64Array, [first, ...others]: Separable[]): number {
  const rest = others.length > 0 ? expandSum(others) : u;
  if (rest !== u) combine(rest, [1, u], [-1, rest]);
  return levelErrors(rest, first).max.reduce((largest, value) => Math.max(largest, value));
}
