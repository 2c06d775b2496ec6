import type { Data } from "plotly.js-dist-min";
import type { Chart, Region, Series } from "../model/chart";
import { plotlyText } from "./plotlyText";
import { mergePoints, thinLine, type Projection } from "./reduce";
import { joined, outlineOf, regionLook } from "./regions";
import { MARKERS, seriesColour, withOpacity, type FigureStyle } from "./style";
import type { View } from "./view";

export type ScatterTrace = Extract<Data, { type?: "scatter" }>;

/** More markers than this on a line would hide it. */
const MOST_LINE_MARKERS = 48;
/** The most points in one series while it is moving, and at rest. */
const POINT_BUDGET = { moving: 200, still: 1500 };

export const DECORATION = { type: "scatter", mode: "lines", hoverinfo: "skip", showlegend: false } as const;

/** Plotly takes a list of lengths here, although its types name only the presets, whose dashes are too long. */
const dashOf = (look: string) => (look === "dashed" ? "4px,3px" : "solid") as "dash" | "solid";

function reducedPoints(series: Series, to: Projection, style: FigureStyle, moving: boolean) {
  if (series.style !== "points" && series.style !== "ring") return thinLine(series, to, style.print ? 0.1 : 1);
  if (style.print) return mergePoints(series, to, 0.1);
  for (let cell = moving ? 4 : 2.5; ; cell *= 1.5) {
    const points = mergePoints(series, to, cell);
    if (points.x.length <= POINT_BUDGET[moving ? "moving" : "still"]) return points;
  }
}

export function seriesTrace(
  series: Series,
  chart: Chart,
  view: View,
  to: Projection,
  style: FigureStyle,
  moving: boolean,
): ScatterTrace {
  // A log axis has no place for zero, so a line that reaches it runs to the bottom edge.
  const floor = 10 ** view.y[0];
  const drawable =
    chart.y.log && series.style !== "points" ? { ...series, y: series.y.map((y) => (y <= 0 ? floor : y)) } : series;
  const { x, y, count } = reducedPoints(drawable, to, style, moving);
  const colour = seriesColour(series.colour, style);
  const isLine = series.style !== "points" && series.style !== "ring";
  const hasMarkers = !isLine || (series.style === "linePoints" && x.length <= MOST_LINE_MARKERS);
  const symbol = typeof series.colour === "number" ? MARKERS[series.colour % MARKERS.length] : "circle";
  const scale = style.print ? 0.72 : style.fontSize / 11.5;
  const times = series.multiplicity ? " ×%{customdata:,}" : "";
  return {
    type: "scatter",
    name: plotlyText(series.name ?? ""),
    showlegend: series.name !== undefined,
    x,
    y,
    customdata: series.multiplicity && count,
    mode: !isLine ? "markers" : hasMarkers ? "lines+markers" : "lines",
    opacity: series.faint ? 0.4 : 1,
    line: { color: colour, width: scale * (series.faint ? 1.2 : 1.8), dash: dashOf(series.style) },
    marker:
      series.style === "ring"
        ? { color: colour, symbol: "circle-open", size: 13 * scale, line: { width: 1.5 } }
        : { color: isLine ? colour : withOpacity(colour, 0.8), symbol, size: 6 * scale },
    hovertemplate: `%{x:.9~g}, %{y:.6~g}${times}<extra>%{fullData.name}</extra>`,
  };
}

/** @param inLegend Regions that share a name appear in the legend once. */
export function regionTraces(
  region: Region,
  chart: Chart,
  view: View,
  style: FigureStyle,
  inLegend: boolean,
): ScatterTrace[] {
  const { area, edges } = outlineOf(region, chart, view);
  const look = regionLook(region);
  const named = { name: plotlyText(region.name ?? ""), showlegend: inLegend, legendrank: 2000 };
  const colour = chart.raster ? "#ffffff" : style.muted;
  const line =
    look === "thick"
      ? { color: withOpacity(colour, 0.25), width: style.print ? 9 : 13 }
      : { color: withOpacity(colour, look === "filled" ? 0.45 : 0.9), width: 1, dash: dashOf(look) };
  const boundary: ScatterTrace = { ...DECORATION, ...joined(edges), line: { ...line, simplify: false } };
  if (!area) return [{ ...boundary, ...named }];
  return [
    { ...DECORATION, ...area, ...named, mode: "none", fill: "toself", fillcolor: withOpacity(colour, 0.13) },
    boundary,
  ];
}
