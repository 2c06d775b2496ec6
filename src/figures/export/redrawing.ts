// A page for another plotting program: axes with their limits and ticks, and the data in their own units.
// Lengths are in points, from the lower left corner.
import equal from "fast-deep-equal";
import type { Chart, ChartAxis, Range } from "../../model/chart";
import type { Legend } from "../composition/legend";
import { greyMap } from "../composition/monochrome";
import { POINTS_PER_PIXEL, type Page, type Plot } from "../composition/page";
import { thinned } from "../composition/thin";
import { sampleRaster } from "../reduce";
import { resample } from "../resample";
import { planeTicks } from "../scene/axes";
import { contains } from "../scene/notes";
import { valueAt } from "../scene/placement";
import type { Box, Figure, Marks, Paint, Panel, Stroke, Text } from "../scene/primitives";
import { surfaceMark } from "../scene/surface";
import { rampMap, rasterMap } from "../style";
import { ticksFor, type Ticks } from "../ticks";
import { toAxis } from "../view";

export interface Scale {
  label: string;
  log: boolean;
  /** From left to right, or from bottom to top. */
  limits: number[];
  ticks: number[];
  tickLabels: string[];
}

export interface Pen {
  line?: Stroke;
  area?: Paint;
  mark?: Pick<Marks, "shape" | "size" | "fill" | "stroke">;
}

export interface Trace extends Pen {
  name?: string;
  x: number[];
  y: number[];
}

export interface Axes {
  /** Left, bottom, width and height. */
  box: number[];
  x: Scale;
  y: Scale;
  traces: Trace[];
  /** The colours of a map, a surface or a ramp. */
  colours?: Scale & { map: string[] };
  /** `values[j][i]` lies at x[i], y[j]. */
  grid?: { style: "smooth" | "cells" | "surface"; x: number[]; y: number[]; values: number[][] };
  /** A named point on a surface. */
  pin?: { name: string; x: number; y: number; z: number };
}

export interface Redrawing {
  width: number;
  height: number;
  font: string;
  fontSize: number;
  axes: Axes[];
  /** Leaders from a note or an inset, in points. */
  lines: Trace[];
  legends: { box: number[]; columns: number; framed: boolean; entries: (Pen & { name: string })[] }[];
  texts: { x: number; y: number; label: string; size: number; colour: string; anchor: Text["anchor"] }[];
}

/** A side of one surface, and all surfaces together. */
const SURFACE_NODES = { side: 29, all: 3600 };
const MOST_SAMPLES = { smooth: 200, cells: 512 };

const points = (pixels: number) => Math.round(100 * POINTS_PER_PIXEL * pixels) / 100;

function penOf({ line, area, mark }: Pen): Pen {
  const scaled = (stroke?: Stroke) =>
    stroke && { ...stroke, width: points(stroke.width), dash: stroke.dash?.map(points) };
  return {
    line: scaled(line),
    area,
    mark: mark && { shape: mark.shape, size: points(mark.size), fill: mark.fill, stroke: scaled(mark.stroke) },
  };
}

function scaleOf({ log = false, reversed }: ChartAxis, range: Range, { title, values, labels }: Ticks): Scale {
  const limits = range.map((end) => (log ? 10 ** end : end));
  return { label: title, log, limits: reversed ? limits.reverse() : limits, ticks: values, tickLabels: labels };
}

const isOnLine = (marks: Marks, line: Figure) => equal([marks.x, marks.y], [line.x, line.y]);

function tracesOf(panel: Panel, items: Figure[]): Trace[] {
  const traces: Trace[] = [];
  for (const [k, item] of items.entries()) {
    if (item.kind === "cells") continue;
    const { source } = item;
    const before = traces.at(-1);
    if (
      item.kind === "marks" &&
      item.fill &&
      before?.line?.colour === item.fill.colour &&
      !before.name &&
      !before.mark &&
      !source?.counted &&
      isOnLine(item, items[k - 1])
    ) {
      before.name = source?.name || undefined;
      before.mark = penOf({ mark: item }).mark;
      continue;
    }
    // A line with marks has its data in the marks.
    const next = items[k + 1] as Figure | undefined;
    const sourceAfter = next?.kind === "marks" ? next.source : undefined;
    // The data themselves where the scene drew them all, and otherwise what it kept near the box.
    const [x, y] = (["x", "y"] as const).map((name) => {
      const at = valueAt(panel, name);
      const [low, high] = panel.view[name];
      const given = (source ?? sourceAfter)?.[name] ?? [];
      const isSame = (value: number, pixel: number) =>
        Math.abs(toAxis(panel[name], value) - toAxis(panel[name], at(pixel))) < 1e-9 * (high - low);
      return item[name].map((pixel, i) => (isSame(given[i], pixel) ? given[i] : at(pixel)));
    });
    const pen = item.kind === "marks" ? { mark: item } : { line: item.stroke, area: item.fill };
    traces.push({ name: source?.name || undefined, ...penOf(pen), x, y });
  }
  return traces;
}

function gridOf({ raster }: Chart, { view }: Panel, nodes: number): Axes["grid"] {
  if (!raster) return undefined;
  const style = raster.style === "cubic" ? "smooth" : raster.style;
  const { x, y, values } =
    style === "surface"
      ? resample(raster, view, nodes, nodes)
      : sampleRaster(raster, view, MOST_SAMPLES[style], MOST_SAMPLES[style]);
  return {
    style,
    x: [...x],
    y: [...y],
    values: Array.from(y, (_, j) => Array.from(x, (_, i) => values[i * y.length + j])),
  };
}

function axesOf({ chart, panels: [panel] }: Plot, items: Figure[], { style, look, plots }: Page): Omit<Axes, "box"> {
  const surfaces = plots.filter((plot) => plot.chart.raster?.style === "surface").length;
  const nodes = Math.min(SURFACE_NODES.side, Math.floor(Math.sqrt(SURFACE_NODES.all / surfaces)));
  const { raster, ramp } = chart;
  const isSurface = raster?.style === "surface";
  const [x, y] = (["x", "y"] as const).map((name) =>
    scaleOf(
      chart[name],
      panel.view[name],
      isSurface ? ticksFor(chart[name], panel.view[name], 3) : planeTicks(panel, name, style),
    ),
  );
  const bar: (ChartAxis & { range: Range }) | undefined = raster ? { label: raster.label, range: raster.range } : ramp;
  const range = bar && ([toAxis(bar, bar.range[0]), toAxis(bar, bar.range[1])] as const);
  const map = raster ? rasterMap(raster, style) : rampMap(style);
  const colours = range && {
    ...scaleOf(bar, range, ticksFor(bar, range, Math.min(8, panel.box.height / 40))),
    map: look.monochrome ? greyMap(map) : map,
  };
  return {
    x,
    y,
    colours,
    grid: gridOf(chart, panel, nodes),
    pin: raster && surfaceMark(raster),
    traces: isSurface ? [] : tracesOf(panel, items),
  };
}

/** @param mostMarks In the whole figure. Beyond that, marks that nearly coincide are merged. */
export function redrawing(page: Page, mostMarks: number): Redrawing {
  const { plots, style, look } = page;
  const boxOf = ({ left, top, width, height }: Box) => [left, page.height - top - height, width, height].map(points);
  const isFlat = ({ chart }: Plot) => chart.raster?.style !== "surface";
  // The other program draws its own grid.
  const data = plots.map(({ panels }) =>
    panels[0].items.filter((item) => item.kind !== "path" || item.stroke?.colour !== style.grid),
  );
  const insets = plots.flatMap(({ panels }) => panels.slice(1));
  const items = thinned([...data, ...insets.map((inset) => inset.items)], mostMarks);
  // Of a frame, what stands inside the plot is no part of its axes: notes, and an inset's labels.
  const notes = plots
    .filter(isFlat)
    .flatMap(({ frame, panels: [{ box }] }) =>
      frame.filter((item) =>
        contains(box, ...(item.kind === "text" ? ([item.x, item.y] as const) : ([item.x[0], item.y[0]] as const)), -1),
      ),
    );
  const insetAxes = insets.map((inset, k): Axes => {
    const [x, y] = (["x", "y"] as const).map((name) =>
      scaleOf(inset[name], inset.view[name], { title: "", values: [], labels: [] }),
    );
    return { box: boxOf(inset.box), x, y, traces: tracesOf(inset, items[plots.length + k]) };
  });
  const labelOf = ({ runs }: Text) =>
    runs.map(({ text, rise }) => (rise ? `${rise > 0 ? "^" : "_"}{${text}}` : text)).join("");
  return {
    width: points(page.width),
    height: points(page.height),
    font: look.font,
    fontSize: look.fontSize,
    axes: [
      ...plots.map((plot, k) => ({ box: boxOf(plot.panels[0].box), ...axesOf(plot, items[k], page) })),
      ...insetAxes,
    ],
    lines: notes.flatMap((item) =>
      item.kind === "path"
        ? { ...penOf({ line: item.stroke }), x: item.x.map(points), y: item.y.map((y) => points(page.height - y)) }
        : [],
    ),
    legends: page.legends.map(({ box, entries, ...legend }: Legend) => ({
      ...legend,
      box: boxOf(box),
      entries: entries.map((entry) => ({ name: entry.name, ...penOf(entry) })),
    })),
    texts: [...page.texts, ...notes.filter((item) => item.kind === "text")].map((item) => ({
      x: points(item.x),
      y: points(page.height - item.y),
      label: labelOf(item),
      size: points(Math.max(...item.runs.map((run) => run.size))),
      colour: look.monochrome ? "#000000" : item.colour,
      anchor: item.anchor,
    })),
  };
}
