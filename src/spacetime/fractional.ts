import { gamma } from "../numerics/special";

/**
 * The first `count` fractional centred differences w₀ = Γ(1+γ)/Γ(1+γ/2)², w_(k+1) = w_k (k − γ/2)/(k + 1 + γ/2).
 * The symmetric Toeplitz matrix of w/h^γ is a second-order approximation of minus the Riesz derivative of order γ.
 */
export function centredDifferenceWeights(order: number, count: number): Float64Array {
  const w = new Float64Array(count);
  w[0] = gamma(1 + order) / gamma(1 + order / 2) ** 2;
  for (let k = 0; k < count - 1; k++) w[k + 1] = (w[k] * (k - order / 2)) / (k + 1 + order / 2);
  return w;
}

/** The left Riemann-Liouville derivative of the polynomial Σ q_m xᵐ, as a function of x ≥ 0. */
export function riemannLiouville(coefficients: readonly number[], order: number): (x: number) => number {
  const factors = coefficients.map((q, m) => (q ? (q * gamma(m + 1)) / gamma(m + 1 - order) : 0));
  return (x) => factors.reduce((sum, factor, m) => (factor ? sum + factor * x ** (m - order) : sum), 0);
}
