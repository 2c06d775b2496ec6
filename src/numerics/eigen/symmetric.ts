import { checkpoint } from "../../runtime/workspace";
import { tabulate } from "../dense/vector";
import { EigenvalueError, MAX_SWEEPS, assertFinite, householder } from "./common";

export interface SymmetricEigen {
  /** In ascending order. */
  values: Float64Array;
  /** Row k is the unit eigenvector of `values[k]`. */
  vectors: Float64Array;
}

/** Householder reduction of the upper triangle of `a`, in 4n³/3 operations. Row k is left holding reflector k. */
function tridiagonalise(a: Float64Array, n: number): { diagonal: Float64Array; offDiagonal: Float64Array } {
  const [offDiagonal, p] = [new Float64Array(n), new Float64Array(n)];
  for (let k = 0; k < n - 1; k++) {
    if (k % 32 === 31) checkpoint();
    const v = k * n;
    offDiagonal[k] = householder(a, v + k + 1, v + n);
    p.fill(0);
    for (let i = k + 1; i < n; i++) {
      const row = i * n,
        vi = a[v + i];
      let sum = a[row + i] * vi;
      for (let j = i + 1; j < n; j++) {
        sum += a[row + j] * a[v + j];
        p[j] += a[row + j] * vi;
      }
      p[i] += sum;
    }
    let half = 0;
    for (let i = k + 1; i < n; i++) half += (p[i] * a[v + i]) / 2;
    for (let i = k + 1; i < n; i++) p[i] -= half * a[v + i];
    for (let i = k + 1; i < n; i++) {
      const row = i * n,
        vi = a[v + i],
        pi = p[i];
      for (let j = i; j < n; j++) a[row + j] -= vi * p[j] + pi * a[v + j]; // A −= v pᵀ + p vᵀ
    }
  }
  return { diagonal: tabulate(n, (i) => a[i * n + i]), offDiagonal };
}

/** The transpose of the product of the reflectors that `tridiagonalise` left in `a`. */
function reflectorProduct(a: Float64Array, n: number): Float64Array {
  const q = new Float64Array(n * n);
  for (let i = 0; i < n; i++) q[i * n + i] = 1;
  for (let k = n - 2; k >= 0; k--) {
    for (let i = k + 1; i < n; i++) {
      let sum = 0;
      for (let j = k + 1; j < n; j++) sum += q[i * n + j] * a[k * n + j];
      for (let j = k + 1; j < n; j++) q[i * n + j] -= sum * a[k * n + j];
    }
  }
  return q;
}

/**
 * The implicit QL iteration on a symmetric tridiagonal matrix, in place: `d` ends as the eigenvalues, unsorted.
 * e[i] couples i and i + 1. The rotations are also applied to the n rows of `rows`, if given.
 */
export function diagonaliseTridiagonal(d: Float64Array, e: Float64Array, rows?: Float64Array): void {
  const n = d.length;
  const width = rows ? rows.length / n : 0;
  let size = 0;
  for (let i = 0; i < n; i++) size = Math.max(size, Math.abs(d[i]) + Math.abs(e[i]));
  // Without the floor, a cluster of zeros would have to be resolved down to underflow.
  const isCoupled = (i: number) =>
    Math.abs(e[i]) > Number.EPSILON * Math.max((Math.abs(d[i]) + Math.abs(d[i + 1])) / 2, Number.EPSILON * size);
  for (let first = 0, sweeps = 0; first < n;) {
    let last = first;
    while (last < n - 1 && isCoupled(last)) last++;
    if (last === first) {
      if (++first % 32 === 0) checkpoint();
      continue;
    }
    if (++sweeps > MAX_SWEEPS * n) throw new EigenvalueError("The symmetric QL iteration did not converge.");
    const ratio = (d[first + 1] - d[first]) / (2 * e[first]);
    let g = d[last] - d[first] + e[first] / (ratio + (ratio < 0 ? -1 : 1) * Math.hypot(ratio, 1)); // Wilkinson's shift
    let sin = 1,
      cos = 1,
      p = 0,
      i = last - 1;
    for (; i >= first; i--) {
      const f = sin * e[i],
        b = cos * e[i],
        radius = Math.sqrt(f * f + g * g);
      e[i + 1] = radius;
      if (radius === 0) break;
      sin = f / radius;
      cos = g / radius;
      g = d[i + 1] - p;
      const r = (d[i] - g) * sin + 2 * cos * b;
      p = sin * r;
      d[i + 1] = g + p;
      g = cos * r - b;
      if (!rows) continue;
      for (let j = i * width; j < (i + 1) * width; j++) {
        const below = rows[j + width];
        rows[j + width] = sin * rows[j] + cos * below;
        rows[j] = cos * rows[j] - sin * below;
      }
    }
    d[i + 1] -= p;
    if (i < first) e[first] = g;
    e[last] = 0;
  }
}

/** The eigenvalues of a symmetric matrix in ascending order, in about 4n³/3 operations. Reads the upper triangle. */
export function symmetricEigenvalues(matrix: Float64Array, n: number): Float64Array {
  assertFinite(matrix);
  const { diagonal, offDiagonal } = tridiagonalise(matrix.slice(), n);
  diagonaliseTridiagonal(diagonal, offDiagonal);
  return diagonal.sort();
}

/** Eigenvalues and eigenvectors of a symmetric matrix, in about 9n³ operations. Reads the upper triangle. */
export function symmetricEigen(matrix: Float64Array, n: number): SymmetricEigen {
  assertFinite(matrix);
  const reflectors = matrix.slice();
  const { diagonal, offDiagonal } = tridiagonalise(reflectors, n);
  const rows = reflectorProduct(reflectors, n);
  diagonaliseTridiagonal(diagonal, offDiagonal, rows);
  const order = Array.from(diagonal.keys()).sort((i, j) => diagonal[i] - diagonal[j]);
  const vectors = new Float64Array(n * n);
  order.forEach((from, k) => vectors.set(rows.subarray(from * n, (from + 1) * n), k * n));
  return { values: diagonal.sort(), vectors };
}
