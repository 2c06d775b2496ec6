import { checkpoint } from "../../runtime/workspace";
import { complexArray, type Complex, type ComplexArray } from "../dense/complex";
import { tabulate } from "../dense/vector";
import { balance, isolate } from "./balance";
import { EigenvalueError, MAX_SWEEPS, assertFinite, householder } from "./common";

/** The share of the work that the Hessenberg reduction takes, for the progress report. */
const REDUCTION_SHARE = 0.35;

/**
 * Householder reduction to upper Hessenberg form in place, in 10n³/3 operations, all along rows. Rows past the
 * n-th are only multiplied from the right, which is how the transformation is collected.
 */
function reduceToHessenberg(a: Float64Array, n: number): void {
  const [v, w] = [new Float64Array(n), new Float64Array(n)];
  for (let k = 0; k < n - 2; k++) {
    if (k % 16 === 15) checkpoint({ fraction: (REDUCTION_SHARE * k) / n });
    for (let i = k + 1; i < n; i++) {
      v[i] = a[i * n + k];
      a[i * n + k] = 0;
    }
    a[(k + 1) * n + k] = householder(v, k + 1, n);
    let end = n;
    while (end > k + 1 && v[end - 1] === 0) end--;
    w.fill(0);
    for (let i = k + 1; i < end; i++) {
      for (let j = k + 1, row = i * n, vi = v[i]; j < n; j++) w[j] += vi * a[row + j];
    }
    for (let i = 0; i * n < a.length; i++) {
      const row = i * n;
      if (i > k && i < end) for (let j = k + 1, vi = v[i]; j < n; j++) a[row + j] -= vi * w[j];
      let sum = 0;
      for (let j = k + 1; j < end; j++) sum += a[row + j] * v[j];
      if (sum !== 0) for (let j = k + 1; j < end; j++) a[row + j] -= sum * v[j];
    }
  }
}

/** One Francis double step on rows and columns first … last, for shifts with this sum and product about `origin`. */
function francisStep(
  h: Float64Array,
  n: number,
  first: number,
  last: number,
  origin: number,
  sum: number,
  product: number,
  whole: boolean,
) {
  // Eigenvalues need only the active block; a Schur form needs whole rows and columns, and any rows below.
  const parts = h.length > n * n ? 2 : 1;
  const corner = first * n + first;
  const [head, next] = [h[corner] - origin, h[corner + n + 1] - origin];
  let x = head * (head - sum) + product + h[corner + 1] * h[corner + n];
  let y = h[corner + n] * (head + next - sum);
  let z = h[corner + n] * h[corner + 2 * n + 1];
  for (let k = first; k < last; k++) {
    const r0 = k * n,
      r1 = r0 + n,
      r2 = r1 + n,
      three = k < last - 1;
    if (k > first) {
      x = h[r0 + k - 1];
      y = h[r1 + k - 1];
      z = three ? h[r2 + k - 1] : 0;
    }
    const beta = (x < 0 ? 1 : -1) * Math.hypot(x, y, z);
    if (beta === 0) continue;
    // The reflector is I − (t0, t1, t2)ᵀ (1, v1, v2).
    const v1 = y / (x - beta),
      v2 = z / (x - beta),
      t0 = (beta - x) / beta,
      t1 = t0 * v1,
      t2 = t0 * v2;
    if (k > first) {
      h[r0 + k - 1] = beta;
      h[r1 + k - 1] = 0;
      if (three) h[r2 + k - 1] = 0;
    }
    for (let j = k, end = whole ? n : last + 1; j < end; j++) {
      const s = h[r0 + j] + v1 * h[r1 + j] + (three ? v2 * h[r2 + j] : 0);
      h[r0 + j] -= s * t0;
      h[r1 + j] -= s * t1;
      if (three) h[r2 + j] -= s * t2;
    }
    for (let part = 0; part < parts; part++) {
      const [top, bottom] = part ? [n, 2 * n - 1] : [whole ? 0 : first, Math.min(k + 3, last)];
      for (let p = top * n + k, end = bottom * n + k; p <= end; p += n) {
        const s = h[p] + v1 * h[p + 1] + (three ? v2 * h[p + 2] : 0);
        h[p] -= s * t0;
        h[p + 1] -= s * t1;
        if (three) h[p + 2] -= s * t2;
      }
    }
  }
}

/** The QR iteration on an upper Hessenberg matrix, which it destroys. Writes eigenvalues 0 … n − 1 of `out`. */
function hessenbergEigenvalues(h: Float64Array, n: number, out: ComplexArray, whole = false): void {
  const at = (i: number, j: number) => h[i * n + j];
  const floor = Number.EPSILON * h.subarray(0, n * n).reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
  const isCoupled = (i: number) =>
    Math.abs(at(i, i - 1)) > Number.EPSILON * Math.max(Math.abs(at(i, i)) + Math.abs(at(i - 1, i - 1)), floor);
  for (let last = n - 1, sweeps = 0, stuck = 0; last >= 0;) {
    let first = last;
    while (first > 0 && isCoupled(first)) first--;
    if (first > 0) h[first * n + first - 1] = 0;
    if (first === last) {
      out.re[last] = at(last, last);
      [last, stuck] = [last - 1, 0];
      continue;
    }
    const [d, gap] = [at(last, last), at(last - 1, last - 1) - at(last, last)];
    const coupling = at(last, last - 1) * at(last - 1, last);
    if (first === last - 1) {
      const discriminant = (gap * gap) / 4 + coupling;
      const root = Math.sqrt(Math.abs(discriminant));
      if (discriminant < 0) {
        out.re[first] = out.re[last] = d + gap / 2;
        [out.im[first], out.im[last]] = [root, -root];
      } else {
        const far = gap / 2 + (gap < 0 ? -root : root);
        [out.re[first], out.re[last]] = [d + far, far === 0 ? d : d - coupling / far];
      }
      [last, stuck] = [last - 2, 0];
      continue;
    }
    if (++sweeps > MAX_SWEEPS * n) throw new EigenvalueError("The QR iteration did not converge.");
    if (sweeps % 16 === 0) checkpoint({ fraction: 1 - (1 - REDUCTION_SHARE) * (last / n) ** 3 });
    if (++stuck % 10 === 0) {
      // Shifts off the matrix's own symmetry break the cycles that shift and skew matrices cause.
      const size = Math.abs(at(last, last - 1)) + Math.abs(at(last - 1, last - 2));
      francisStep(h, n, first, last, d, 1.5 * size, size * size, whole);
    } else francisStep(h, n, first, last, d, gap, -coupling, whole);
  }
}

/** All eigenvalues of a real n × n matrix: isolation, balancing, Hessenberg form and QR, in about 10n³ operations. */
export function eigenvalues(matrix: Float64Array, n: number): ComplexArray {
  assertFinite(matrix);
  const { isolated, rest } = isolate(n, (i, j) => matrix[i * n + j] !== 0);
  const m = rest.length;
  const core = tabulate(m * m, (index) => matrix[rest[Math.floor(index / m)] * n + rest[index % m]]);
  const values = complexArray(n);
  isolated.forEach((i, k) => (values.re[m + k] = matrix[i * n + i]));
  balance([core], m);
  reduceToHessenberg(core, m);
  hessenbergEigenvalues(core, m, values);
  return values;
}

/** A = Z T Zᵀ with Z orthogonal and T triangular but for 2 × 2 blocks, in about 25n³ operations, or half without Z. */
export function realSchur(
  matrix: Float64Array,
  n: number,
  withZ = true,
): { T: Float64Array; Z: Float64Array; values: ComplexArray } {
  assertFinite(matrix);
  const stacked = new Float64Array((withZ ? 2 : 1) * n * n);
  stacked.set(matrix);
  for (let i = 0; withZ && i < n; i++) stacked[(n + i) * n + i] = 1;
  const values = complexArray(n);
  reduceToHessenberg(stacked, n);
  hessenbergEigenvalues(stacked, n, values, true);
  return { T: stacked.subarray(0, n * n), Z: stacked.subarray(n * n), values };
}

/** The real matrix of order 2n that acts as this complex one does. Its eigenvalues are the same, and their conjugates. */
export function realForm(n: number, entry: (i: number, j: number) => Complex): Float64Array {
  const form = new Float64Array(4 * n * n);
  for (let i = 0; i < n; i++) {
    for (let j = 0, p = 4 * n * i; j < n; j++, p += 2) {
      const { re, im } = entry(i, j);
      [form[p], form[p + 1], form[p + 2 * n], form[p + 2 * n + 1]] = [re, -im, im, re];
    }
  }
  return form;
}

/** The eigenvalues of a complex matrix together with those of its conjugate, or of a real matrix alone. */
export function pairedEigenvalues(n: number, isReal: boolean, entry: (i: number, j: number) => Complex): ComplexArray {
  if (isReal)
    return eigenvalues(
      tabulate(n * n, (k) => entry(Math.floor(k / n), k % n).re),
      n,
    );
  return eigenvalues(realForm(n, entry), 2 * n);
}
