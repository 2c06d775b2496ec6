import { iterate } from "../../analysis/solve";
import type { Chart, Series } from "../../model/chart";
import { STOP_TEXT, sampleField, uniformAxis, type Solution } from "../../model/solution";
import { combine, copy, norm, row, subtractThenDot, tabulate } from "../../numerics/dense/vector";
import { residualNorm, type StopReason } from "../../numerics/krylov/types";
import { allocate, checkpoint, quietly, withTemporaries } from "../../runtime/workspace";
import type { RelaxationParams } from "./parameters";
import { exactSolution, initialValue } from "./problem";
import { otherSpectrum, radiusChart } from "./spectrum";
import { system } from "./system";

export { spectrum } from "./spectrum";
export { system };

/** A trajectory this large will not come back. */
const DIVERGED = 1e100;
/** The tolerances bound a change and a preconditioned residual, so the true one may be some way above them. */
const TRUSTED_FACTOR = 1000;
const SWEEPS_DRAWN = 6;

function relax(p: RelaxationParams, onSweep?: (y: Float64Array) => void) {
  const inner = system(p);
  const { first: y, method } = inner;
  const next = allocate(y.length);
  const [changes, innerCounts]: number[][] = [[], []];
  let [stop, innerStop]: (StopReason | undefined)[] = [];
  while (!stop) {
    if (method.name === "direct") withTemporaries(() => copy(method.solve(), next));
    else {
      const run = quietly(() => iterate(inner, next));
      innerCounts.push(run.iterations);
      if (run.stop !== "converged") innerStop = run.stop;
    }
    const size = norm(y);
    const change = Math.sqrt(subtractThenDot(y, 1, next, y)) / size;
    copy(next, y);
    inner.sweepFrom(y);
    changes.push(change);
    onSweep?.(y);
    checkpoint({ residuals: changes });
    if (change <= p.tol) stop = "converged";
    else if (!(size * (1 + change) < DIVERGED)) stop = "diverged";
    else if (changes.length >= p.maxIterations) stop = "iteration-limit";
  }
  // The unsplit system is (T − G) y = d, whose residual is that of one more sweep.
  return {
    y,
    stop,
    innerStop,
    changes,
    innerCounts,
    trueResidual: residualNorm(inner.A, y, inner.b, next) / norm(initialValue(p)),
  };
}

export function solve(p: RelaxationParams): Solution {
  const { y, stop, innerStop, changes, innerCounts, trueResidual } = relax(p);
  const error = exactSolution(p);
  combine(error, [1, error], [-1, y]);
  let largest = 0;
  for (let i = 0; i < error.length; i++) largest = Math.max(largest, Math.abs(error[i]));
  const doubts = innerStop
    ? [`An inner solve ${STOP_TEXT[innerStop]}, so a small change may not mean a small error.`]
    : [];
  if (stop === "converged" && trueResidual > TRUSTED_FACTOR * Math.max(p.tol, p.innerTol)) {
    doubts.push(
      `The sweeps hardly change the trajectory, but its true residual is still ${trueResidual.toExponential(1)}.`,
    );
  }
  return {
    stop,
    trueResidual,
    history: { label: "relative change", unit: "sweep", values: changes, first: 1, stride: 1, tolerance: p.tol },
    warnings: [],
    doubts,
    metrics: {
      iterations: changes.length,
      converged: Number(stop === "converged"),
      lastChange: changes[changes.length - 1],
      innerIterations: innerCounts.reduce((sum, count) => sum + count, 0),
      firstInnerIterations: innerCounts[0] ?? 0,
      error: largest / p.nx,
      finalNorm: norm(row(y, p.nt, p.nx)),
    },
    fields() {
      const layout = {
        time: uniformAxis("t", 0, p.finalTime, p.nt),
        space: [uniformAxis("component", 1, p.nx, p.nx - 1)],
      };
      return [
        sampleField({ ...layout, name: "Solution", label: "u" }, (k, i) => y[k * p.nx + i]),
        sampleField({ ...layout, name: "Error", label: "|error|" }, (k, i) => Math.abs(error[k * p.nx + i])),
      ];
    },
  };
}

/** The middle component after each of the first sweeps, closing in on the exact one from the left. */
function waveforms(p: RelaxationParams): Chart {
  const [component, x] = [Math.floor(p.nx / 2), uniformAxis("t", 0, p.finalTime, p.nt).values];
  const trace = (y: Float64Array) => tabulate(p.nt + 1, (k) => y[k * p.nx + component]);
  const sweeps: Float64Array[] = [x.map(() => component + 1)];
  quietly(() => relax({ ...p, tol: 0, maxIterations: SWEEPS_DRAWN }, (y) => sweeps.push(trace(y))));
  const lines = sweeps.map((y, k): Series => ({
    name: k ? String(k) : "sweep 0",
    x,
    y,
    style: "line",
    colour: { ramp: k / SWEEPS_DRAWN },
  }));
  return {
    x: { label: "t" },
    y: { label: `y_{${component + 1}}` },
    series: [{ name: "exact", x, y: trace(exactSolution(p)), style: "dashed", colour: "ink" }, ...lines],
    caption: "Each sweep is right over a longer stretch of the window than the one before.",
  };
}

export const charts = { radius: radiusChart, waveforms, other: otherSpectrum };
