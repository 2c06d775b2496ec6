import { complex, polynomial } from "../../numerics/dense/complex";
import { allocate, allocateFrom } from "../../runtime/workspace";
import { addToeplitzProduct, toeplitzOf, type Diagonals } from "../../numerics/structured/toeplitz";
import { combine, row, tabulate } from "../../numerics/dense/vector";
import { timeMatrices, timeProduct } from "../../spacetime/boundaryValueMethod";
import { riemannLiouville } from "../../spacetime/fractional";
import { expand, type Separable } from "../../spacetime/separable";
import type { BvmParams } from "./parameters";

/** x⁴(1 − x)⁴ */
const BUMP = [0, 0, 0, 0, 1, -4, 6, -4, 1];

/** The semi-discrete problem is K u′ = J u + F. */
export function spaceMatrices({ spaceOrder: alpha, nx, leftDiffusion, rightDiffusion }: BvmParams): {
  K: Diagonals;
  J: Diagonals;
} {
  const g = new Float64Array(nx + 1).fill(1);
  for (let l = 1; l <= nx; l++) g[l] = (1 - (alpha + 1) / l) * g[l - 1];
  const shifts = [(alpha ** 2 + 3 * alpha + 2) / 12, (4 - alpha ** 2) / 6, (alpha ** 2 - 3 * alpha + 2) / 12];
  const w = g.map((_, l) => shifts.reduce((sum, weight, k) => sum + weight * (g[l - k] ?? 0), 0) * nx ** alpha);
  const c = (4 + alpha - alpha ** 2) / 24;
  return {
    K: (lag) => (lag === 0 ? 1 - 2 * c : Math.abs(lag) === 1 ? c : 0),
    J: (lag) => leftDiffusion * (w[1 + lag] ?? 0) + rightDiffusion * (w[1 - lag] ?? 0),
  };
}

/** The exact solution on levels 1 … nt, its initial value, and the right-hand side g. */
export function assemble(p: BvmParams): { exact: Separable; initial: Float64Array; rightSide: Float64Array } {
  const [n, tau, { K, J }] = [p.nx - 1, p.finalTime / p.nt, spaceMatrices(p)];
  const bump = (x: number) => polynomial(BUMP, complex(x)).re;
  const derivative = riemannLiouville(BUMP, p.spaceOrder);
  const source = tabulate(
    p.nx + 1,
    (i) => -(bump(i / p.nx) + p.leftDiffusion * derivative(i / p.nx) + p.rightDiffusion * derivative(1 - i / p.nx)),
  );
  const initial = allocateFrom(tabulate(n, (i) => bump((i + 1) / p.nx)));
  const decay = tabulate(p.nt + 1, (k) => Math.exp(-k * tau));

  // With level 0 included, g = −A (K u₀, 0, …) + τB (F₀ + J u₀, F₁, …), less its first row.
  const F = expand({
    amplitudes: decay,
    shape: tabulate(n, (i) => K(-1) * source[i] + K(0) * source[i + 1] + K(1) * source[i + 2]),
  });
  const [known, all] = [allocate(F.length), allocate(F.length)];
  addToeplitzProduct(toeplitzOf(J, n), initial, row(F, 0, n));
  addToeplitzProduct(toeplitzOf(K, n), initial, row(known, 0, n));
  combine(known, [-1, known]);
  timeProduct(timeMatrices(p.scheme, p.nt, 0), known, tau, F, all);
  return { exact: { amplitudes: decay.subarray(1), shape: initial }, initial, rightSide: all.subarray(n) };
}
