// The noise and the pictures of an inverse source problem on (0, π) or its square. Vectors hold the interior nodes.
import { uniformSource } from "../../numerics/functions/random";
import { extent, norm, tabulate } from "../../numerics/dense/vector";
import type { Range, Series } from "../../model/chart";
import { still, type Film } from "../../model/film";
import { nodesOf, type Measured } from "./measurements";

/** Independent numbers that are uniform on (−1, 1). One seed gives the same draw at every noise level. */
export function noiseDraw(seed: number, length: number): Float64Array {
  const uniform = uniformSource(seed);
  return tabulate(length, () => 2 * uniform() - 1);
}

export interface Reconstruction {
  /** Interior nodes a direction. */
  nx: number;
  /** What was inverted. */
  data: Float64Array;
  /** What `data` were interpolated from, if they were. */
  points?: Measured["points"];
  source: Float64Array;
  /** The final state that the recovered source leads to. */
  fitted: Float64Array;
  /** Absent for a user's own measurements. */
  truth?: { source: Float64Array; data: Float64Array };
  /** The method's place in the palette. */
  colour: number;
}

const ALONG_X = { label: "x", range: [0, Math.PI] } as const;
const minus = (a: Float64Array, b: Float64Array) => a.map((value, i) => value - b[i]);

export const distance = (a: Float64Array, b: Float64Array): number => norm(minus(a, b));

/** A range that holds all these values and zero, and is symmetric where both signs matter. */
function colourRange(...lists: Float64Array[]): Range {
  const [low, high] = extent([0, ...lists.flatMap(extent)]);
  const size = Math.max(-low, high) || 1;
  return Math.min(-low, high) > 0.1 * size || low === high ? [-size, size] : [low, high];
}

function map(name: string, label: string, nx: number, values: Float64Array, range: Range, caption: string): Film {
  const raster = { label, x: nodesOf(nx), y: nodesOf(nx), values: values.slice(), range, style: "smooth" as const };
  return still(name, { x: { label: "x" }, y: { label: "y" }, equalAxes: true, series: [], raster, caption });
}

export const curve = (name: string, y: Float64Array, style: Series["style"], colour: Series["colour"]): Series => ({
  name,
  x: nodesOf(y.length),
  y: y.slice(),
  style,
  colour,
});

/** Sources in one dimension, over the true one if that is known. */
export function sourcesFilm(name: string, sources: Series[], truth: Reconstruction["truth"], caption: string): Film {
  const series = [...sources, ...(truth ? [curve("true", truth.source, "dashed", "ink")] : [])];
  return still(name, { x: ALONG_X, y: { label: "source f" }, series, caption });
}

/** The recovered source as CSV, with a line for each node. */
export function sourceTable(nx: number, source: Float64Array): string[] {
  const nodes = nodesOf(nx);
  if (source.length === nx) return ["x,f\n", ...Array.from(nodes, (x, i) => `${x},${source[i]}\n`)];
  const strip = (x: number, i: number) => Array.from(nodes, (y, j) => `${x},${y},${source[i * nx + j]}\n`).join("");
  return ["x,y,f\n", ...Array.from(nodes, strip)];
}

export function sourceFilms({ nx, source, truth, colour }: Reconstruction): Film[] {
  const caption = truth
    ? "The source that the noisy final state gives back."
    : "The source that your measurements give back.";
  if (source.length === nx)
    return [sourcesFilm("Source", [curve("recovered", source, "line", colour)], truth, caption)];
  const range = colourRange(source, truth?.source ?? source);
  const recovered = map("Recovered", "f", nx, source, range, caption);
  const [flat] = recovered.frames;
  const surface = still("Surface", { ...flat, raster: flat.raster && { ...flat.raster, style: "surface" } });
  if (!truth) return [recovered, surface];
  const error = minus(source, truth.source);
  return [
    recovered,
    map("True", "f", nx, truth.source, range, "The source that made the data, on the same colour scale."),
    map("Error", "error", nx, error, colourRange(error), "The recovered source less the true one."),
    surface,
  ];
}

/** The data, and how closely the recovered source explains them. */
export function dataFilms({ nx, data, points, fitted, truth, colour }: Reconstruction): Film[] {
  const [name, misfit] = [truth ? "noisy data" : "measurements", minus(data, fitted)];
  const left = "What the recovered source leaves unexplained. With the right regularisation this looks like noise.";
  if (data.length > nx) {
    return [
      map("Data", "u(T)", nx, data, colourRange(data), `The ${name} at the final time.`),
      map("Misfit", "data − fit", nx, misfit, colourRange(misfit), left),
    ];
  }
  const clean = truth ? [curve("without noise", truth.data, "dashed", "guide")] : [];
  const noise = truth ? [curve("noise", minus(data, truth.data), "line", "guide")] : [];
  return [
    still("Data", {
      x: ALONG_X,
      y: { label: "final state u(T)" },
      series: [{ ...curve(name, data, "points", "ink"), ...points }, ...clean, curve("fit", fitted, "line", colour)],
      caption: `The ${name}, and the final state that the recovered source leads to.${points ? ` The solver sees them interpolated to ${nx} nodes.` : ""}`,
    }),
    still("Misfit", {
      x: ALONG_X,
      y: { label: "data − fit" },
      series: [curve("misfit", misfit, "line", colour), ...noise],
      caption: left,
    }),
  ];
}
