// The pictures of the reduced basis. Those that need all shifted systems solved in full rehearse a few iterations.
import type { Chart, Series } from "../../model/chart";
import type { Film } from "../../model/film";
import { combine, extent, norm, row, subtractThenDot, tabulate } from "../../numerics/dense/vector";
import { leadingSingularValues } from "../../numerics/eigen/singular";
import { spreadIndices } from "../../numerics/functions/sampling";
import { allocate } from "../../runtime/workspace";
import { byFrequency, circulantRoot } from "../../spacetime/alphaCirculant";
import { greedyPreconditioner, type Search, type Watcher } from "./greedy";
import { circulantOf, fullOrderPreconditioner, fullOrderSolver, rehearse } from "./operators";
import type { RomParams } from "./parameters";
import { discretise } from "./problem";
import { solutionParts } from "./solutionParts";

const MOST_SINGULAR_VALUES = 60;
/** The sizes of entries are drawn over this many decades, at up to this many nodes and frequencies. */
const [DECADES, MOST_CELLS] = [6, 256];

const counting = (length: number) => tabulate(length, (k) => k + 1);

/** The paper's Figure 3, one frame for each application. */
export function shiftsFilm(p: RomParams, searches: Search[]): Film {
  const shiftsAt = (frequencies: number[]) => {
    const roots = frequencies.map((j) => circulantRoot(p, j));
    return { x: roots.map((z) => 1 - z.re), y: roots.map((z) => -z.im) };
  };
  const all = shiftsAt(Array.from({ length: p.nt }, (_, j) => j));
  const frames = searches.map(({ chosen }): Chart => {
    const near = chosen.filter((j) => 8 * Math.min(j, p.nt - j) <= p.nt).length;
    return {
      x: { label: "Re τλ" },
      y: { label: "Im τλ" },
      equalAxes: true,
      series: [
        { name: "solved in full", ...shiftsAt(chosen), style: "ring", colour: 1 },
        { name: "all shifts", ...all, style: "points", colour: 0, faint: true },
      ],
      caption: `${chosen.length} of ${p.nt} shifted systems were solved in full, ${near} of them in the quarter of the circle that is nearest to the origin.`,
    };
  });
  return { name: "Shifts", frames, steps: { label: "iteration", values: counting(frames.length) } };
}

/** The paper's Figure 2. */
function greedy(p: RomParams): Chart {
  const problem = discretise(p);
  const exactly = fullOrderPreconditioner({ ...p, method: "exact" }, problem);
  const [truth, reduced] = [0, 1].map(() => allocate(p.nt * problem.pattern.order));
  const errors: number[][] = [];
  const watch: Watcher = (x, result, application) => {
    if (!errors[application]) exactly(x, truth);
    result(reduced);
    (errors[application] ??= []).push(Math.sqrt(subtractThenDot(reduced, 1, truth, reduced)) / norm(truth));
  };
  const { precondition, searches } = greedyPreconditioner(p, problem, circulantOf(p), watch);
  rehearse(p, problem, precondition, 2);
  const series = errors.flatMap((y, colour): Series[] => {
    const { indicators } = searches[colour];
    return [
      { name: `indicator ${colour + 1}`, x: counting(indicators.length), y: indicators, style: "linePoints", colour },
      { name: `true ${colour + 1}`, x: counting(y.length), y, style: "dashed", colour },
    ];
  });
  return {
    x: { label: "basis size r", integer: true },
    y: { label: "relative error", log: true },
    series,
    regions: [{ kind: "horizontal", at: p.romTol, name: "δ", framed: true }],
    caption:
      "For iterations 1 and 2: the largest indicator in each sample, and the true error of P^{−1}v against exact solves.",
  };
}

const solvedBy = (p: RomParams) => (p.method === "multigrid" ? "one V-cycle each" : "solved exactly");

/** The right column of Figure 1. The solutions x_j are a unitary transform of the scaled time levels, which are real. */
function singularValues(p: RomParams): Chart {
  const problem = discretise(p);
  const [inverse, n] = [fullOrderPreconditioner(p, problem), problem.pattern.order];
  const scaled = allocate(p.nt * n);
  const series: Series[] = [];
  const precondition = (x: Float64Array, out: Float64Array) => {
    inverse(x, out);
    for (let k = 0; k < p.nt; k++) combine(row(scaled, k, n), [p.alpha ** (k / p.nt), row(out, k, n)]);
    const values = leadingSingularValues(scaled, n, MOST_SINGULAR_VALUES);
    const [name, y] = [`iteration ${series.length + 1}`, values.map((value) => value / values[0])];
    series.push({ name, x: counting(y.length), y, style: "linePoints", colour: series.length });
  };
  rehearse(p, problem, precondition, 4);
  return {
    x: { label: "index i", integer: true },
    y: { label: "σ_{i} / σ_{1}", log: true },
    series,
    caption: `Leading singular values of the ${n} × ${p.nt} matrix of all shifted solutions, ${solvedBy(p)}. The faster they fall, the smaller a basis will do.`,
  };
}

/** The other columns of Figure 1 for the first iteration, as one picture of moduli. */
function solutions(p: RomParams): Chart {
  const problem = discretise(p);
  const [solve, n] = [fullOrderSolver(p, problem), problem.pattern.order];
  const [x, y] = [spreadIndices(p.nt, MOST_CELLS), spreadIndices(n, MOST_CELLS)];
  const values = new Float64Array(x.length * y.length);
  const record = (spectrum: Float64Array) => {
    solve(spectrum);
    x.forEach((j, a) =>
      y.forEach((node, b) => {
        const at = 2 * (Math.min(j, p.nt - j) * n + node);
        values[a * y.length + b] = Math.log10(Math.hypot(spectrum[at], spectrum[at + 1]) || Number.MIN_VALUE);
      }),
    );
  };
  rehearse(p, problem, byFrequency(circulantOf(p), n, record), 1);
  const [low, high] = extent(values);
  return {
    x: { label: "frequency j", integer: true },
    y: { label: "node", integer: true },
    series: [],
    raster: { label: "log_{10} |x_{j}|", x, y, values, range: [Math.max(low, high - DECADES), high], style: "cells" },
    caption: `The solutions of all shifted systems in the first iteration, ${solvedBy(p)}. Neighbouring columns look alike, except near the two ends.`,
  };
}

export const charts = { greedy, singularValues, solutions, solutionParts };
