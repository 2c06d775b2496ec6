// The points at which σ_min is asked for.
import { InputError } from "../formats/errors";
import { formatCount } from "../formats/numberText";
import { complex, tabulateComplex, type ComplexArray } from "../numerics/dense/complex";
import { MOST_POINTS } from "./systemTasks";

/** The ends and the number of points along the real axis, and along the imaginary one. */
export interface PointGrid {
  re: readonly [from: number, to: number, count: number];
  im: readonly [from: number, to: number, count: number];
}

function axisOf(name: string, axis: unknown): number[] {
  const [from, to, count] = Array.isArray(axis) ? (axis as number[]) : [];
  if (!Number.isFinite(from) || !Number.isFinite(to) || !Number.isInteger(count) || count < 1)
    throw new InputError(`The grid’s ${name} axis needs two finite ends and a whole number of points, at least 1.`);
  return [from, to, count];
}

/** The single points, and then the grid row by row: the real part changes fastest. */
export function pointsOf(at: readonly (readonly number[])[] = [], grid?: PointGrid): ComplexArray {
  if (
    !Array.isArray(at) ||
    !at.every((point) => Array.isArray(point) && point.length === 2 && point.every(Number.isFinite))
  )
    throw new InputError("Each point must be two finite numbers: its real and its imaginary part.");
  const [re, im] = grid
    ? [axisOf("real", grid.re), axisOf("imaginary", grid.im)]
    : [
        [0, 0, 0],
        [0, 0, 0],
      ];
  const count = at.length + re[2] * im[2];
  if (count > MOST_POINTS)
    throw new InputError(`The grid has ${formatCount(count)} points, and the limit is ${formatCount(MOST_POINTS)}.`);
  const along = ([from, to, n]: number[], k: number) => (n > 1 ? (from * (n - 1 - k) + to * k) / (n - 1) : from);
  return tabulateComplex(count, (index) => {
    const k = index - at.length;
    return k < 0
      ? complex(at[index][0], at[index][1])
      : complex(along(re, k % re[2]), along(im, Math.floor(k / re[2])));
  });
}
