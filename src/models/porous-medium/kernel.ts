// The equation is y(z)^(m+1) = ∫₀ᶻ K(z, s) y(s) ds, and y = z^p v takes out the power law at z = 0.
import { memoize } from "../../runtime/memo";
import { OctaveTable } from "../../numerics/functions/octaveTable";
import { gamma } from "../../numerics/functions/special";
import { isDiffusion, type Equation } from "./parameters";

/** K(z, s) = weight(s) · shape((z − s) · stretch(z)). Every example has this form. */
export interface Kernel {
  weight(s: number): number;
  stretch(z: number): number;
  shape: OctaveTable;
}

/** The solution of the diffusion problem is u = tᵃ U(x/tᵇ). */
export function similarity({ example, timeOrder: beta, exponent: m }: Equation): { a: number; b: number } {
  if (example === "neumann") return { a: beta / (m + 2), b: (beta * (m + 1)) / (m + 2) };
  return example === "robin" ? { a: beta / m, b: beta } : { a: 0, b: beta / 2 };
}

/** γ, where K behaves like (z − s)^γ. */
export const singularity = (equation: Equation): number =>
  isDiffusion(equation) ? 1 - equation.timeOrder : equation.example === "sine-kernel" ? 0.5 : equation.kernelPower;

/** p */
export const frontPower = (equation: Equation): number => (singularity(equation) + 1) / equation.exponent;

/** c₁ = Γ(a + b + 1)/Γ(a + b + 1 − β), which turns ∫y into the flux at the wall. */
export function fluxFactor(equation: Equation): number {
  const { a, b } = similarity(equation);
  return gamma(a + b + 1) / gamma(a + b + 1 - equation.timeOrder);
}

/** v(0) */
export function limitValue(equation: Equation): number {
  const [{ timeOrder: beta, exponent: m }, power, p] = [equation, singularity(equation), frontPower(equation)];
  const scale = isDiffusion(equation) ? ((m + 1) * similarity(equation).b ** beta) / gamma(2 - beta) : 1;
  return ((scale * gamma(power + 1) * gamma(p + 1)) / gamma(power + p + 2)) ** (1 / m);
}

/** Both series are summed at arguments up to ½, where this many terms reach round-off. */
const TERMS = 64;

function polynomial(coefficients: Float64Array, x: number): number {
  let sum = 0;
  for (let k = x < 1e-4 ? 5 : TERMS - 1; k >= 0; k--) sum = sum * x + coefficients[k];
  return sum;
}

/**
 * g = c₂ I_ξ(γ, q + b) − c₁ I_ξ(γ, q)/(1 + x) at x = (z − s)/(1 − z), where 1 − ξ = ε = (1 + x)^(−1/b), q = a + b + 1
 * and I is the regularised incomplete beta function. The two terms agree to within a share b, so for small β their
 * difference would lose digits. It is therefore taken term by term in their series. With A = q − β,
 *
 *     g = ξ^γ ε^(q+b)/Γ(1 + γ) · Σ_k [(A + b)_(k+1) − (A)_(k+1)]/(1 + γ)_k ξᵏ                         for ξ ≤ ½,
 *     g = c₂ − c₁ + c₁x/(1 + x) − b ε^(q+b)/Γ(γ) · Σ_k (β)_(k+1)/(k! (q + k)(q + b + k)) εᵏ           for ε ≤ ½.
 */
export function diffusionShape(equation: Equation): (x: number) => number {
  const [beta, { a, b }, c1] = [equation.timeOrder, similarity(equation), fluxFactor(equation)];
  const [power, q] = [1 - beta, a + b + 1];
  const [near, far, scale] = [new Float64Array(TERMS), new Float64Array(TERMS), 1 / gamma(1 + power)];
  for (let k = 0, lower = q - beta, gap = b, rising = beta; k < TERMS; k++) {
    near[k] = scale * gap;
    far[k] = (scale * power * b * rising) / ((q + k) * (q + b + k));
    gap = (gap * (q - beta + b + k + 1) + b * lower) / (power + k + 1);
    lower *= (q - beta + k + 1) / (power + k + 1);
    rising *= (beta + k + 1) / (k + 1);
  }
  // Both take μ = −log ε.
  const nearSum = (mu: number) => {
    const xi = -Math.expm1(-mu);
    return xi ** power * Math.exp(-(q + b) * mu) * polynomial(near, xi);
  };
  const farSum = (mu: number) => -c1 * Math.expm1(-b * mu) - Math.exp(-(q + b) * mu) * polynomial(far, Math.exp(-mu));
  // c₂ − c₁ would cancel too, so it comes from where the two series meet.
  const constant = nearSum(Math.LN2) - farSum(Math.LN2);
  return (x) => {
    const mu = Math.log1p(x) / b;
    return mu <= Math.LN2 ? nearSum(mu) : constant + farSum(mu);
  };
}

/** With N intervals, nearly all arguments of the shape lie between 1/N and N. */
const OCTAVES = 13;
/** A higher power varies too fast for the table. */
const HIGHEST_TABULATED = 8;

const kernels = memoize((equation: Equation): Kernel => {
  if (isDiffusion(equation)) {
    const shape = new OctaveTable(diffusionShape(equation), OCTAVES);
    return { weight: (s) => (equation.exponent + 1) * (1 - s), stretch: (z) => 1 / (1 - z), shape };
  }
  const power = singularity(equation);
  return {
    weight: equation.example === "sine-kernel" ? (s) => 1 / (1 + Math.sin(s) ** 2) : () => 1,
    stretch: () => 1,
    shape: new OctaveTable((d) => d ** power, power > HIGHEST_TABULATED ? 0 : OCTAVES),
  };
});

export const kernelOf = ({ example, timeOrder, exponent, kernelPower }: Equation): Kernel =>
  kernels({ example, timeOrder, exponent, kernelPower });

export const UNIT_KERNEL: Kernel = { weight: () => 1, stretch: () => 1, shape: new OctaveTable(() => 1, 0) };

export const kernelAt = ({ weight, stretch, shape }: Kernel, z: number, s: number): number =>
  s < z ? weight(s) * shape.at((z - s) * stretch(z)) : 0;
