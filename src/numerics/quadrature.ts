import { diagonaliseTridiagonal } from "./eigen/symmetric";
import { tabulate } from "./vector";

export interface Rule {
  /** In ascending order. */
  nodes: Float64Array;
  weights: Float64Array;
}

/**
 * The n-point Gauss rule of a symmetric weight on [−1, 1], from its Jacobi matrix, in O(n²).
 * Golub and Welsch, Math. Comp. 23 (1969).
 *
 * @param offDiagonalSquare β_k of the monic recurrence p_(k+1) = x p_k − β_k p_(k−1), for k ≥ 1.
 * @param mass The integral of the weight.
 */
export function gaussRule(n: number, offDiagonalSquare: (k: number) => number, mass: number): Rule {
  const nodes = new Float64Array(n);
  const firstComponents = tabulate(n, (i) => (i === 0 ? 1 : 0));
  const offDiagonal = tabulate(n, (i) => (i < n - 1 ? Math.sqrt(offDiagonalSquare(i + 1)) : 0));
  diagonaliseTridiagonal(nodes, offDiagonal, firstComponents);
  const order = Array.from(nodes.keys()).sort((i, j) => nodes[i] - nodes[j]);
  return { nodes: nodes.sort(), weights: tabulate(n, (k) => mass * firstComponents[order[k]] ** 2) };
}

export const gaussLegendre = (n: number): Rule => gaussRule(n, (k) => (k * k) / (4 * k * k - 1), 2);

/** ∫ f over [a, b] by a rule on [−1, 1]. */
export function integrate(f: (x: number) => number, a: number, b: number, { nodes, weights }: Rule): number {
  const radius = (b - a) / 2;
  return radius * weights.reduce((sum, weight, k) => sum + weight * f(a + radius * (nodes[k] + 1)), 0);
}
