// How small a polynomial with p(0) = 1 can be on a set of points.
import { checkpoint } from "../../runtime/workspace";
import { complexArray, type ComplexArray } from "../dense/complex";
import { extent, tabulate } from "../dense/vector";

/** The least-squares polynomials of each degree for these weights, by Arnoldi's process on diag(z). `take` sees |p|². */
function leastSquares(
  { re, im }: ComplexArray,
  weights: Float64Array,
  degree: number,
  take: (k: number, squares: Float64Array) => void,
) {
  const n = re.length;
  // Each orthonormal polynomial is held by its values at the points, and last by its value at 0.
  const first = complexArray(n + 1);
  first.re.fill(1 / Math.sqrt(weights.reduce((sum, weight) => sum + weight)));
  const basis = [first];
  const kernel = { re: first.re.map((value) => value * value), im: new Float64Array(n + 1) };
  for (let k = 1; k <= degree; k++) {
    const before = basis[k - 1];
    const q = complexArray(n + 1);
    for (let i = 0; i < n; i++) {
      q.re[i] = re[i] * before.re[i] - im[i] * before.im[i];
      q.im[i] = re[i] * before.im[i] + im[i] * before.re[i];
    }
    const lengthOf = () =>
      Math.sqrt(weights.reduce((sum, weight, i) => sum + weight * (q.re[i] ** 2 + q.im[i] ** 2), 0));
    const given = lengthOf();
    for (const v of basis) {
      let x = 0,
        y = 0;
      for (let i = 0; i < n; i++) {
        x += weights[i] * (v.re[i] * q.re[i] + v.im[i] * q.im[i]);
        y += weights[i] * (v.re[i] * q.im[i] - v.im[i] * q.re[i]);
      }
      for (let i = 0; i <= n; i++) {
        q.re[i] -= x * v.re[i] - y * v.im[i];
        q.im[i] -= x * v.im[i] + y * v.re[i];
      }
    }
    // Where the points are used up, q vanishes on them, and is itself the best polynomial.
    const length = Math.max(lengthOf(), 1e-17 * given, 1e-300);
    for (const part of [q.re, q.im]) part.forEach((value, i) => (part[i] = value / length));
    basis.push(q);
    // p = Σ q(z) q̄(0) / Σ |q(0)|²
    for (let i = 0; i <= n; i++) {
      kernel.re[i] += q.re[i] * q.re[n] + q.im[i] * q.im[n];
      kernel.im[i] += q.im[i] * q.re[n] - q.re[i] * q.im[n];
    }
    if (!(kernel.re[n] < 1e120)) return;
    take(
      k,
      tabulate(n, (i) => (kernel.re[i] ** 2 + kernel.im[i] ** 2) / kernel.re[n] ** 2),
    );
  }
}

const SWEEPS = 6;

/**
 * For each degree up to `degree`, the largest |p| on the points for the best polynomial with p(0) = 1 that a few of
 * Lawson's reweightings find. It is never below the true minimax. It costs 50·degree²·points operations.
 */
export function minimaxValues(points: ComplexArray, degree: number): Float64Array {
  const best = new Float64Array(degree + 1).fill(1);
  let weights: Float64Array = points.re.map(() => 1);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    checkpoint();
    const shares = new Float64Array(weights.length);
    leastSquares(points, weights, degree, (k, squares) => {
      const largest = extent(squares)[1];
      best[k] = Math.min(best[k], Math.sqrt(largest));
      if (largest > 1e-28) squares.forEach((square, i) => (shares[i] += Math.sqrt(square / largest)));
    });
    const total = shares.reduce((sum, share, i) => sum + share * weights[i], 0);
    if (!(total > 0)) break;
    weights = weights.map((weight, i) => Math.max(1e-10, (weight * shares[i]) / total));
  }
  for (let k = 1; k <= degree; k++) best[k] = Math.min(best[k], best[k - 1]);
  return best;
}
