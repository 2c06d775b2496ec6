import { allocate, allocateFrom } from "../../runtime/workspace";
import { assembleSparse, type SparsePattern } from "../../numerics/sparse/matrix";
import { combine, tabulate, type Term } from "../../numerics/dense/vector";
import { threePoint, type Stencil } from "../../spacetime/stencils";
import type { Market } from "./markets";
import { marketOf, variesInTime, type OptionParams } from "./parameters";

/**
 * The semi-discrete problem u′ = A(t) u + g(t). Unknown (i − 1)·nv + j is the price at (s_i, v_j), i = 1 … nx,
 * j = 0 … nv − 1. A and g are sums of constant parts with weights that may change from step to step.
 */
export interface Problem {
  s: Float64Array;
  v: Float64Array;
  tau: number;
  pattern: SparsePattern;
  matrices: Float64Array[];
  sources: Float64Array[];
  /** The weight of each part at the midpoint of each step. */
  weights: Float64Array[];
  payoff: Float64Array;
}

function meshOf({ mesh, nx, nv }: OptionParams, { sMax, vMax, strike }: Market) {
  if (mesh === "uniform")
    return { s: tabulate(nx + 1, (i) => (i * sMax) / nx), v: tabulate(nv + 1, (j) => (j * vMax) / nv) };
  const [first, last] = [Math.asinh(-5), Math.asinh((5 * (sMax - strike)) / strike)];
  return {
    s: tabulate(nx + 1, (i) => (i === 0 ? 0 : strike + (strike / 5) * Math.sinh(first + ((last - first) * i) / nx))),
    v: tabulate(nv + 1, (j) => (vMax / 500) * Math.sinh((j * Math.asinh(500)) / nv)),
  };
}

/** The coefficients of u_ss, u_sv, u_vv and u_v, without SABR's discount factors. */
function coefficients(market: Market, s: number, v: number) {
  const { volOfVol: sigma, correlation: rho } = market;
  if (market.kind === "heston") {
    return {
      ss: (v * s * s) / 2,
      sv: rho * sigma * s * v,
      vv: (sigma * sigma * v) / 2,
      drift: market.kappa * (market.eta - v),
    };
  }
  const level = s ** market.beta;
  return { ss: (v * level) ** 2 / 2, sv: rho * sigma * level * v * v, vv: (sigma * v) ** 2 / 2, drift: 0 };
}

const HERE: Stencil = [[0, 1]];

export function discretise(p: OptionParams): Problem {
  const { nx, nv, nt } = p;
  const market = marketOf(p);
  const { s, v } = meshOf(p, market);
  const tau = p.finalTime / nt;
  // SABR's u_sv and u_ss carry the first and second power of exp(−r(1 − β)t); part n has the n-th power.
  const parts = variesInTime(p) ? 3 : 1;
  const decay = market.kind === "sabr" ? p.rate * (1 - market.beta) : 0;
  const weights = Array.from({ length: parts }, (_, n) =>
    allocateFrom(tabulate(nt, (k) => Math.exp(-n * decay * tau * (k + 0.5)))),
  );
  const sources = weights.map(() => allocate(nx * nv));

  const stencils = (mesh: Float64Array, derivative: 1 | 2) =>
    Array.from(mesh, (_, i) => (i > 0 && i < mesh.length - 1 ? threePoint(mesh, i, derivative) : []));
  const [ds, dss, dv, dvv] = [stencils(s, 1), stencils(s, 2), stencils(v, 1), stencils(v, 2)];
  // The drift in v is differenced upwind where it dominates: at v = 0 and from v = 1 on.
  const upwind = dv.map((central, j) =>
    j === 0 ? threePoint(v, 0, 1, 0) : j >= 2 && v[j] > 1 - 1e-12 ? threePoint(v, j, 1, -2) : central,
  );

  const { pattern, values } = assembleSparse(nx * nv, parts, (unknown, add) => {
    const [i, j] = [Math.floor(unknown / nv) + 1, unknown % nv];
    const term = (factor: number, alongS: Stencil, alongV: Stencil, power = 0) => {
      if (factor === 0) return;
      for (const [di, a] of alongS) {
        for (const [dj, b] of alongV) {
          if (j + dj === nv) sources[power % parts][unknown] += factor * a * b * s[i + di];
          else if (i + di > 0) add(unknown + di * nv + dj, factor * a * b, power % parts);
        }
      }
    };
    const { ss, sv, vv, drift } = coefficients(market, s[i], v[j]);
    term(-p.rate, HERE, HERE);
    term(vv, HERE, dvv[j]);
    term(drift, HERE, upwind[j]);
    if (i < nx) {
      term(ss, dss[i], HERE, 2);
      term(sv, ds[i], dv[j], 1);
      term(p.rate * s[i], ds[i], HERE);
    } else {
      const h = s[nx] - s[nx - 1]; // u_s = 1 here, through a mirrored node
      term(
        (2 * ss) / h ** 2,
        [
          [-1, 1],
          [0, -1],
        ],
        HERE,
        2,
      );
      sources[2 % parts][unknown] += (2 * ss) / h;
      sources[0][unknown] += p.rate * s[i];
    }
  });
  const payoff = allocateFrom(
    tabulate(nx * nv, (unknown) => Math.max(s[Math.floor(unknown / nv) + 1] - market.strike, 0)),
  );
  return { s, v, tau, pattern, matrices: values, sources, weights, payoff };
}

/** The parts with their weights at one step. */
export const termsAt = (
  { weights }: Pick<Problem, "weights">,
  parts: Float64Array[],
  step: number,
  factor = 1,
): Term[] => parts.map((part, n) => [factor * weights[n][step], part]);

/** The entries of Ā, the mean of A over the steps. */
export function meanMatrix({ matrices, weights }: Problem): Float64Array {
  const mean = allocate(matrices[0].length);
  combine(
    mean,
    ...matrices.map((matrix, n): Term => [
      weights[n].reduce((sum, weight) => sum + weight) / weights[n].length,
      matrix,
    ]),
  );
  return mean;
}
