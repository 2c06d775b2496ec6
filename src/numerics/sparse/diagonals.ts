import { addProducts } from "../dense/pointwise";
import { allocate } from "../../runtime/workspace";
import type { SparsePattern } from "./matrix";

/** A stencil matrix by its diagonals, whose product needs no indices. `values` starts in the first row that has one. */
export type StencilMatrix = { offset: number; values: Float64Array }[];

/** @param parts 2 makes the matrix that acts on interleaved complex vectors. */
export function byDiagonals({ order, starts, columns }: SparsePattern, values: Float64Array, parts = 1): StencilMatrix {
  const diagonals = new Map<number, Float64Array>();
  for (let i = 0; i < order; i++) {
    for (let p = starts[i]; p < starts[i + 1]; p++) {
      const offset = columns[p] - i;
      const diagonal = diagonals.get(offset) ?? allocate(parts * (order - Math.abs(offset)));
      diagonals.set(offset, diagonal);
      for (let part = 0; part < parts; part++) diagonal[parts * Math.min(i, columns[p]) + part] = values[p];
    }
  }
  return Array.from(diagonals, ([offset, diagonal]) => ({ offset: parts * offset, values: diagonal }));
}

/** out += A·x, on the entries of both from `start` on. */
export function addStencilProduct(A: StencilMatrix, x: Float64Array, out: Float64Array, start = 0): void {
  for (const { offset, values } of A) {
    addProducts(out, start + Math.max(0, -offset), values, x, start + Math.max(0, offset));
  }
}
