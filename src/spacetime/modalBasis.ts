import { multiply, transpose, type Operator } from "../numerics/dense";
import { allocate, allocateFrom, timed } from "../numerics/runtime/workspace";
import { sineLines } from "../numerics/transforms/lines";
import { tabulate } from "../numerics/vector";

/** An orthonormal change of spatial basis, applied to every time level at once. The last axis runs fastest. */
export interface ModalBasis {
  toModes: Operator;
  fromModes: Operator;
}

/** The DST-I along each of `dimension` axes of n points: O(log n) an unknown, and in place if wanted. */
export function sineBasis(n: number, dimension: number): ModalBasis {
  const transform: Operator = (x, out) =>
    timed("transforms", () => {
      for (let axis = 0; axis < dimension; axis++) {
        sineLines({ axis: { length: n, inner: n ** axis }, source: axis ? out : x, target: out });
      }
    });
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
