import { allocateFrom } from "../../runtime/workspace";
import { combine, row, tabulate } from "../../numerics/dense/vector";
import { addFivePoint, fivePoint, secondDifferenceEigenvalues, type FivePoint } from "../../spacetime/fivePoint";
import { kroneckerProduct } from "../../spacetime/modalBasis";
import { expand, type Separable } from "../../spacetime/separable";
import { speedVaries, type WaveParams } from "./parameters";

const interiorPoints = (p: WaveParams) => tabulate(p.nx - 1, (i) => (i + 1) / p.nx);
const halfStepSquared = (p: WaveParams) => (p.finalTime / p.nt) ** 2 / 2;

/** The coefficient is a(x, y) = factor(x)·factor(y). */
const factorOf = (p: WaveParams) => (x: number) => (speedVaries(p) ? p.coefficientBase + Math.sin(x) ** 2 : 1);

/** (τ²/2) K, so that L is the identity plus this. */
export function stiffness(p: WaveParams): FivePoint {
  const factor = factorOf(p);
  return fivePoint(p.nx - 1, halfStepSquared(p), (x, y) => factor(x) * factor(y));
}

/** With the mean coefficient, the eigenvalue of L for the sine mode (i, j) is the sum of entries i and j. */
export function meanHalfEigenvalues(p: WaveParams): Float64Array {
  const mean =
    (interiorPoints(p)
      .map(factorOf(p))
      .reduce((sum, value) => sum + value) /
      (p.nx - 1)) **
    2;
  return secondDifferenceEigenvalues(p.nx - 1, 1 / p.nx).map((value) => 0.5 + mean * halfStepSquared(p) * value);
}

/**
 * The exact solution exp(growth·t) b(x) b(y) with b = x(1 − x) on levels 1 … nt, and the right-hand side with its
 * levels in reverse order.
 */
export function assemble(p: WaveParams, K: FivePoint): { exact: Separable; reversedRightSide: Float64Array } {
  const [tau, m, growth] = [p.finalTime / p.nt, p.nx - 1, speedVaries(p) ? 1 : -1];
  const [x, factor] = [interiorPoints(p), factorOf(p)];
  const b = x.map((point) => point * (1 - point));
  const shape = kroneckerProduct([b, b]);
  const weighted = x.map((point, i) => factor(point) * b[i]);
  const divergence = x.map((point) => (speedVaries(p) ? Math.sin(2 * point) * (1 - 2 * point) : 0) - 2 * factor(point)); // (factor·b′)′
  const [alongX, alongY] = [kroneckerProduct([divergence, weighted]), kroneckerProduct([weighted, divergence])];
  const source = shape.map((value, i) => value - alongX[i] - alongY[i]);

  const weights = tabulate(p.nt, (k) => tau ** 2 * Math.exp(growth * tau * k) * (k === 0 ? 0.5 : 1));
  const reversedRightSide = expand({ amplitudes: weights.reverse(), shape: source });
  const [first, second] = [row(reversedRightSide, p.nt - 1, m * m), row(reversedRightSide, p.nt - 2, m * m)];
  const initial = allocateFrom(shape);
  combine(first, [1, first], [1 + tau * growth, initial]); // ψ₀ + τψ₁
  combine(second, [1, second], [-1, initial]); // −Lψ₀, with the line below
  addFivePoint(K, second, [-1, initial]);
  return { exact: { amplitudes: tabulate(p.nt, (k) => Math.exp(growth * tau * (k + 1))), shape }, reversedRightSide };
}
