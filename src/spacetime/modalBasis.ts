import { multiply, transpose, type Operator } from "../numerics/dense/matrix";
import { parallelLoop } from "../runtime/parallel";
import { allocate, allocateFrom, kernelsFor, timed } from "../runtime/workspace";
import { sineLines } from "../numerics/transforms/lines";
import { TILE_LINES } from "../numerics/transforms/plan";
import { row, tabulate } from "../numerics/dense/vector";

/** An orthonormal change of spatial basis, applied to every time level at once. The last axis runs fastest. */
export interface ModalBasis {
  toModes: Operator;
  fromModes: Operator;
}

/** About this many unknowns, and as many results, fit a second-level cache beside the transforms' tiles. */
const GROUP_UNKNOWNS = 16384;

/** How many time levels to take through all spatial axes together: whole tiles of lines that stay in cache. */
export function levelsPerGroup(n: number, dimension: number): number {
  const levels = Math.max(1, Math.floor(GROUP_UNKNOWNS / n ** dimension));
  return dimension === 1 ? TILE_LINES * Math.ceil(levels / TILE_LINES) : levels;
}

const sineGroups = parallelLoop(
  "sineGroups",
  (data: { x: Float64Array; out: Float64Array; n: number; dimension: number; length: number }, from, to) => {
    for (let g = from; g < to; g++) {
      const [x, target] = [row(data.x, g, data.length), row(data.out, g, data.length)];
      for (let axis = 0; axis < data.dimension; axis++) {
        sineLines({ axis: { length: data.n, inner: data.n ** axis }, source: axis ? target : x, target });
      }
    }
  },
);

/** The DST-I along each of `dimension` axes of n points: O(log n) an unknown, and in place if wanted. */
export function sineBasis(n: number, dimension: number): ModalBasis {
  const length = levelsPerGroup(n, dimension) * n ** dimension;
  const transform: Operator = (x, out) =>
    timed("transforms", () =>
      sineGroups({ x, out, n, dimension, length }, Math.ceil(x.length / length), 20 * dimension * length),
    );
  return { toModes: transform, fromModes: transform };
}

/**
 * The product basis of one n × n orthogonal matrix an axis, whose rows are the modes, for vectors of this length:
 * 2n operations an unknown and axis.
 */
export function denseBasis(vectorsByAxis: Float64Array[], n: number, length: number): ModalBasis {
  const dimension = vectorsByAxis.length;
  const work = dimension > 1 ? allocate(length) : undefined;
  const rows = vectorsByAxis.map(allocateFrom);
  const columns = rows.map((matrix) => transpose(matrix, n));
  const transform =
    (matrices: Float64Array[], transposes: Float64Array[]): Operator =>
    (x, out) =>
      timed("transforms", () => {
        let source = x;
        for (let axis = 0; axis < dimension; axis++) {
          const inner = n ** (dimension - 1 - axis);
          const c = work && (dimension - axis) % 2 === 0 ? work : out;
          if (inner === 1) multiply({ a: source, b: transposes[axis], c, depth: n, columns: n });
          else multiply({ a: matrices[axis], b: source, c, depth: n, columns: inner });
          source = c;
        }
      });
  return { toModes: transform(rows, columns), fromModes: transform(columns, rows) };
}

const scaleLevels = parallelLoop(
  "scaleLevels",
  ({ x, out, factors }: { x: Float64Array; out: Float64Array; factors: Float64Array }, from, to) => {
    const [size, kernels] = [factors.length, kernelsFor(x, out, factors)];
    for (let start = from * size; start < to * size; start += size) {
      if (kernels)
        kernels.multiplyEntries(out.byteOffset + 8 * start, factors.byteOffset, x.byteOffset + 8 * start, size);
      else for (let i = 0; i < size; i++) out[start + i] = factors[i] * x[start + i];
    }
  },
);

/** Multiplies mode i of every level by factors[i]. It works in place too. */
export function scaleModes(x: Float64Array, out: Float64Array, factors: Float64Array): void {
  scaleLevels({ x, out, factors }, x.length / factors.length, 4 * factors.length);
}

/** All sums aᵢ + bⱼ + …, the last index fastest: the eigenvalues of a Kronecker sum. */
export function kroneckerSum(valuesByAxis: Float64Array[]): Float64Array {
  return valuesByAxis.reduce((a, b) =>
    tabulate(a.length * b.length, (k) => a[Math.floor(k / b.length)] + b[k % b.length]),
  );
}

/** All products aᵢ·bⱼ·…, the last index fastest: a separable function on a grid. */
export function kroneckerProduct(valuesByAxis: Float64Array[]): Float64Array {
  return valuesByAxis.reduce((a, b) =>
    tabulate(a.length * b.length, (k) => a[Math.floor(k / b.length)] * b[k % b.length]),
  );
}
