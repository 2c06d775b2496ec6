import type { Chart, Series } from "../../model/chart";
import { tabulate } from "../../numerics/dense/vector";
import { memoize } from "../../runtime/memo";
import { quietly, withTemporaries } from "../../runtime/workspace";
import { kappaOf, mean } from "./linear";
import { ROUND_OFF_POINTS, type SincParams } from "./parameters";
import { solve } from "./solve";
import { gridOf, transfer as transferOf } from "./spectrum";
import { timeGrid } from "./timeGrid";

export { spectrum } from "./spectrum";
export { system } from "./system";
export { solve };

const OMEGAS = [1e-15, 1e-13, 1e-11, 1e-9, 1e-7, 1e-5, 1e-3, 0.1, 1];

const metricsOverOmega = memoize((fixed: Partial<SincParams>) =>
  OMEGAS.map((omega) =>
    withTemporaries(() =>
      quietly(() => solve({ ...fixed, method: "nkpa", omega, maxIterations: 200 } as SincParams).metrics),
    ),
  ),
);

function roundOff(p: SincParams): Chart {
  const nx = Math.min(p.nx, ROUND_OFF_POINTS);
  const runs = metricsOverOmega({ ...gridOf(p), nx, tol: p.tol });
  const line = (name: string, colour: number, value: (metrics: Record<string, number>) => number): Series => ({
    name,
    colour,
    x: OMEGAS,
    y: runs.map(value),
    style: "linePoints",
  });
  return {
    x: { label: "ω", log: true },
    y: { label: "size", log: true },
    series: [
      line("true residual", 4, (metrics) => metrics.residual),
      line("error", 5, (metrics) => metrics.error),
      line("cond V × 10^{−16}", 6, (metrics) => 1e-16 * metrics.eigenvectorCondition),
    ],
    regions: [{ kind: "vertical", at: p.omega, name: "current ω", framed: true }],
    caption: `From nine solves with ${nx} points a direction. As ω falls, the true residual leaves the tolerance and follows cond V.`,
  };
}

/** The paper's Figure 3.2. */
function transfer(p: SincParams): Chart {
  const mu = tabulate(181, (k) => 10 ** (k / 10 - 6));
  const sizes = [...new Set([p.nt, 17, 33, 65])];
  return {
    x: { label: "μ", log: true },
    y: { label: "z(μ)" },
    series: sizes.map((nt, k) => ({
      name: `N_{t} = ${nt}`,
      x: mu,
      y: transferOf({ ...p, nt }, mu, false).re,
      style: "line",
      colour: k ? { ramp: k / 3 } : "ink",
    })),
    caption:
      "A mode that decays at the rate μ gives the eigenvalue 2/(2 − ωz). Modes that the grid resolves have z near 1.",
  };
}

/** The weights W_j of the paper's Figure 4.1. */
function weights(p: SincParams): Chart {
  const grid = timeGrid(p);
  const kappa = kappaOf(p, grid);
  return {
    x: { label: "Sinc time t_{j}" },
    y: { label: "W_{j}" },
    series: [
      {
        name: "nearest Kronecker",
        x: grid.times,
        y: kappa.map((value) => value / mean(kappa)),
        style: "points",
        colour: 1,
      },
    ],
    regions: [{ kind: "horizontal", at: 1, name: "plain mean" }],
    caption: "The weights follow the coefficient exactly here. The Sinc times crowd towards both ends.",
  };
}

export const charts = { roundOff, transfer, weights };
