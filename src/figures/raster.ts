import type { Data } from "plotly.js-dist-min";
import type { Numbers, Raster } from "../model/chart";
import { plotlyText } from "./plotlyText";
import { sampleRaster } from "./reduce";
import { joined, type Outline } from "./regions";
import { resample } from "./resample";
import { colourAt, colourMap, fadingMap, type FigureStyle } from "./style";
import { ticksFor } from "./ticks";
import { DECORATION, type ScatterTrace } from "./traces";
import type { Size, View } from "./view";

/** Colours in a printed map. */
const PRINT_LEVELS = 64;

export const colourScale = (map: string[]): [number, string][] =>
  map.map((colour, i) => [i / (map.length - 1), colour]);

const mapOf = ({ range, glow, fades }: Raster, style: FigureStyle) =>
  fades ? fadingMap(style) : colourMap(range, glow);

function colourBar(raster: Raster, plot: Size, style: FigureStyle) {
  const ticks = ticksFor({ label: raster.label }, raster.range, plot.height / 40);
  return {
    thickness: 9,
    outlinewidth: 0,
    x: 1,
    xpad: 8,
    ypad: 0,
    tickvals: ticks.values,
    ticktext: ticks.labels,
    tickfont: { color: style.muted },
    title: { text: plotlyText(ticks.title), side: "right" as const, font: { size: style.fontSize } },
  };
}

/** Cell boundaries, half way between neighbouring samples. */
function edgesOf(centres: Numbers): number[] {
  const last = centres.length - 1;
  const [before, after] = last ? [centres[1] - centres[0], centres[last] - centres[last - 1]] : [1, 1];
  const inner = Array.from({ length: last }, (_, i) => (centres[i] + centres[i + 1]) / 2);
  return [centres[0] - before / 2, ...inner, centres[last] + after / 2];
}

/** The raster as runs of rectangles, one outline for each of `levels` colours. */
function rasterOutlines({ x, y, values, range: [low, high] }: Raster, levels: number): Outline[][] {
  const [xs, ys] = [edgesOf(x), edgesOf(y)];
  const byLevel = Array.from({ length: levels }, (): Outline[] => []);
  const levelAt = (i: number, j: number) =>
    Math.max(0, Math.min(levels - 1, Math.floor(((values[i * y.length + j] - low) / (high - low)) * levels)));
  for (let i = 0; i < x.length; i++) {
    for (let start = 0, end; start < y.length; start = end) {
      const level = levelAt(i, start);
      for (end = start + 1; end < y.length && levelAt(i, end) === level;) end++;
      byLevel[level]?.push({
        x: [xs[i], xs[i + 1], xs[i + 1], xs[i], xs[i]],
        y: [ys[start], ys[start], ys[end], ys[end], ys[start]],
      });
    }
  }
  return byLevel;
}

/** Plotly embeds a heat map as a bitmap, so print gets polygons, and a hidden marker carries the colour bar. */
function vectorTraces(raster: Raster, view: View, plot: Size, style: FigureStyle): ScatterTrace[] {
  const cells =
    raster.style === "cells"
      ? sampleRaster(raster, view, 512, 512)
      : resample(raster, view, Math.round(plot.width), 2 * Math.round(plot.height));
  const map = mapOf(raster, style);
  const areas = rasterOutlines(cells, PRINT_LEVELS).flatMap((outlines, level): ScatterTrace[] => {
    const colour = colourAt((level + 0.5) / PRINT_LEVELS, map);
    // The hairline closes the seams that viewers leave between neighbouring polygons.
    const line = { color: colour, width: 0.4, simplify: false };
    return outlines.length ? [{ ...DECORATION, ...joined(outlines), fill: "toself", fillcolor: colour, line }] : [];
  });
  const [cmin, cmax] = raster.range;
  const marker = {
    color: [cmin],
    cmin,
    cmax,
    colorscale: colourScale(map),
    showscale: true,
    colorbar: colourBar(raster, plot, style),
  };
  return [...areas, { ...DECORATION, mode: "markers", x: [NaN], y: [NaN], marker }];
}

export function rasterTraces(raster: Raster, view: View, plot: Size, style: FigureStyle): Data[] {
  if (style.print) return vectorTraces(raster, view, plot, style);
  const [columns, rows] = [Math.ceil(plot.width / 3), Math.ceil(plot.height / 3)];
  const smooth = raster.style !== "cells";
  const { x, y, values } = smooth
    ? resample(raster, view, columns, rows)
    : sampleRaster(raster, view, 2 * columns, 2 * rows);
  const [zmin, zmax] = raster.range;
  const z = Array.from(y, (_, j) => Array.from(x, (_, i) => values[i * y.length + j]));
  return [
    {
      type: "heatmap",
      x: [...x],
      y: [...y],
      z,
      zmin,
      zmax,
      zsmooth: smooth && "fast",
      colorscale: colourScale(mapOf(raster, style)),
      colorbar: colourBar(raster, plot, style),
      hoverongaps: false,
      hovertemplate: "%{x:.4~g}, %{y:.4~g}: %{z:.4~g}<extra></extra>",
    },
  ];
}
