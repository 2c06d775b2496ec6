// Polynomials of degree n on [0, 1], given by their values at the n + 1 Chebyshev points, in ascending order.
import { tabulate } from "../dense/vector";

export const chebyshevPoints = (n: number): Float64Array =>
  tabulate(n + 1, (j) => Math.sin((j * Math.PI) / (2 * n)) ** 2);

/** x_i − x_j as a product, which keeps its digits where the points crowd. */
export const chebyshevGap = (n: number, i: number, j: number): number =>
  Math.sin(((i + j) * Math.PI) / (2 * n)) * Math.sin(((i - j) * Math.PI) / (2 * n));

const barycentricWeight = (n: number, j: number) => (j % 2 ? -1 : 1) * (j % n ? 1 : 0.5);

/** The row-major matrix of order n + 1 that takes a polynomial's values to those of its derivative. */
export function chebyshevDerivative(n: number): Float64Array {
  const D = new Float64Array((n + 1) ** 2);
  for (let i = 0; i <= n; i++) {
    for (let j = 0; j <= n; j++) {
      if (j === i) continue;
      D[i * (n + 1) + j] = barycentricWeight(n, j) / barycentricWeight(n, i) / chebyshevGap(n, i, j);
      D[i * (n + 2)] -= D[i * (n + 1) + j];
    }
  }
  return D;
}

/** The weights that take a polynomial's values to its value at x, by the barycentric formula. */
export function chebyshevInterpolation(n: number, x: number): Float64Array {
  const points = chebyshevPoints(n);
  if (points.includes(x)) return points.map((point) => Number(point === x));
  const terms = points.map((point, j) => barycentricWeight(n, j) / (x - point));
  const total = terms.reduce((sum, term) => sum + term);
  return terms.map((term) => term / total);
}

/** The Clenshaw-Curtis weights, which take a polynomial's values to its integral. */
export function clenshawCurtis(n: number): Float64Array {
  return tabulate(n + 1, (j) => {
    let sum = 1;
    for (let k = 1; 2 * k <= n; k++)
      sum -= ((2 * k === n ? 1 : 2) * Math.cos((2 * Math.PI * j * k) / n)) / (4 * k * k - 1);
    return (Math.abs(barycentricWeight(n, j)) * sum) / n;
  });
}
