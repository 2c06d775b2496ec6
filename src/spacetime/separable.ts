import { combine, row, type Term } from "../numerics/dense/vector";
import { parallelLoop } from "../runtime/parallel";
import { allocate, allocateFrom, kernelsFor } from "../runtime/workspace";

/** The space-time function amplitudes[k]·shape[i], which most manufactured solutions and sources are. */
export interface Separable {
  amplitudes: Float64Array;
  shape: Float64Array;
}

const inWorkspace = ({ amplitudes, shape }: Separable) => ({
  amplitudes: allocateFrom(amplitudes),
  shape: allocateFrom(shape),
});

const fillLevels = parallelLoop("fillLevels", ({ terms, u }: { terms: Separable[]; u: Float64Array }, from, to) => {
  for (let k = from; k < to; k++)
    combine(row(u, k, terms[0].shape.length), ...terms.map(({ amplitudes, shape }): Term => [amplitudes[k], shape]));
});

/** A sum of such functions as a space-time vector, in one pass. */
export function expandSum(terms: Separable[], into?: Float64Array): Float64Array {
  const [levels, size] = [terms[0].amplitudes.length, terms[0].shape.length];
  const u = into ?? allocate(levels * size);
  fillLevels({ terms: terms.map(inWorkspace), u }, levels, 4 * terms.length * size);
  return u;
}

export const expand = (f: Separable): Float64Array => expandSum([f]);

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
  const kernels = kernelsFor(u, shape, data.euclidean);
  for (let k = from; k < to; k++) {
    if (kernels) {
      const squares = data.euclidean.byteOffset + 8 * k;
      data.max[k] = kernels.measureGap(squares, u.byteOffset + 8 * k * n, amplitudes[k], shape.byteOffset, n);
      data.euclidean[k] = Math.sqrt(data.euclidean[k]);
      continue;
    }
    let max = 0,
      squares = 0;
    for (let i = 0; i < n; i++) {
      const error = Math.abs(u[k * n + i] - amplitudes[k] * shape[i]);
      max = Math.max(max, error);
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
