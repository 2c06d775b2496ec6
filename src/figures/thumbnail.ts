import type { Chart } from "../models/core/chart";
import type { Field } from "../models/core/solution";
import { fieldRaster } from "./field";
import { rasterOutlines, resample } from "./raster";
import { mergePoints, projection, thinLine } from "./reduce";
import { colourAt, colourMap } from "./style";
import { equalised, fitView } from "./view";

const HEIGHT = 120;
const FIELD_WIDTH = 150;
const CHART = { left: 168, top: 12, width: 136, height: 96 };
const LEVELS = 14;
/** Colours that read on the light card and on the dark one. */
const COLOURS = ["#2b8fd0", "#e0712a", "#16ab83"];

const rounded = (value: number) => Number(value.toFixed(1));

function fieldPicture(field: Field): string {
  const raster = fieldRaster(field, field.time.values.length - 1);
  const view = fitView({ x: { label: "" }, y: { label: "" }, series: [], raster });
  const [columns, rows] = [FIELD_WIDTH + 1, HEIGHT + 1];
  const pixels = {
    ...resample(raster, view, columns, rows),
    x: [...Array(columns).keys()],
    y: [...Array(rows).keys()],
  };
  return rasterOutlines(pixels, LEVELS)
    .map((outlines, level) => {
      const path = outlines.map(({ x, y }) => `M${x[0] + 0.5} ${HEIGHT - y[0]}V${HEIGHT - y[2]}`).join("");
      return (
        path &&
        `<path d="${path}" stroke="${colourAt((level + 0.5) / LEVELS, colourMap(raster.range))}" stroke-width="1.8"/>`
      );
    })
    .join("");
}

function chartPicture(chart: Chart): string {
  const view = chart.equalAxes ? equalised(fitView(chart), CHART) : fitView(chart);
  const to = projection(chart, view, CHART);
  const place = (x: number, y: number) =>
    `${rounded(CHART.left + to.x(x))} ${rounded(CHART.top + CHART.height - to.y(y))}`;
  return chart.series
    .filter((series) => series.style !== "ring")
    .map((series, rank) => {
      const dots = series.style === "points";
      const { x, y } = dots ? mergePoints(series, to, 2) : thinLine(series, to, 1);
      const steps = x.map((_, i) =>
        Number.isFinite(to.x(x[i]) + to.y(y[i]))
          ? `${dots || !i ? "M" : "L"}${place(x[i], y[i])}${dots ? "h0" : ""}`
          : "",
      );
      return `<path d="${steps.join("")}" fill="none" stroke="${COLOURS[rank % COLOURS.length]}" stroke-width="${dots ? 3.6 : 2}"/>`;
    })
    .reverse()
    .join("");
}

/** A small wordless SVG of a solution, with a chart beside it. */
export function thumbnail(field: Field, chart: Chart): string {
  const strokes = `<g stroke-linecap="round" stroke-linejoin="round">${chartPicture(chart)}</g>`;
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 320 ${HEIGHT}">${fieldPicture(field)}${strokes}</svg>\n`;
}
