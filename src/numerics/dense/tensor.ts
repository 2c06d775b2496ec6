// Small matrices applied along one axis of a row-major array: the fast way to multiply by a Kronecker product.
import { transpose } from "./matrix";
import { kernelsFor } from "../../runtime/workspace";

/** A sequence of products C = A·B, with the matrices C one after another. */
export interface SmallProducts {
  rows: number;
  depth: number;
  columns: number;
  count: number;
  /** How far A and B advance from one product to the next. Zero uses one matrix throughout. */
  stepA: number;
  stepB: number;
}

/** For matrices that fit a first-level cache, on this thread, in 2·rows·depth·columns·count operations. */
export function smallProducts(shape: SmallProducts, a: Float64Array, b: Float64Array, c: Float64Array): void {
  const { rows, depth, columns, count, stepA, stepB } = shape;
  const kernels = kernelsFor(a, b, c);
  if (kernels) {
    kernels.smallProducts(c.byteOffset, a.byteOffset, 8 * stepA, b.byteOffset, 8 * stepB, rows, depth, columns, count);
    return;
  }
  for (let q = 0, to = 0; q < count; q++) {
    for (let i = 0; i < rows; i++) {
      for (let j = 0; j < columns; j++) {
        let sum = 0;
        for (let k = 0; k < depth; k++) sum += a[q * stepA + i * depth + k] * b[q * stepB + k * columns + j];
        c[to++] = sum;
      }
    }
  }
}

/** A matrix with its transpose, which is the form that the last axis needs. */
export interface AxisMatrix {
  rows: number;
  depth: number;
  entries: Float64Array;
  transposed: Float64Array;
}

export function axisMatrix(entries: Float64Array, depth: number): AxisMatrix {
  return { rows: entries.length / depth, depth, entries, transposed: transpose(entries, depth) };
}

/** out = (I_outer ⊗ M ⊗ I_inner) x. `out` is never `x`, and either may be longer than it needs to be. */
export function alongAxis(M: AxisMatrix, outer: number, inner: number, x: Float64Array, out: Float64Array): void {
  const { rows, depth } = M;
  if (inner > 1) {
    smallProducts({ rows, depth, columns: inner, count: outer, stepA: 0, stepB: depth * inner }, M.entries, x, out);
  } else smallProducts({ rows: outer, depth, columns: rows, count: 1, stepA: 0, stepB: 0 }, x, M.transposed, out);
}
