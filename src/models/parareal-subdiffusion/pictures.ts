import { chebyshevInterpolation, chebyshevPoints } from "../../numerics/functions/chebyshev";
import { extent, row, tabulate } from "../../numerics/dense/vector";
import type { Chart, Range, Series } from "../../model/chart";
import { still, type Film, type Films } from "../../model/film";
import { roundedText } from "../../formats/numberText";
import { sampleField, uniformAxis, type Field } from "../../model/solution";
import { columnNorm, powerNorms } from "./factor";
import { FILMED_SWEEPS } from "./parameters";
import { tracedSteps, type PararealRun } from "./parareal";
import { distance, exactAmplitude, interior, largestChange, lastLevel, weightedSum, type Problem } from "./problem";

/** The polynomial is drawn at this many points or more, with its own nodes among them. */
const LEAST_POINTS = 48;

export function fieldsOf({ p, space }: Problem, levels: Float64Array): Field[] {
  const x = chebyshevPoints(p.nx * Math.ceil(LEAST_POINTS / p.nx));
  const weights = Array.from(x, (at) => interior(chebyshevInterpolation(p.nx, at)));
  const layout = { time: uniformAxis("t", 0, p.finalTime, p.nt), space: [{ label: "x", values: x }] };
  const value = (n: number, i: number) => weightedSum(weights[i], row(levels, n, space.size));
  const solution = sampleField({ ...layout, name: "Solution", label: "u" }, value);
  if (p.example !== "manufactured") return [solution];
  const error = (n: number, i: number) =>
    Math.abs(solution.values[n * x.length + i] - exactAmplitude(p, layout.time.values[n]) * Math.sin(Math.PI * x[i]));
  return [solution, sampleField({ ...layout, name: "Error", label: "|error|" }, error)];
}

/** The solutions that the iterates are compared with. */
export interface References {
  twoLevel: Float64Array;
  fullHistory?: Float64Array;
}

function errorChart(problem: Problem, { finals }: PararealRun, { twoLevel, fullHistory }: References): Chart {
  const against = (name: string, levels: Float64Array, colour: number): Series => ({
    name,
    x: [...finals.keys()],
    y: finals.map((final) => distance(problem, final, lastLevel(problem, levels))),
    style: "linePoints",
    colour,
  });
  const gap = fullHistory && distance(problem, lastLevel(problem, twoLevel), lastLevel(problem, fullHistory));
  return {
    x: { label: "sweep k", integer: true },
    y: { label: "L² error at t = T", log: true },
    series: [
      ...(fullHistory ? [against("against the full history", fullHistory, 1)] : []),
      against("against two-level stepping", twoLevel, 2),
    ],
    caption:
      gap === undefined
        ? "Parareal converges to two-level stepping. The full history was not computed."
        : problem.p.timeOrder === 1
          ? "At β = 1 there is no memory to coarsen, so the two references are the same."
          : `Parareal converges to two-level stepping, which is ${roundedText(gap)} from the full history.`,
  };
}

function rateChart({ p }: Problem, { changes }: PararealRun, worst: Float64Array): Chart {
  const x = tabulate(Math.min(changes.length, FILMED_SWEEPS), (k) => k);
  const measured = x.map((k) => changes[k] / (changes[0] || 1));
  // Below round-off the prediction would only flatten the picture.
  const predicted = powerNorms(worst, x.length).map((norm) => (norm < Number.EPSILON ? NaN : norm));
  return {
    x: { label: "sweeps since the first, k", integer: true },
    y: { label: "reduction", log: true },
    series: [
      { name: "measured: d_{k+1} / d_{1}", x, y: measured, style: "linePoints", colour: 0 },
      { name: "‖E^{k}‖_{∞} in the worst mode", x, y: predicted, style: "dashed", colour: "ink" },
    ],
    caption: `The linear problem has ρ = ${roundedText(columnNorm(worst))}${p.nonlinearity ? `. With κ = ${p.nonlinearity} that is a guide, and no bound` : ""}.`,
  };
}

const sweepFilm = (name: string, frames: Chart[]): Film => ({
  name,
  frames,
  steps: { label: "Sweep", values: [...frames.keys()] },
});

/** u(½, t): the slice ends of each iterate, and the fine runs that set out from the iterate before. */
function midpointFilm({ p, middle, space }: Problem, { filmed }: PararealRun): Film {
  const [times, traced] = [uniformAxis("t", 0, p.finalTime, p.nt).values, tracedSteps(p.fineSteps)];
  const ends = filmed.map(({ levels }) => times.map((_, n) => weightedSum(middle, row(levels, n, space.size))));
  // A slice is its start, its traced steps and a gap.
  const bySlice = (f: (n: number, j: number) => number) =>
    tabulate(p.nt * (traced.length + 2), (at) => {
      const [n, j] = [Math.floor(at / (traced.length + 2)), (at % (traced.length + 2)) - 1];
      return j < traced.length ? f(n, j) : NaN;
    });
  const fineTimes = bySlice((n, j) => times[n] + (j < 0 ? 0 : (times[1] * traced[j]) / p.fineSteps));
  // Iterates may blow up on the way, so the range is that of the first and the last.
  const [low, high] = extent([...ends[0], ...ends[ends.length - 1]].filter(Number.isFinite));
  const range: Range = [low - (high - low) / 20, high + (high - low) / 8];
  const frames = filmed.map(({ traces }, k): Chart => {
    const fine = k ? bySlice((n, j) => (j < 0 ? ends[k - 1][n] : traces[n * traced.length + j])) : [];
    return {
      x: { label: "t" },
      y: { label: "u(½, t)", range },
      series: [
        { name: "slice ends", x: times, y: ends[k], style: "points", colour: 0 },
        { name: "fine runs", x: k ? fineTimes : [], y: fine, style: "line", colour: 1 },
        { name: "coarse guess", x: times, y: ends[0], style: "line", colour: "guide", faint: true },
      ],
      regions: [{ kind: "vertical", at: times[k], name: "exact up to here" }],
      caption: k
        ? `Each fine run sets out from a slice end of sweep ${k - 1}, and all run at once.`
        : "The coarse guess takes one step a slice.",
    };
  });
  return sweepFilm("Solution", frames);
}

/** How far each slice end still is from the limit. */
function gapFilm({ p, space: { size } }: Problem, { filmed }: PararealRun, limit: Float64Array): Film {
  const x = tabulate(p.nt, (n) => n + 1);
  const gaps = filmed.map(({ levels }) => x.map((n) => largestChange(row(levels, n, size), row(limit, n, size))));
  const floor = Number.EPSILON * (extent(limit)[1] || 1);
  const top = gaps.reduce((most, gap) => Math.max(most, extent(gap.filter(Number.isFinite))[1]), 1e3 * floor);
  const joined = (lines: Float64Array[]) => lines.flatMap((line) => [...line, NaN]);
  const [allX, allY] = [Float64Array.from(joined(gaps.map(() => x))), Float64Array.from(joined(gaps))];
  const frames = gaps.map((gap, k): Chart => {
    const [earlierX, earlierY] = [allX, allY].map((all) => all.subarray(0, k * (p.nt + 1)));
    return {
      x: { label: "end of slice n", integer: true },
      y: { label: "gap to the limit", log: true, range: [floor, 3 * top] },
      series: [
        { name: "this sweep", x, y: gap, style: "linePoints", colour: 0 },
        { name: "earlier sweeps", x: earlierX, y: earlierY, style: "line", colour: "guide", faint: true },
      ],
      caption: "Each sweep makes one more slice exact: its gap drops to the bottom edge.",
    };
  });
  return sweepFilm("Gap", frames);
}

export function filmsOf(problem: Problem, run: PararealRun, references: References, worst: Float64Array): Films {
  return {
    errors: [
      still("Error", errorChart(problem, run, references)),
      ...(run.changes.length > 0 ? [still("Rate", rateChart(problem, run, worst))] : []),
    ],
    sweeps: [midpointFilm(problem, run), gapFilm(problem, run, references.twoLevel)],
  };
}
