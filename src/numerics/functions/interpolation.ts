// Interpolation of values at the points 0, 1, 2, … A position outside them is moved to the nearest end.
import { tabulate } from "../dense/vector";

/** The Catmull-Rom cubic through the four nearest of at least four values. In the outer cells it extrapolates. */
export function catmullRom(values: ArrayLike<number>, position: number): number {
  const j = Math.max(1, Math.min(values.length - 3, Math.floor(position)));
  const t = Math.max(0, Math.min(values.length - 1, position)) - j;
  const weights = [t * (2 * t - 1 - t * t), 2 + t * t * (3 * t - 5), t * (1 + 4 * t - 3 * t * t), t * t * (t - 1)];
  return weights.reduce((sum, weight, k) => sum + (weight / 2) * values[j - 1 + k], 0);
}

/** The not-a-knot cubic spline through at least four values, in O(n). It reproduces every cubic. */
export function cubicSpline(values: ArrayLike<number>, position: number): number {
  const last = values.length - 1;
  // The second derivatives m solve m_(i−1) + 4m_i + m_(i+1) = 6δ²y_i. Not-a-knot makes m = δ²y beside each end.
  const m = tabulate(last + 1, (i) => (i % last ? values[i - 1] - 2 * values[i] + values[i + 1] : 0));
  const upper = new Float64Array(last);
  for (let i = 2; i < last - 1; i++) {
    upper[i] = 1 / (4 - upper[i - 1]);
    m[i] = (6 * m[i] - m[i - 1]) * upper[i];
  }
  for (let i = last - 2; i > 1; i--) m[i] -= upper[i] * m[i + 1];
  m[0] = 2 * m[1] - m[2];
  m[last] = 2 * m[last - 1] - m[last - 2];
  const j = Math.max(0, Math.min(last - 1, Math.floor(position)));
  const t = Math.max(0, Math.min(1, position - j));
  return (1 - t) * values[j] + t * values[j + 1] - ((t * (1 - t)) / 6) * ((2 - t) * m[j] + (1 + t) * m[j + 1]);
}
