// In 2D the last axis is y. In 3D it is x, so that sine transforms in y and z leave a tridiagonal matrix.
import { gamma } from "../../numerics/functions/special";
import { tabulate } from "../../numerics/dense/vector";
import { secondDifferenceEigenvalues } from "../../spacetime/fivePoint";
import { uniformL1, type UniformL1 } from "../../spacetime/fractional";
import { kroneckerProduct, kroneckerSum } from "../../spacetime/modalBasis";
import type { Separable } from "../../spacetime/separable";
import { coefficientBounds, dimensionOf, levelSize, type TwoSidedParams } from "./parameters";

export const sideLength = (p: TwoSidedParams): number => (p.example === "constant-2d" ? Math.PI : 1);
export const timeFormula = (p: TwoSidedParams): UniformL1 => uniformL1(p.timeOrder, p.finalTime / p.nt, p.nt);

/** β, the constant coefficient of the preconditioner. */
export function meanCoefficient(p: TwoSidedParams): number {
  const [least, greatest] = coefficientBounds(p);
  return least === greatest ? least : Math.sqrt(least * greatest);
}

export const axisEigenvalues = (p: TwoSidedParams): Float64Array =>
  secondDifferenceEigenvalues(p.nx, sideLength(p) / (p.nx + 1));

/** The eigenvalues of βL₁. Modes that differ by a permutation of the axes get exactly the same number. */
export function modesOf(p: TwoSidedParams): Float64Array {
  const [m, beta] = [p.nx, meanCoefficient(p)];
  const axis = axisEigenvalues(p).map((value) => beta * value);
  if (dimensionOf(p) === 2) return kroneckerSum([axis, axis]);
  return tabulate(m ** 3, (mode) => {
    const i = Math.floor(mode / (m * m)),
      j = Math.floor(mode / m) % m,
      l = mode % m;
    const low = Math.min(i, j, l),
      high = Math.max(i, j, l);
    return axis[low] + axis[i + j + l - low - high] + axis[high];
  });
}

export interface Problem {
  /** F, with the initial value's share of the L1 formula. */
  rightSide: Separable[];
  exact?: Separable[];
  initial?: Float64Array;
}

/** In both examples on a square, the first terms of `rightSide` and `exact` are those of the lowest sine mode. */
export function problemOf(p: TwoSidedParams): Problem {
  const [side, q, scale] = [sideLength(p), p.timeOrder, 2 / gamma(3 - p.timeOrder)];
  const nodes = tabulate(p.nx, (i) => (side * (i + 1)) / (p.nx + 1));
  const term = (shape: Float64Array, amplitude: (t: number) => number): Separable => ({
    shape,
    amplitudes: tabulate(p.nt, (k) => amplitude((p.finalTime * (k + 1)) / p.nt)),
  });
  const square = (t: number) => t * t;
  const caputoOfSquare = (t: number) => scale * t ** (2 - q);
  const [arch, sine] = [nodes.map((x) => x * (side - x)), nodes.map((x) => Math.sin((Math.PI * x) / side))];
  if (p.example === "jump-3d")
    return { rightSide: [term(kroneckerProduct([arch, arch, arch]), (t) => t * t + caputoOfSquare(t))] };

  const mode = kroneckerProduct([sine, sine]);
  if (p.example === "constant-2d") {
    const initial = kroneckerProduct([arch, arch]);
    const rightSide = [
      term(mode, (t) => caputoOfSquare(t) + 2 * t * t),
      term(kroneckerSum([arch, arch]), () => 2),
      { shape: initial, amplitudes: timeFormula(p).weights },
    ];
    return { rightSide, exact: [term(mode, square), term(initial, () => 1)], initial };
  }
  const rise = nodes.map((x) => x ** 3.5);
  const drift = nodes.map((x) => 3.5 * Math.PI * x ** 2.5 * Math.cos(Math.PI * x));
  const diffusion = tabulate(levelSize(p), (point) => {
    const [i, j] = [Math.floor(point / p.nx), point % p.nx];
    const a = p.baseCoefficient + rise[i] + rise[j];
    return 2 * Math.PI ** 2 * a * mode[point] - drift[i] * sine[j] - sine[i] * drift[j];
  });
  return { rightSide: [term(mode, caputoOfSquare), term(diffusion, square)], exact: [term(mode, square)] };
}
