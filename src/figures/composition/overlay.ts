// Several charts in one pair of axes.
import equal from "fast-deep-equal";
import { InputError } from "../../formats/errors";
import type { Chart, ChartAxis, Series } from "../../model/chart";

export interface Curve {
  chart: Chart;
  /** What sets it apart, such as "α = 0.1". Without one, its series keep their names. */
  name?: string;
  /** Its place in the palette, where it has one of its own, as a method does. */
  colour?: number;
}

const PALETTE_SIZE = 7;

function widest(axes: ChartAxis[]): ChartAxis {
  const ends = axes.flatMap((axis) => axis.range ?? NaN);
  return { ...axes[0], range: ends.some(Number.isNaN) ? undefined : [Math.min(...ends), Math.max(...ends)] };
}

/** Each curve gets a colour. What they all draw alike, such as an exact solution, is drawn once. */
export function overlaid(curves: Curve[]): Chart {
  const [first, ...others] = curves.map((curve) => curve.chart);
  if (others.length === 0 && !curves[0].name) return first;
  if (others.some((chart) => chart.raster))
    throw new InputError("One map cannot be laid over another. Compare these values as panels.");
  // A guide, or a ring on another series, as at a true residual.
  const isMark = (series: Series) =>
    series.colour === "guide" || (series.style === "ring" && curves.every(({ chart }) => chart.series[0] !== series));
  const named = (series: Series) => series.name && !isMark(series);
  const isEverywhere = (series: Series) =>
    others.length > 0 && curves.every(({ chart }) => chart.series.some((other) => equal(other, series)));
  // Where the values make no difference at all, each still has its entry in the legend.
  const common = first.series.filter(named).every(isEverywhere) ? () => false : isEverywhere;
  const own = curves.flatMap(({ chart, name, colour }, place) => {
    const drawn = chart.series.filter((series) => !common(series) && (series.name || !series.faint));
    const main = drawn.filter(named);
    const lead = main[0] ?? drawn[0];
    return drawn.map((series): Series => {
      const rank = main.indexOf(series);
      const label = rank > 0 || (rank === 0 && main.length > 1) ? [name, series.name].filter(Boolean).join(": ") : name;
      return {
        ...series,
        name: series === lead || rank >= 0 ? (label ?? series.name) : place === 0 ? series.name : undefined,
        colour: colour ?? (curves.length > PALETTE_SIZE ? { ramp: place / (curves.length - 1) } : place),
        style: rank > 0 ? (series.style === "points" ? "ring" : "dashed") : series.style,
      };
    });
  });
  // What explains a mark comes last in the legend.
  const isKey = (series: Series) => isMark(series) && first.series.some(({ name }) => name && name === series.name);
  const shared = first.series.filter(common).map((series, _, all): Series => ({
    ...series,
    colour: series.colour === "guide" || all.length > 1 ? "guide" : "ink",
  }));
  return {
    ...first,
    // An inset would magnify the first curve alone.
    clusters: undefined,
    x: widest(curves.map(({ chart }) => chart.x)),
    y: widest(curves.map(({ chart }) => chart.y)),
    series: [...own.filter((series) => !isKey(series)), ...shared, ...own.filter(isKey)],
    // A bound that holds for one value must not pass for that of the others.
    regions: first.regions?.filter((region) => others.every((chart) => chart.regions?.some((r) => equal(r, region)))),
    caption: undefined,
  };
}
