import { parallelLoop } from "../../runtime/parallel";
import { gamma } from "../../numerics/functions/special";
import { tabulate } from "../../numerics/dense/vector";
import { secondDifferenceEigenvalues } from "../../spacetime/fivePoint";
import { l1Formula, uniformL1, type UniformL1 } from "../../spacetime/fractional";
import { kroneckerProduct } from "../../spacetime/modalBasis";
import type { Separable } from "../../spacetime/separable";
import { isSemilinear, levelSize, splitOf, type GradedParams, type MeshParams } from "./parameters";

export const domainOf = (p: GradedParams): [number, number] => (isSemilinear(p) ? [0, Math.PI] : [-4, 10]);
export const sideLength = (p: GradedParams): number => domainOf(p)[1] - domainOf(p)[0];
export const axisEigenvalues = (p: GradedParams): Float64Array =>
  secondDifferenceEigenvalues(p.nx - 1, sideLength(p) / p.nx);

/** t₀ … t_M */
export function timeMesh(p: MeshParams): Float64Array {
  const { graded, junction, uniformStep } = splitOf(p);
  return tabulate(p.nt + 1, (k) =>
    k <= graded ? junction * (k / graded) ** p.grading : p.finalTime - (p.nt - k) * uniformStep,
  );
}

/** The Toeplitz block A₂₂. */
export function uniformFormula(p: GradedParams): UniformL1 {
  const { uniform, uniformStep } = splitOf(p);
  return uniformL1(p.timeOrder, uniformStep, uniform);
}

export interface Problem {
  times: Float64Array;
  /** The L1 matrix A of the whole mesh. */
  matrix: Float64Array;
  initial: Float64Array;
  /** F, with the initial value's share of the L1 formula. */
  rightSide: Separable[];
  exact?: Separable;
}

export function problemOf(p: GradedParams): Problem {
  const [times, m, beta] = [timeMesh(p), p.nx - 1, p.timeOrder];
  const { matrix, initial: weights } = l1Formula(times, beta);
  const nodes = tabulate(m, (i) => domainOf(p)[0] + (sideLength(p) * (i + 1)) / p.nx);
  if (isSemilinear(p)) {
    const initial = kroneckerProduct([nodes.map(Math.sin), nodes.map(Math.sin)]);
    return { times, matrix, initial, rightSide: [{ amplitudes: weights, shape: initial }] };
  }
  const [initial, laplacian] = [new Float64Array(levelSize(p)), new Float64Array(levelSize(p))];
  for (const centre of [0, 3]) {
    const squares = nodes.map((x) => (x - centre) ** 2);
    const bell = squares.map((square) => Math.exp(-square / 2) / (2 * Math.PI) ** 0.25);
    for (let i = 0; i < m; i++) {
      for (let j = 0; j < m; j++) {
        initial[i * m + j] += bell[i] * bell[j];
        laplacian[i * m + j] += (squares[i] + squares[j] - 2) * bell[i] * bell[j];
      }
    }
  }
  const [sigma, later] = [2.2 - beta, times.subarray(1)];
  const growth = later.map((t) => 1 + t ** sigma / gamma(1 + sigma));
  const rightSide = [
    { shape: initial, amplitudes: later.map((t, k) => weights[k] + t ** (sigma - beta) / gamma(1 + sigma - beta)) },
    { shape: laplacian, amplitudes: growth.map((value) => -value) },
  ];
  return { times, matrix, initial, rightSide, exact: { amplitudes: growth, shape: initial } };
}

const BLOCK = 8192;

const reactBlocks = parallelLoop("fisher", ({ out, u }: { out: Float64Array; u: Float64Array }, from, to) => {
  for (let i = from * BLOCK, end = Math.min(to * BLOCK, u.length); i < end; i++) out[i] += u[i] * (1 - u[i]);
});

/** out += g(u) = u (1 − u) */
export const addReaction = (out: Float64Array, u: Float64Array): void =>
  reactBlocks({ out, u }, Math.ceil(u.length / BLOCK), 4 * BLOCK);
