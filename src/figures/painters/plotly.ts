// The painter of a picture at rest, which adds hover and zoom. Its axes are those of the data.
import Plotly from "plotly.js-cartesian-dist-min";
import type { Config, Data, Layout, PlotlyHTMLElement } from "plotly.js-dist-min";
import { plotlyText } from "../plotlyText";
import { valueAt } from "../scene/placement";
import type { Box, Cells, Figure, Paint, Panel, Scene, Source, Stroke } from "../scene/primitives";
import { withOpacity, type FigureStyle } from "../style";
import { widened, type View } from "../view";

const CONFIG = {
  displayModeBar: false,
  showSendToCloud: false,
  showTips: false,
  doubleClick: false,
  showAxisRangeEntryBoxes: false,
} satisfies Partial<Config>;

const CLEAR = "rgba(0,0,0,0)";
/** On a touch screen a drag has to scroll the page. */
const DRAG_MODE = matchMedia("(pointer: coarse)").matches ? false : "zoom";

const colourOf = (paint?: Paint) => (paint ? withOpacity(paint.colour, paint.opacity ?? 1) : CLEAR);

const lineOf = (stroke?: Stroke) => ({
  color: colourOf(stroke),
  width: stroke?.width ?? 0,
  // Plotly takes a list of lengths here, although its types name only the presets.
  dash: (stroke?.dash?.map((length) => `${length}px`).join() ?? "solid") as "dash" | "solid",
  simplify: false,
});

const hoverOf = ({ name, x, y, count, counted }: Source) => ({
  name: plotlyText(name),
  x,
  y,
  customdata: count,
  hovertemplate: `%{x:.9~g}, %{y:.6~g}${counted ? " ×%{customdata:,}" : ""}<extra>%{fullData.name}</extra>`,
});

function heatMap({ x, y, values, range: [zmin, zmax], map, smooth }: Cells, panel: Panel): Data {
  const rows = y.length - 1;
  return {
    type: "heatmap",
    x: Array.from(x, valueAt(panel, "x")),
    y: Array.from(y, valueAt(panel, "y")),
    z: Array.from({ length: rows }, (_, j) => Array.from({ length: x.length - 1 }, (_, i) => values[i * rows + j])),
    zmin,
    zmax,
    zsmooth: smooth && "fast",
    colorscale: map.map((colour, i): [number, string] => [i / (map.length - 1), colour]),
    showscale: false,
    hoverongaps: false,
    hovertemplate: "%{x:.4~g}, %{y:.4~g}: %{z:.4~g}<extra></extra>",
  };
}

function traces(item: Figure, panel: Panel): Data[] {
  if (item.kind === "cells") return [heatMap(item, panel)];
  const { fill, stroke, source } = item;
  const placed = {
    x: item.x.map(valueAt(panel, "x")),
    y: item.y.map(valueAt(panel, "y")),
    hoverinfo: "skip" as const,
  };
  if (item.kind === "marks") {
    const marker = { symbol: item.shape, size: item.size, color: colourOf(fill), line: lineOf(stroke) };
    return [{ type: "scatter", mode: "markers", marker, ...(source ? hoverOf(source) : placed) }];
  }
  const area = fill && { fill: "toself" as const, fillcolor: colourOf(fill) };
  const drawn: Data = { type: "scatter", mode: "lines", line: lineOf(stroke), ...placed, ...area };
  // A line is cut at the panel's edge, so an unseen copy of the data answers the pointer.
  return source ? [drawn, { type: "scatter", mode: "lines", line: { width: 0 }, ...hoverOf(source) }] : [drawn];
}

function axisOf(panel: Panel, name: "x" | "y") {
  const { log, reversed } = panel[name];
  const [low, high] = panel.view[name];
  const range: [number, number] = reversed ? [high, low] : [low, high];
  return { type: log ? ("log" as const) : ("linear" as const), range, visible: false };
}

function insetAxes(inset: Panel, { left, top, width, height }: Box): Partial<Layout> {
  const x = (inset.box.left - left) / width;
  const y = 1 - (inset.box.top - top) / height;
  return {
    xaxis2: { ...axisOf(inset, "x"), anchor: "y2", fixedrange: true, domain: [x, x + inset.box.width / width] },
    yaxis2: { ...axisOf(inset, "y"), anchor: "x2", fixedrange: true, domain: [y - inset.box.height / height, y] },
  };
}

export interface Handlers {
  onZoom(view: View | undefined): void;
  onPick(x: number, y: number): void;
}

function listen(element: PlotlyHTMLElement, { onZoom, onPick }: Handlers): void {
  const rangeOf = (axis: "xaxis" | "yaxis") =>
    widened((element.layout[axis]?.range as number[]).toSorted((a, b) => a - b) as [number, number]);
  element.on("plotly_relayout", () => onZoom({ x: rangeOf("xaxis"), y: rangeOf("yaxis") }));
  element.on("plotly_doubleclick", () => onZoom(undefined));
  element.on("plotly_click", ({ points: [point] }) => onPick(Number(point.x), Number(point.y)));
}

/** Paints a scene's panels. The handlers of an element's first picture stay with it. */
export function paintPlotly(element: HTMLElement, scene: Scene, style: FigureStyle, handlers: Handlers): void {
  const { width, height, panels } = scene;
  const [plot, inset] = panels;
  const { box } = plot;
  const data = panels.flatMap((panel, k) =>
    panel.items
      .flatMap((item) => traces(item, panel))
      .map((trace) => (k ? { ...trace, xaxis: "x2", yaxis: "y2" } : trace)),
  ) as Data[];
  const layout: Partial<Layout> = {
    width,
    height,
    margin: {
      l: box.left,
      r: width - box.left - box.width,
      t: box.top,
      b: height - box.top - box.height,
      autoexpand: false,
    },
    paper_bgcolor: CLEAR,
    plot_bgcolor: CLEAR,
    xaxis: { ...axisOf(plot, "x"), fixedrange: false },
    yaxis: { ...axisOf(plot, "y"), fixedrange: false },
    ...(inset && insetAxes(inset, box)),
    showlegend: false,
    dragmode: DRAG_MODE,
    hovermode: "closest",
    hoverlabel: {
      bgcolor: style.background,
      bordercolor: style.muted,
      font: { family: style.font, color: style.ink, size: style.fontSize },
    },
  };
  const isNew = !("on" in element);
  void Plotly.react(element, data, layout, CONFIG);
  if (isNew) listen(element as PlotlyHTMLElement, handlers);
  // With a view box the picture can shrink to the paper, where nothing is redrawn.
  for (const svg of element.querySelectorAll(".main-svg")) svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
}

export const purge = (element: HTMLElement): void => Plotly.purge(element);
