// Vectors in space hold the values at the N − 1 interior Chebyshev points.
import { chebyshevInterpolation, chebyshevPoints, clenshawCurtis } from "../../numerics/functions/chebyshev";
import { allocateFrom } from "../../runtime/workspace";
import { gamma } from "../../numerics/functions/special";
import { collocation, type Collocation } from "../../spacetime/chebyshevDiffusion";
import type { PararealParams } from "./parameters";

/** Plain data, so that it can go to other threads. */
export interface Problem {
  p: PararealParams;
  space: Collocation;
  initial: Float64Array;
  /** sin πx and cos 2πx, which the sources are made of. */
  sine: Float64Array;
  cosine: Float64Array;
  /** The weights of the value at x = ½, and of the integral. */
  middle: Float64Array;
  quadrature: Float64Array;
}

export const interior = (values: Float64Array): Float64Array => values.subarray(1, -1);

export function problemOf(p: PararealParams): Problem {
  const x = interior(chebyshevPoints(p.nx));
  const sampled = (f: (x: number) => number) => allocateFrom(x.map(f));
  return {
    p,
    space: collocation(p.nx),
    initial: sampled((x) => (p.example === "quasilinear" ? (x * (1 - x)) ** 4 : 0)),
    sine: sampled((x) => Math.sin(Math.PI * x)),
    cosine: sampled((x) => Math.cos(2 * Math.PI * x)),
    middle: allocateFrom(interior(chebyshevInterpolation(p.nx, 0.5))),
    quadrature: allocateFrom(interior(clenshawCurtis(p.nx))),
  };
}

/** The known solution is this times sin πx. */
export const exactAmplitude = (p: PararealParams, t: number): number => t ** p.timeOrder + t * t;

/** The source at a time, as its multiples of sin πx and cos 2πx. */
export type Source = (t: number) => { ofSine: number; ofCosine: number };

export function sourceOf(p: PararealParams): Source {
  if (p.example === "quasilinear") return (t) => ({ ofSine: Math.exp(-t), ofCosine: 0 });
  const [constant, slope] = [gamma(1 + p.timeOrder), 2 / gamma(3 - p.timeOrder)];
  return (t) => {
    const g = exactAmplitude(p, t);
    return {
      ofSine: constant + slope * t ** (2 - p.timeOrder) + Math.PI ** 2 * g,
      ofCosine: -p.nonlinearity * (Math.PI * g) ** 2,
    };
  };
}

export function weightedSum(weights: Float64Array, u: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < weights.length; i++) sum += weights[i] * u[i];
  return sum;
}

/** ‖u − w‖ in L²(0, 1). */
export const distance = ({ quadrature }: Problem, u: Float64Array, w?: Float64Array): number =>
  Math.sqrt(quadrature.reduce((sum, weight, i) => sum + weight * (u[i] - (w?.[i] ?? 0)) ** 2, 0));

/** The largest entry of |u − w|, or NaN if any is. */
export const largestChange = (u: Float64Array, w: Float64Array): number =>
  u.reduce((largest, value, i) => Math.max(largest, Math.abs(value - w[i])), 0);

export const lastLevel = ({ initial }: Problem, levels: Float64Array): Float64Array => levels.subarray(-initial.length);
