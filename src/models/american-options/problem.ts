// The obstacle problem min(MU − f, U − Φ) = 0 of backward Euler. K is minus the pricing operator.
import { catmullRom, cubicSpline } from "../../numerics/functions/interpolation";
import { allocate } from "../../runtime/workspace";
import { shiftedMatrix, type ShiftedMatrix } from "../../numerics/sparse/shiftedLu";
import { assembleSparse } from "../../numerics/sparse/matrix";
import { combine, extent, row, tabulate } from "../../numerics/dense/vector";
import { backwardEulerOperator } from "../../spacetime/backwardEuler";
import { marketOf, type Market } from "./markets";
import { isLine, levelSize, type AmericanParams } from "./parameters";
import type { Obstacle } from "./policy";

/** Its M acts on any number of levels. */
export interface Problem extends Obstacle {
  market: Market;
  /** Where node (i, j) is in a level, or −1 on the boundary. */
  indexOf(i: number, j: number): number;
  K: ShiftedMatrix;
  tau: number;
}

export function assemble(p: AmericanParams) {
  const market = marketOf(p);
  const [[firstI, lastI], [firstJ, lastJ]] = market.unknown;
  const [strideI, strideJ] = market.fastest ? [lastJ - firstJ + 1, 1] : [1, lastI - firstI + 1];
  const indexOf = (i: number, j: number) =>
    i < firstI || i > lastI || j < firstJ || j > lastJ ? -1 : (i - firstI) * strideI + (j - firstJ) * strideJ;
  const payoff = allocate(levelSize(p));
  const edges: { node: number; i: number; j: number; weight: number }[] = [];
  const { pattern, values } = assembleSparse(payoff.length, 1, (node, add) => {
    const i = firstI + (Math.floor(node / strideI) % (lastI - firstI + 1));
    const j = firstJ + (Math.floor(node / strideJ) % (lastJ - firstJ + 1));
    payoff[node] = market.payoff(i, j);
    market.stencil(i, j, (di, dj, weight) => {
      const column = indexOf(i + di, j + dj);
      if (column >= 0) add(column, -weight);
      else edges.push({ node, i: i + di, j: j + dj, weight });
    });
  });
  return { market, indexOf, payoff, edges, K: { pattern, values: values[0] } };
}

export function discretise(p: AmericanParams): Problem {
  const { edges, K, ...rest } = assemble(p);
  const [size, tau] = [K.pattern.order, p.finalTime / p.nt];
  const f = allocate(p.nt * size);
  combine(row(f, 0, size), [1 / tau, rest.payoff]);
  for (let k = 0; k < p.nt; k++) {
    for (const { node, i, j, weight } of edges)
      f[k * size + node] += weight * rest.market.boundary(i, j, (k + 1) * tau);
  }
  const roundOff = 16 * Number.EPSILON * (1 / tau + extent(K.values)[1]);
  return { ...rest, roundOff, K: shiftedMatrix(K.pattern, K.values), M: backwardEulerOperator(K, tau), f, tau };
}

/** The price at level k and any node of the mesh. Level 0 is the payoff. */
export type Prices = (k: number, i: number, j: number) => number;

export function pricesOf({ market, indexOf, payoff, tau }: Problem, u: Float64Array): Prices {
  return (k, i, j) => {
    if (k === 0) return market.payoff(i, j);
    const node = indexOf(i, j);
    return node < 0 ? market.boundary(i, j, k * tau) : u[(k - 1) * payoff.length + node];
  };
}

/** Today's price at the spot: by Catmull-Rom in one dimension, and by a spline through the unknown nodes in two. */
export function spotPrice(p: AmericanParams, { second, unknown }: Market, prices: Prices): number {
  const position = (p.spot / p.sMax) * p.nx;
  if (isLine(p))
    return catmullRom(
      tabulate(p.nx + 1, (i) => prices(p.nt, i, 0)),
      position,
    );
  const spline = ([first, last]: number[], at: number, f: (index: number) => number) =>
    cubicSpline(
      tabulate(last - first + 1, (k) => f(first + k)),
      at - first,
    );
  return spline(unknown[0], position, (i) =>
    spline(unknown[1], (second.spot / second.max) * second.intervals, (j) => prices(p.nt, i, j)),
  );
}
