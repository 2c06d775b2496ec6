// The three pricing operators L on uniform grids. Node (i, j) is at s = i·h, and j counts the second variable.
import type { AmericanParams } from "./parameters";

/** Adds a weight on the node (i + di, j + dj) to the row of node (i, j). */
type AddWeight = (di: number, dj: number, weight: number) => void;

export interface Market {
  /** The second variable. In one dimension it has the single node j = 0. */
  second: { label: string; max: number; intervals: number; spot: number };
  /** The first and the last node that are unknown, in i and in j. */
  unknown: [[number, number], [number, number]];
  /** Which of the two runs fastest in a vector. */
  fastest: 0 | 1;
  stencil(i: number, j: number, add: AddWeight): void;
  payoff(i: number, j: number): number;
  /** The value at a node that is not unknown, with the time t left. */
  boundary(i: number, j: number, t: number): number;
}

/** ½ variance·s² u_ss + r s u_s, along i or along j. */
function addLognormal(index: number, variance: number, rate: number, add: (step: number, weight: number) => void) {
  const [diffusion, drift] = [(variance * index ** 2) / 2, (rate * index) / 2];
  add(-1, diffusion - drift);
  add(0, -2 * diffusion);
  add(1, diffusion + drift);
}

function put(p: AmericanParams) {
  const payoff = (i: number) => Math.max(p.strike - i * (p.sMax / p.nx), 0);
  return { payoff, boundary: payoff };
}

const blackScholes = (p: AmericanParams): Market => ({
  ...put(p),
  second: { label: "", max: 0, intervals: 0, spot: 0 },
  unknown: [
    [1, p.nx - 1],
    [0, 0],
  ],
  fastest: 0,
  stencil(i, _, add) {
    addLognormal(i, p.volatility ** 2, p.rate, (di, weight) => add(di, 0, weight));
    add(0, 0, -p.rate);
  },
});

function spread(p: AmericanParams): Market {
  const h = p.sMax / p.nx;
  const value = (strike: number, i: number, j: number) => Math.max(strike - (i - j) * h, 0);
  return {
    second: { label: "second asset v", max: p.sMax, intervals: p.nx, spot: p.spot2 },
    unknown: [
      [1, p.nx - 1],
      [1, p.nx - 1],
    ],
    fastest: 1,
    stencil(i, j, add) {
      const mixed = (p.correlation * p.volatility * p.volatility2 * i * j) / 2;
      addLognormal(i, p.volatility ** 2, p.rate, (di, weight) => add(di, 0, di ? weight - mixed : weight));
      addLognormal(j, p.volatility2 ** 2, p.rate, (dj, weight) => add(0, dj, dj ? weight - mixed : weight));
      for (const step of [-1, 1]) add(step, step, mixed);
      add(0, 0, 2 * mixed - p.rate);
    },
    payoff: (i, j) => value(p.strike, i, j),
    boundary(i, j, t) {
      if (p.boundary === "flat-top" && j === p.nx && i > 0 && i < p.nx) return p.strike + p.sMax - h;
      return value(p.strike * (p.boundary === "discounted" ? Math.exp(-p.rate * t) : 1), i, j);
    },
  };
}

function heston(p: AmericanParams): Market {
  const k = p.vMax / p.nv;
  return {
    ...put(p),
    second: { label: "variance v", max: p.vMax, intervals: p.nv, spot: p.spotVariance },
    unknown: [
      [1, p.nx],
      [0, p.nv],
    ],
    fastest: 0,
    stencil(i, j, add) {
      const v = j * k;
      // A zero slope at the far edges mirrors the node beyond them.
      addLognormal(i, v, p.rate, (di, weight) => add(i + di > p.nx ? -1 : di, 0, weight));
      add(0, 0, -p.rate);
      const diffusion = (p.volOfVol ** 2 * v) / (2 * k * k);
      for (const dj of j > 0 ? [-1, 0, 1] : []) add(0, j + dj > p.nv ? -1 : dj, dj ? diffusion : -2 * diffusion);
      const drift = (p.meanReversion * (p.longRunVariance - v)) / (2 * k);
      const inwards = j === 0 ? 1 : j === p.nv ? -1 : 0;
      if (inwards) [-3, 4, -1].forEach((weight, step) => add(0, inwards * step, inwards * weight * drift));
      else for (const dj of [-1, 1]) add(0, dj, dj * drift);
      if (inwards || i === p.nx) return;
      const mixed = (p.correlation * p.volOfVol * i * j) / 4;
      for (const di of [-1, 1]) for (const dj of [-1, 1]) add(di, dj, di * dj * mixed);
    },
  };
}

export const marketOf = (p: AmericanParams): Market =>
  ({ "black-scholes": blackScholes, spread, heston })[p.example](p);
