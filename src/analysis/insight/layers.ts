// The spectrum's layers of non-normality, as lines and points.
import type { Overlay } from "../../model/job";
import type { Model } from "../../model/model";
import { polar } from "../../numerics/dense/complex";
import { extent } from "../../numerics/dense/vector";
import { contour, type Grid, type Polyline } from "../../numerics/functions/contour";
import {
  fieldBoundary,
  levelsOf,
  perturbedEigenvalues,
  sigmaGrid,
  windowAround,
  type PlaneWindow,
} from "./pseudospectra";
import { eigenvaluesOf, meshNote, type Reduction } from "./reduction";

const GRID = { quick: 35, sharp: 91 };
const MOST_LEVELS = 5;

const powerText = (level: number) => `10^{${String(level).replace("-", "−")}}`;

export function contourLayer(grid: Grid, levels: number[]): Pick<Overlay, "series" | "labels"> {
  const drawn = levels
    .map((level, k) => ({
      level,
      lines: contour(grid, level),
      colour: { ramp: levels.length > 1 ? 0.25 + (0.45 * k) / (levels.length - 1) : 0.4 },
    }))
    .filter(({ lines }) => lines.length > 0);
  const joined = (lines: Polyline[], axis: "x" | "y") => lines.flatMap((line) => [...line[axis], NaN]);
  return {
    series: drawn.map(({ level, lines, colour }) => ({
      name: `ε = ${powerText(level)}`,
      x: joined(lines, "x"),
      y: joined(lines, "y"),
      style: "line",
      colour,
    })),
    labels: drawn.flatMap(({ level, lines, colour }, k) => {
      const { x, y } = lines.reduce((a, b) => (b.x.length > a.x.length ? b : a));
      // Each level is labelled in a direction of its own, so that the labels of nested curves stay apart.
      const direction = polar(1, 1.1 + 1.3 * k);
      const reach = (i: number) => direction.re * x[i] + direction.im * y[i];
      const at = [...x.keys()].reduce((a, b) => (reach(b) > reach(a) ? b : a));
      return x.length > grid.x.length / 4 ? [{ x: x[at], y: y[at], text: powerText(level), colour }] : [];
    }),
  };
}

/** @param view The layers that are wanted, and after a space the window `reMin:reMax:imMin:imMax`, if there is one. */
export function nonNormalLayers(
  model: Model,
  reduction: Reduction,
  effort: "quick" | "sharp",
  view = "pseudospectra",
): Overlay {
  const [names, zoom] = view.split(" ");
  const wants = (layer: string) => names.split(",").includes(layer);
  const values = eigenvaluesOf(reduction);
  const boundary = fieldBoundary(reduction);
  // The ε-pseudospectrum lies within ε of the field of values, so this margin closes the contours up to 10^top.
  const span = Math.max(...[boundary.re, boundary.im].map(extent).map(([low, high]) => high - low)) || 1;
  const top = Math.floor(Math.log10(0.4 * span));
  const margin = Math.max(0.2, (1.15 * 10 ** top) / span);
  const ends = zoom?.split(":").map(Number);
  const area: PlaneWindow = ends ? { re: [ends[0], ends[1]], im: [ends[2], ends[3]] } : windowAround(boundary, margin);
  const needsGrid = wants("pseudospectra") || wants("cloud");
  const grid = needsGrid ? sigmaGrid(reduction, area, GRID[effort]) : undefined;
  const size = Math.max(...[boundary.re, boundary.im].flatMap(extent).map(Math.abs));
  const resolved = grid ? levelsOf(grid, 1e-14 * size, MOST_LEVELS) : [];
  const closed = resolved.filter((level) => level <= top);
  const levels = ends || closed.length < 2 ? resolved : closed;
  const { series, labels } = grid && wants("pseudospectra") ? contourLayer(grid, levels) : { series: [], labels: [] };
  const subjects = wants("pseudospectra") ? ["Contours of σ_{min}(zI − M)"] : [];
  if (wants("field")) {
    series.push({ name: "field of values", x: boundary.re, y: boundary.im, style: "dashed", colour: "ink" });
    subjects.push("W(M)");
  }
  const level = levels.at(-2) ?? levels.at(-1);
  if (wants("cloud") && level !== undefined) {
    const { re, im } = perturbedEigenvalues(reduction, 10 ** level, effort === "quick" ? 3e7 : 8e8);
    series.unshift({
      name: `perturbed by ${powerText(level)}`,
      x: re,
      y: im,
      style: "points",
      colour: "guide",
      faint: true,
    });
    subjects.push("Perturbed eigenvalues");
  }
  const list = subjects.map((subject, k) => (k && subject !== "W(M)" ? subject.toLowerCase() : subject)).join(", ");
  return {
    kind: "overlay",
    series,
    labels,
    exact: reduction.exact,
    eigenvalues: {
      name: `eigenvalues of ${reduction.symbol}`,
      x: values.re,
      y: values.im,
      style: "points",
      colour: "ink",
    },
    caption: `${list} for M = ${reduction.symbol}${meshNote(model, reduction)}.`,
  };
}
