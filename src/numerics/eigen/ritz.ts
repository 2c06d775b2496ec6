import { complexArray, type ComplexArray } from "../dense/complex";
import type { Operator } from "../dense/matrix";
import { tabulate } from "../dense/vector";
import { normalSource } from "../functions/random";
import { arnoldi, projection } from "../krylov/arnoldi";
import { realEigenbasis } from "./vectors";

export interface RitzValues extends ComplexArray {
  /** ‖Av − θv‖ for each Ritz vector v of unit length: θ is an eigenvalue of a matrix that close to A. */
  residuals: Float64Array;
}

/**
 * The eigenvalues θ of A's projection H on a Krylov space, by `count` steps of Arnoldi's method from a seeded vector.
 * With Hy = θy, the residual is h_(m+1,m) |y_m|. It costs `count` products and 4·count²·n operations.
 */
export function ritzValues(A: Operator, n: number, count: number): RitzValues {
  const { columns } = arnoldi(A, tabulate(n, normalSource(1)), count);
  const m = columns.length;
  const { basis: vectors, blocks } = realEigenbasis(projection(columns), m);
  const ritz = { ...complexArray(m), residuals: new Float64Array(m) };
  let k = 0;
  for (const { value, column } of blocks) {
    const at = (m - 1) * m + column;
    const lastEntry = value.im ? Math.hypot(vectors[at], vectors[at + 1]) / Math.SQRT2 : Math.abs(vectors[at]);
    for (const im of value.im ? [value.im, -value.im] : [0]) {
      ritz.re[k] = value.re;
      ritz.im[k] = im;
      ritz.residuals[k++] = columns[m - 1][m] * lastEntry;
    }
  }
  return ritz;
}

/** A Ritz value with a smaller residual than this, beside its own size, counts as an eigenvalue. */
const CONVERGED = 1e-6;

export const hasConverged = ({ re, im, residuals }: RitzValues, k: number): boolean =>
  residuals[k] <= CONVERGED * Math.hypot(re[k], im[k]);
