// Entrywise work on one thread, for vectors as short as a time level. Complex vectors are interleaved.
import { complex, type Complex } from "./complex";
import { allocate, kernelsFor, threadLocal } from "../../runtime/workspace";

/** y[to + i] += a[i]·x[from + i] for every entry of a. */
export function addProducts(y: Float64Array, to: number, a: Float64Array, x: Float64Array, from: number): void {
  const kernels = kernelsFor(y, a, x);
  if (kernels) kernels.addProducts(y.byteOffset + 8 * to, a.byteOffset, x.byteOffset + 8 * from, a.length);
  else for (let i = 0; i < a.length; i++) y[to + i] += a[i] * x[from + i];
}

/** y += (re + i·im)·x */
export function addComplexMultiple(y: Float64Array, re: number, im: number, x: Float64Array): void {
  const kernels = kernelsFor(x, y);
  if (kernels) return void kernels.addComplexMultiple(y.byteOffset, re, im, x.byteOffset, y.length / 2);
  for (let i = 0; i < y.length; i += 2) {
    y[i] += re * x[i] - im * x[i + 1];
    y[i + 1] += re * x[i + 1] + im * x[i];
  }
}

/** Writes Σ Re x·Re y, Σ Im x·Im y, Σ Re x·Im y and Σ Im x·Re y at `at`: enough for both x*y and x*ȳ. */
export function crossSums(x: Float64Array, y: Float64Array, sums: Float64Array, at = 0): void {
  const kernels = kernelsFor(x, y, sums);
  if (kernels) return void kernels.crossSums(sums.byteOffset + 8 * at, x.byteOffset, y.byteOffset, x.length / 2);
  sums.fill(0, at, at + 4);
  for (let i = 0; i < x.length; i += 2) {
    sums[at] += x[i] * y[i];
    sums[at + 1] += x[i + 1] * y[i + 1];
    sums[at + 2] += x[i] * y[i + 1];
    sums[at + 3] += x[i + 1] * y[i];
  }
}

/** x*y */
export function innerProduct(x: Float64Array, y: Float64Array): Complex {
  const sums = threadLocal("cross sums", () => allocate(4));
  crossSums(x, y, sums);
  return complex(sums[0] + sums[1], sums[2] - sums[3]);
}

export function conjugate(x: Float64Array): void {
  for (let i = 1; i < x.length; i += 2) x[i] = -x[i];
}
