// A real spectrum: its eigenvalues along the foot of the plot, and above them how many lie in each stretch.
import type { Chart, Range, Series } from "../model/chart";
import { toAxis } from "./view";

/** On the logarithmic count, below 1. */
export const FOOT = { axis: 0.3, marks: 0.5 };
const BINS = 80;

function histogram({ x, multiplicity, colour, faint }: Series, chart: Chart, [low, high]: Range, bins: number): Series {
  const counts = new Float64Array(bins);
  for (let i = 0; i < x.length; i++) {
    const bin = Math.floor(((toAxis(chart.x, x[i]) - low) / (high - low)) * bins);
    if (bin >= 0 && bin < bins) counts[bin] += multiplicity?.[i] ?? 1;
  }
  const edge = (k: number) => low + ((high - low) * k) / bins;
  const steps = Array.from({ length: bins + 1 }, (_, k) => (chart.x.log ? 10 ** edge(k) : edge(k)));
  return {
    x: steps.flatMap((at) => [at, at]),
    y: steps.flatMap((_, k) => [counts[k - 1] || FOOT.axis / 2, counts[k] || FOOT.axis / 2]),
    style: "line",
    filled: true,
    colour,
    faint,
  };
}

/** The chart with a histogram of each set of points, over this stretch of its x axis. */
export function binned(chart: Chart, range: Range, bins = BINS): Chart {
  const kept = chart.series.filter(({ filled }) => !filled);
  const counted = kept.filter(({ multiplicity }) => multiplicity);
  // An odd number of bins has one in the middle, where a single cluster stands.
  return { ...chart, series: [...kept, ...counted.map((series) => histogram(series, chart, range, bins | 1))] };
}
