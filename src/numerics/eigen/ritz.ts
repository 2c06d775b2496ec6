import { complexArray, type ComplexArray } from "../dense/complex";
import type { Operator } from "../dense/matrix";
import { normalSource } from "../functions/random";
import { allocate, allocateFrom, checkpoint } from "../../runtime/workspace";
import { combine, dot, norm, tabulate } from "../dense/vector";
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
  const basis = [allocateFrom(tabulate(n, normalSource(1)))];
  combine(basis[0], [1 / norm(basis[0]), basis[0]]);
  const columns: Float64Array[] = [];
  for (let k = 0; k < count; k++) {
    const [w, h] = [allocate(n), new Float64Array(count + 1)];
    A(basis[k], w);
    const before = norm(w);
    // Twice, which keeps the basis orthogonal to working precision.
    for (const [i, v] of [...basis.entries(), ...basis.entries()]) {
      const share = dot(w, v);
      h[i] += share;
      combine(w, [1, w], [-share, v]);
    }
    columns.push(h);
    if (!((h[k + 1] = norm(w)) > 1e-12 * before)) break;
    combine(w, [1 / h[k + 1], w]);
    basis.push(w);
    checkpoint({ fraction: k / count });
  }
  const m = columns.length;
  const projection = tabulate(m * m, (k) => columns[k % m][Math.floor(k / m)]);
  const { basis: vectors, blocks } = realEigenbasis(projection, m);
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
