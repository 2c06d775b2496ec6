import { matrixOf } from "../../numerics/dense/matrix";
import { realEigenbasis, type EigenBlock } from "../../numerics/eigen/vectors";
import { invert } from "../../numerics/dense/inverse";
import { gaussLegendre, integrate } from "../../numerics/functions/quadrature";
import { tabulate } from "../../numerics/dense/vector";
import type { SincParams } from "./parameters";

export type GridParams = Pick<SincParams, "nt" | "finalTime" | "stripWidth" | "decayRate">;

export interface TimeGrid {
  m: number;
  /** The Sinc points, which crowd towards both ends and reach neither. */
  times: Float64Array;
  /** The diagonal D of quadrature weights. */
  weights: Float64Array;
  /** Entry (l, j) of the skew-symmetric Toeplitz matrix S: Si(π(l − j))/π. */
  skew(l: number, j: number): number;
}

export function timeGrid({ nt: m, finalTime, stripWidth, decayRate }: GridParams): TimeGrid {
  const M = (m - 1) / 2;
  const h = Math.sqrt((Math.PI * stripWidth) / (decayRate * M));
  const logistic = (j: number) => 1 / (1 + Math.exp(-j * h));
  const [rule, si] = [gaussLegendre(16), new Float64Array(m)];
  for (let k = 1; k < m; k++)
    si[k] = si[k - 1] + integrate((s) => Math.sin(Math.PI * s) / (Math.PI * s), k - 1, k, rule);
  return {
    m,
    times: tabulate(m, (j) => finalTime * logistic(j - M)),
    weights: tabulate(m, (j) => h * finalTime * logistic(j - M) * logistic(M - j)),
    skew: (l, j) => Math.sign(l - j) * si[Math.abs(l - j)],
  };
}

/** S(ω) D diag(scales), with S(ω) = S + (1 − ω) eeᵀ/2. At ω = 0 it integrates from 0 to each Sinc point. */
export function integrationMatrix({ m, weights, skew }: TimeGrid, omega: number, scales?: Float64Array): Float64Array {
  return matrixOf(m, m, (l, j) => (skew(l, j) + (1 - omega) / 2) * weights[j] * (scales?.[j] ?? 1));
}

export interface Diagonalisation {
  V: Float64Array;
  inverse: Float64Array;
  blocks: EigenBlock[];
}

export function diagonalise(matrix: Float64Array, m: number): Diagonalisation {
  const { basis, blocks } = realEigenbasis(matrix, m);
  return { V: basis, inverse: invert(basis, m), blocks };
}
