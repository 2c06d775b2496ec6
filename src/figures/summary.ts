import type { Chart, ChartAxis, Numbers, Series } from "../model/chart";
import { roundedText } from "../formats/numberText";
import { plainLabel } from "../formats/text";

const MOST_SERIES = 8;

function spanText(lists: Numbers[]): string {
  let [least, most] = [Infinity, -Infinity];
  for (const values of lists) {
    for (const value of values) {
      if (!Number.isFinite(value)) continue;
      if (value < least) least = value;
      if (value > most) most = value;
    }
  }
  if (least > most) return "has no values";
  return least === most ? `is ${roundedText(least)}` : `lies between ${roundedText(least)} and ${roundedText(most)}`;
}

const axisText = ({ label, log }: ChartAxis) => `${label}${log ? " (logarithmic)" : ""}`;

/** A cloud of points is told by its extent, and a curve by its two ends too. */
function seriesText({ x, y }: Chart, series: Series): string {
  const isDrawn = (_: number, i: number) => Number.isFinite(series.x[i] + series.y[i]);
  const [first, last] = [series.x.findIndex(isDrawn), series.x.findLastIndex(isDrawn)];
  const point = (i: number) => `(${roundedText(series.x[i])}, ${roundedText(series.y[i])})`;
  if (first < 0) return `${series.name}: no points.`;
  if (first === last) return `${series.name}: the point ${point(first)}.`;
  const along =
    series.style === "points" || series.style === "ring"
      ? `${x.label} ${spanText([series.x])}`
      : `from ${point(first)} to ${point(last)}`;
  return `${series.name}: ${along}, and ${y.label} ${spanText([series.y])}.`;
}

/** What a chart shows, in words, for a reader who cannot see it. */
export function chartSummary(chart: Chart): string {
  const { x, y, raster, series, regions = [] } = chart;
  const named = series.filter(({ name }) => name);
  const marked = regions.flatMap(({ name }) => name ?? []);
  const sentences = [
    raster
      ? `A map of ${raster.label} over ${axisText(x)} and ${axisText(y)}, which ${spanText([raster.values])}.`
      : `A plot of ${axisText(y)} against ${axisText(x)}.`,
    !raster && named.length === 0 && `${y.label} ${spanText(series.map((line) => line.y))}.`,
    ...named.slice(0, MOST_SERIES).map((line) => seriesText(chart, line)),
    named.length > MOST_SERIES && `There are ${named.length - MOST_SERIES} more series.`,
    marked.length > 0 && `Marked: ${marked.join("; ")}.`,
  ];
  return plainLabel(sentences.filter(Boolean).join(" "));
}
