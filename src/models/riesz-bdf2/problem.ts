import { polynomial, complex } from "../../numerics/dense/complex";
import { row, tabulate, combine } from "../../numerics/dense/vector";
import { allocateFrom } from "../../runtime/workspace";
import { centredDifferenceWeights, riemannLiouville } from "../../spacetime/fractional";
import { kroneckerProduct } from "../../spacetime/modalBasis";
import { expand, type Separable } from "../../spacetime/separable";
import { dimensionOf, type RieszParams } from "./parameters";

/** The exact solution is height·exp(growth·t) times one bump a direction; the bump is symmetric on (0, length). */
const EXAMPLES = {
  "riesz-1d": { length: 1, growth: 1, bump: [0, 0, 0, 1, -3, 3, -1], height: (order: number) => 15 * (1 + order / 4) },
  "riesz-2d": { length: 2, growth: -1 / 3, bump: [0, 0, 0, 0, 16, -32, 24, -8, 1], height: () => 1 },
};

export const domainLength = (p: RieszParams): number => EXAMPLES[p.example].length;
export const ordersOf = (p: RieszParams): number[] => [p.spaceOrder, p.spaceOrderY].slice(0, dimensionOf(p));

/** The factor κτ/h^γ between the centred differences and τK. */
export const stiffnessScale = (p: RieszParams, order: number): number =>
  (p.diffusion * (p.finalTime / p.nt)) / (domainLength(p) / p.nx) ** order;

/** The first column of the Toeplitz matrix τK for each direction. */
export function stiffnessColumns(p: RieszParams): Float64Array[] {
  return ordersOf(p).map((order) => {
    const scale = stiffnessScale(p, order);
    return centredDifferenceWeights(order, p.nx - 1).map((weight) => scale * weight);
  });
}

/** The exact solution on levels 1 … nt, the initial value, and the right-hand side of the all-at-once system. */
export function assemble(p: RieszParams): { exact: Separable; initial: Float64Array; rightSide: Float64Array } {
  const { length, growth, bump, height } = EXAMPLES[p.example];
  const [tau, orders] = [p.finalTime / p.nt, ordersOf(p)];
  const x = tabulate(p.nx - 1, (i) => ((i + 1) * length) / p.nx);
  const b = x.map((point) => polynomial(bump, complex(point)).re);
  const shape = kroneckerProduct(orders.map(() => b));

  const source = shape.map((value) => growth * value);
  orders.forEach((order, axis) => {
    const left = riemannLiouville(bump, order);
    const minusRiesz = x.map((point) => (left(point) + left(length - point)) / (2 * Math.cos((Math.PI * order) / 2)));
    kroneckerProduct(orders.map((_, other) => (other === axis ? minusRiesz : b))).forEach(
      (value, i) => (source[i] += p.diffusion * value),
    );
  });

  const amplitudes = tabulate(p.nt, (k) => height(p.spaceOrder) * Math.exp(growth * tau * (k + 1)));
  const initial = allocateFrom(shape.map((value) => height(p.spaceOrder) * value));
  const rightSide = expand({ amplitudes: amplitudes.map((amplitude) => tau * amplitude), shape: source });
  [1, -0.5].forEach((weight, k) => {
    const level = row(rightSide, k, shape.length);
    combine(level, [1, level], [weight, initial]);
  });
  return { exact: { amplitudes, shape }, initial, rightSide };
}
