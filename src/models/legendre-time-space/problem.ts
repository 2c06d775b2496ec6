import { matrixOf, productOf } from "../../numerics/dense/matrix";
import { gaussGegenbauer, gaussLobatto, jacobiPolynomials } from "../../numerics/functions/quadrature";
import { gamma } from "../../numerics/functions/special";
import { tabulate } from "../../numerics/dense/vector";
import { l1Formula, type L1 } from "../../spacetime/fractional";
import type { LegendreParams } from "./parameters";

export const timeMesh = (p: LegendreParams): Float64Array =>
  tabulate(p.nt + 1, (n) => p.finalTime * (n / p.nt) ** p.grading);
export const timeFormula = (p: LegendreParams): L1 => l1Formula(timeMesh(p), p.timeOrder);

/** The middle of the interval, whose length is always 2. */
export const centreOf = (p: LegendreParams): number => (p.example === "quartic-initial" ? 1 : 0);

/** The basis is φ_j = L_j − L_(j+2), j = 0 … N − 2. This is the entry (i, j) of its mass matrix. */
export function massEntry(i: number, j: number): number {
  if (i === j) return 2 / (2 * i + 1) + 2 / (2 * i + 5);
  return Math.abs(i - j) === 2 ? -2 / (2 * Math.min(i, j) + 5) : 0;
}

/** The Galerkin matrix of −κ times the Riesz derivative. Half-order derivatives of L_j are weighted Jacobi polynomials. */
export function stiffnessMatrix(p: LegendreParams): Float64Array {
  const [N, n, mu] = [p.nx, p.nx - 1, p.spaceOrder / 2];
  const { nodes, weights } = gaussGegenbauer(N + 1, -mu);
  const c = new Float64Array(N + 1).fill(1 / gamma(1 - mu));
  for (let i = 1; i <= N; i++) c[i] = (c[i - 1] * i) / (i - mu);
  const derivatives = (sign: number) =>
    Array.from(nodes, (x) => {
      const P = jacobiPolynomials(N, sign * mu, -sign * mu, x);
      return tabulate(n, (j) => c[j] * P[j] - c[j + 2] * P[j + 2]);
    });
  const [left, right] = [derivatives(1), derivatives(-1)];
  const S = productOf(
    matrixOf(n, N + 1, (i, r) => weights[r] * left[r][i]),
    matrixOf(N + 1, n, (r, j) => right[r][j]),
    N + 1,
  );
  const kappa = (p.example === "quartic-initial" ? 0.5 : 1) * (p.diffusionSign === "tables" ? -1 : 1);
  return matrixOf(n, n, (i, j) =>
    (i + j) % 2 ? 0 : (kappa * (S[i * n + j] + S[j * n + i])) / (2 * Math.cos(Math.PI * mu)),
  );
}

/** The paper's sources raise negative numbers to fractional powers; this is the real part. */
const power = (y: number, exponent: number) => Math.abs(y) ** exponent * (y < 0 ? Math.cos(Math.PI * exponent) : 1);

function twoSided(y: number, z: number, weights: number[], order: number): number {
  const terms = weights.map(
    (weight, i) =>
      ((weight * gamma(i + 3)) / gamma(i + 3 - order)) * (power(y, i + 2 - order) + power(z, i + 2 - order)),
  );
  return terms.reduce((sum, term) => sum + term) / (2 * Math.cos((Math.PI * order) / 2));
}

export const manufactured = (x: number): number => (1 - x * x) ** 2;

/** The initial value, and the source as steady(x) + t^β·growing(x). */
function dataOf({
  example,
  timeOrder: beta,
  spaceOrder: alpha,
}: LegendreParams): Partial<Record<"initial" | "steady" | "growing", (x: number) => number>> {
  if (example === "zero-initial") return { steady: (x) => twoSided(x, 1 - x, [1, -1, 1], beta) };
  if (example === "quartic-initial")
    return { initial: (x) => (x * (1 - x)) ** 2, steady: (x) => twoSided(1 + x, 1 - x, [4, -4, 1], beta) };
  return {
    steady: (x) => gamma(1 + beta) * manufactured(x),
    growing: (x) => twoSided(1 + x, 1 - x, [4, -4, 1], alpha),
  };
}

/** The integrals of each φ_j against the Lobatto interpolants of the data, which are exact. */
export function loads(p: LegendreParams) {
  const N = p.nx;
  const { nodes, weights } = gaussLobatto(N);
  const legendre = Array.from(nodes, (s) => jacobiPolynomials(N, 0, 0, s));
  const load = (f: (x: number) => number = () => 0) => {
    const values = nodes.map((s, r) => weights[r] * f(s + centreOf(p)));
    const moments = tabulate(N + 1, (k) => values.reduce((sum, value, r) => sum + value * legendre[r][k], 0));
    moments[N] *= N / (2 * N + 1); // the rule is one degree short for L_N²
    return tabulate(N - 1, (j) => moments[j] - moments[j + 2]);
  };
  const { initial, steady, growing } = dataOf(p);
  return { initial: load(initial), steady: load(steady), growing: load(growing) };
}

/** The values at the points s of [−1, 1] of the functions whose coefficients are the rows of U. */
export function evaluate(U: Float64Array, N: number, points: Float64Array): Float64Array {
  const legendre = Array.from(points, (s) => jacobiPolynomials(N, 0, 0, s));
  return productOf(
    U,
    matrixOf(N - 1, points.length, (j, r) => legendre[r][j] - legendre[r][j + 2]),
    N - 1,
  );
}
