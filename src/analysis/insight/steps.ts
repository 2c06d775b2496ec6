// A Krylov method step by step: its residual polynomial, its history and its error.
import { roundedText } from "../../formats/numberText";
import type { Chart, Numbers, Series } from "../../model/chart";
import type { Film } from "../../model/film";
import { eigenvalueList } from "../../model/spectrum";
import { orderOf, type LinearSystem } from "../../model/system";
import type { ComplexArray } from "../../numerics/dense/complex";
import { extent, tabulate } from "../../numerics/dense/vector";
import { allocate, checkpoint, quietly } from "../../runtime/workspace";
import { solveSystem } from "../solve";
import { iteratedMatrix } from "./iterated";
import { MOST_STEPS } from "./krylovRun";
import { contourLayer } from "./layers";
import { levelChart, levelRaster, levelSizes } from "./levelPicture";
import { evenlySpaced, windowAround, type PlaneWindow } from "./pseudospectra";
import { steppedRun } from "./steppedRun";

const GRID = 49;
/** The most entries of a basis that is kept whole. */
const MOST_ENTRIES = 2e7;
export const MOST_STEPPED = Math.floor(MOST_ENTRIES / MOST_STEPS);
const LEVELS = [-8, -6, -4, -2, -1, 0];

/** log₁₀ |p(z)| for p(z) = Π (1 − z/θ). */
function logPolynomial({ re, im }: ComplexArray, x: number, y: number): number {
  let sum = 0;
  let product = 1;
  for (let k = 0; k < re.length; k++) {
    product *= ((re[k] - x) ** 2 + (im[k] - y) ** 2) / (re[k] ** 2 + im[k] ** 2);
    if (k % 8 < 7) continue;
    sum += Math.log10(product || 1e-300);
    product = 1;
  }
  return (sum + Math.log10(product || 1e-300)) / 2;
}

function planeFrame(roots: ComplexArray, spectrum: Series, area: PlaneWindow, name: string): Omit<Chart, "caption"> {
  const [x, y] = [area.re, area.im].map((range) => evenlySpaced(range, GRID));
  const grid = {
    x,
    y,
    values: tabulate(GRID * GRID, (k) => logPolynomial(roots, x[Math.floor(k / GRID)], y[k % GRID])),
  };
  const { series, labels } = contourLayer(grid, roots.re.length ? LEVELS : []);
  return {
    x: { label: "Re z", range: area.re },
    y: { label: "Im z", range: area.im },
    equalAxes: true,
    series: [
      spectrum,
      { name, x: roots.re, y: roots.im, style: "ring", colour: 1 },
      ...series.map((line) => ({ ...line, name: undefined })),
    ],
    labels,
  };
}

/** On the real axis, the graph of |p| says more than its level curves. */
function lineFrame(roots: ComplexArray, spectrum: Series, area: PlaneWindow, name: string): Omit<Chart, "caption"> {
  const heights = (x: Numbers) =>
    Array.from(x, (at) => Math.max(1e-16, 10 ** Math.min(30, logPolynomial(roots, at, 0))));
  const x = Float64Array.of(...evenlySpaced(area.re, 400), ...roots.re).sort();
  return {
    x: { label: "z", range: area.re },
    y: { label: "|p(z)|", log: true, range: [1e-12, 1e3] },
    series: [
      { ...spectrum, y: heights(spectrum.x) },
      { name, x: roots.re, y: roots.re.map(() => 3e-12), style: "ring", colour: 1 },
      { x, y: heights(x), style: "line", colour: "guide" },
    ],
  };
}

/** The solution to many more digits than the run has, where the method can find it. */
function reference(system: LinearSystem): Float64Array {
  const { method } = system;
  const closer =
    method.name === "direct"
      ? method
      : {
          ...method,
          tol: Math.max(1e-14, 1e-4 * method.tol),
          maxIterations: Math.max(method.maxIterations, 2 * MOST_STEPS),
        };
  return quietly(() => solveSystem({ ...system, method: closer }, allocate(orderOf(system))).x);
}

/** @param spectrum Of the iterated matrix, with what to add to its caption. */
export function stepFilms(
  system: LinearSystem,
  spectrum: { values: ComplexArray; note: string },
  note: string,
): Film[] {
  const iterated = iteratedMatrix(system);
  const run = steppedRun(system, iterated);
  const { residuals, name } = run;
  const steps = { label: "step", values: residuals.map((_, k) => k) };
  const roots = residuals.map((_, k) => run.rootsAt(k));
  // The normal equations have the squared singular values, which the last step's Ritz values stand for.
  const values = name === "CG" ? roots[roots.length - 1] : spectrum.values;
  const dots: Series = {
    name: name === "CG" ? "last Ritz values" : "eigenvalues",
    x: values.re,
    y: values.im,
    style: "points",
    colour: 0,
  };
  const typical = roots[Math.ceil(0.6 * (roots.length - 1))];
  const isSymmetric = name !== "GMRES";
  const area = windowAround(eigenvalueList([[values], ...(isSymmetric ? [] : [[typical] as const])]), 0.15);
  const rootName = name === "CG" ? "Ritz values" : "harmonic Ritz values";
  const what = `${run.isOwn ? "" : "Unrestarted "}${name}${run.isOwn ? "" : ", in place of the chosen method,"} on ${iterated.symbol}${note}`;
  const polynomial = roots.map((own, k): Chart => ({
    ...(isSymmetric ? lineFrame : planeFrame)(own, dots, area, rootName),
    caption: `${isSymmetric ? "The graph" : "Level curves"} of |p| for the residual polynomial of step ${k}. Its roots are the ${rootName}.${name === "CG" ? "" : spectrum.note}`,
  }));

  const history = residuals.map((residual, k): Chart => ({
    x: { label: "step", integer: true },
    y: { label: "relative residual", log: true },
    series: [
      { name, x: steps.values, y: residuals, style: "linePoints", colour: 0 },
      { name: `step ${k}`, x: [k], y: [residual], style: "ring", colour: 1 },
    ],
    caption: `${what}. After ${k} ${k === 1 ? "step" : "steps"} the residual is ${roundedText(residual, 2)}.`,
  }));

  const solution = reference(system);
  const size = Math.max(...extent(solution).map(Math.abs)) || 1;
  const [sum, x] = [0, 1].map(() => allocate(solution.length));
  const errors = residuals.map((_, k): Chart => {
    checkpoint();
    run.vectorAt(k, sum);
    iterated.toSolution(sum, x);
    const parts = solution.map((exact, i) => Math.abs(exact - x[i] - (system.start?.[i] ?? 0)));
    const error = system.isComplex ? tabulate(x.length / 2, (i) => Math.hypot(parts[2 * i], parts[2 * i + 1])) : parts;
    // Each step has its own scale: what matters is where the error lies, and the history shows how it falls.
    const largest = extent(error)[1];
    const raster = levelRaster(levelSizes(system), "error / largest", (i) => error[i] / (largest || 1), [0, 1]);
    return levelChart(raster, `The largest error is ${roundedText(largest / size, 2)} of the solution’s size.`);
  });
  return [
    { name: "Polynomial", frames: polynomial, steps },
    { name: "History", frames: history, steps },
    { name: "Error", frames: errors, steps },
  ];
}
