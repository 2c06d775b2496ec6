// What is drawn inside a panel: the raster, the regions and the series.
import type { Chart, Numbers, Raster, Region, Series } from "../../model/chart";
import { tabulate } from "../../numerics/dense/vector";
import { isolineGroups } from "../isolines";
import { mergePoints, projection, sampleRaster, thinLine, type Projection } from "../reduce";
import { joined, outlineOf, regionLook } from "../regions";
import { resample } from "../resample";
import { MARKERS, rasterMap, seriesColour, type FigureStyle } from "../style";
import { clipped, endsOf, placed, placement, type Plane } from "./placement";
import type { Cells, Figure, Path } from "./primitives";

/** More markers than this on a line would hide it. */
const MOST_LINE_MARKERS = 48;
/** The most marks of one series on a screen. */
const POINT_BUDGET = 1500;
const DASH = [4, 3];
/** The side, in pixels, of a smooth map's samples, and of the squares that isolines are traced through. */
const SAMPLE = { screen: 3, print: 1 };
const SQUARE = { screen: 4, print: 1.5 };

/** Lines and marks grow with the lettering. */
const weightOf = (style: FigureStyle): number => (style.print ? 0.72 / 10.5 : 1 / 11.5) * style.fontSize;

function reducedPoints(series: Series, to: Projection, style: FigureStyle) {
  if (series.style !== "points" && series.style !== "ring") return thinLine(series, to, style.print ? 0.1 : 1);
  if (style.print) return mergePoints(series, to, 0.1);
  for (let cell = 2.5; ; cell *= 1.5) {
    const points = mergePoints(series, to, cell);
    if (points.x.length <= POINT_BUDGET) return points;
  }
}

function seriesItems(series: Series, chart: Chart, plane: Plane, style: FigureStyle): Figure[] {
  // A log axis has no place for zero, so a line that reaches it runs to the bottom edge.
  const floor = 10 ** plane.view.y[0];
  const drawable =
    chart.y.log && series.style !== "points" ? { ...series, y: series.y.map((y) => (y <= 0 ? floor : y)) } : series;
  const points = reducedPoints(drawable, projection(chart, plane.view, plane.box), style);
  const source = { ...points, name: series.name ?? "", counted: !!series.multiplicity };
  const pixels = placed(points, placement(plane));
  const colour = seriesColour(series.colour, style);
  const opacity = !series.faint ? 1 : chart.ramp ? 0.75 : 0.4;
  const weight = weightOf(style);
  const shape = typeof series.colour === "number" ? MARKERS[series.colour % MARKERS.length] : "circle";
  const dots = { kind: "marks", shape, size: 6 * weight, fill: { colour, opacity: 0.8 * opacity } } as const;
  if (series.style === "points") return [{ ...dots, ...pixels, source }];
  if (series.style === "ring") {
    const stroke = { colour, opacity, width: 1.5 };
    return [{ kind: "marks", ...pixels, shape: "circle", size: 13 * weight, stroke, source }];
  }
  const width = weight * (series.faint || series.filled ? 1.2 : 1.8);
  const stroke = { colour, opacity, width, dash: series.style === "dashed" ? DASH : undefined };
  const line: Path = { kind: "path", ...clipped(pixels, plane.box), stroke };
  if (series.style === "linePoints" && points.x.length <= MOST_LINE_MARKERS) {
    const seen = mergePoints({ ...series, ...points }, projection(chart, plane.view, plane.box), 0.1);
    return [line, { ...dots, ...placed(seen, placement(plane)), source: { ...source, ...seen } }];
  }
  const items: Path[] = [{ ...line, source }];
  if (series.filled)
    items.unshift({ kind: "path", ...clipped(pixels, plane.box, true), fill: { colour, opacity: 0.2 * opacity } });
  return items;
}

function regionItems(region: Region, chart: Chart, plane: Plane, style: FigureStyle): Path[] {
  const { area, edges } = outlineOf(region, chart, plane.view);
  const look = area ? "filled" : regionLook(region);
  const at = placement(plane);
  const colour = chart.raster && !chart.raster.fades ? "#ffffff" : style.muted;
  const stroke =
    look === "thick"
      ? { colour, opacity: 0.25, width: style.print ? 9 : 13 }
      : { colour, opacity: look === "filled" ? 0.45 : 0.9, width: 1, dash: look === "dashed" ? DASH : undefined };
  const boundary: Path = { kind: "path", ...clipped(placed(joined(edges), at), plane.box), stroke };
  if (!area) return [boundary];
  return [{ kind: "path", ...clipped(placed(area, at), plane.box, true), fill: { colour, opacity: 0.13 } }, boundary];
}

/** Cell boundaries, half way between neighbouring samples. */
function edgesOf(centres: Numbers): number[] {
  const last = centres.length - 1;
  const [before, after] = last ? [centres[1] - centres[0], centres[last] - centres[last - 1]] : [1, 1];
  const inner = Array.from({ length: last }, (_, i) => (centres[i] + centres[i + 1]) / 2);
  return [centres[0] - before / 2, ...inner, centres[last] + after / 2];
}

function rasterCells(raster: Raster, plane: Plane, style: FigureStyle): Cells {
  const { view, box } = plane;
  const at = placement(plane);
  const look = { kind: "cells", range: raster.range, map: rasterMap(raster, style) } as const;
  if (raster.style === "cells") {
    const [columns, rows] = [box.width, box.height].map((pixels) => (style.print ? 512 : Math.ceil(pixels / 1.5)));
    const { x, y, values } = sampleRaster(raster, view, columns, rows);
    const snapped = (pixel: number) => (style.print ? pixel : Math.round(pixel));
    const [xs, ys] = [edgesOf(x).map(at.x), edgesOf(y).map(at.y)].map((edges) => edges.map(snapped));
    return { ...look, x: xs, y: ys, values, smooth: false };
  }
  // A raster may cover only part of the view.
  const [across, up] = (["x", "y"] as const).map((name) => {
    const nodes = raster[name];
    const low = Math.max(view[name][0], nodes[0]);
    const high = Math.max(low, Math.min(view[name][1], nodes[nodes.length - 1]));
    const [from, to] = nodes.length > 1 ? [low, high].map(at[name]) : endsOf(plane, name);
    const side = style.print ? SAMPLE.print / (name === "y" ? 2 : 1) : SAMPLE.screen;
    const count = Math.max(2, Math.ceil(Math.abs(to - from) / side));
    const half = (high - low) / count / 2;
    const edges = tabulate(count + 1, (k) => from + ((to - from) * k) / count);
    return { count, edges, centres: [low + half, high - half] as const };
  });
  const { values } = resample(raster, { x: across.centres, y: up.centres }, across.count, up.count);
  return { ...look, x: across.edges, y: up.edges, values, smooth: true };
}

function rasterItems(raster: Raster, plane: Plane, style: FigureStyle): Figure[] {
  const groups = isolineGroups(raster, plane.view, plane.box, SQUARE[style.print ? "print" : "screen"]);
  const colour = raster.fades ? style.muted : "#ffffff";
  return [
    rasterCells(raster, plane, style),
    ...groups.map(({ lines, width, opacity }): Path => ({
      kind: "path",
      ...placed(lines, placement(plane)),
      stroke: { colour, opacity, width: weightOf(style) * width },
    })),
  ];
}

export function dataItems(chart: Chart, plane: Plane, style: FigureStyle): Figure[] {
  return [
    ...(chart.raster ? rasterItems(chart.raster, plane, style) : []),
    ...(chart.regions ?? []).flatMap((region) => regionItems(region, chart, plane, style)),
    // The first series is the one that matters most, so it is drawn last.
    ...chart.series.toReversed().flatMap((series) => seriesItems(series, chart, plane, style)),
  ].filter((item) => item.x.length > 0);
}
