import { roundedText } from "../formats/numberText";
import type { Chart, Series } from "../model/chart";
import type { Trails } from "../model/trails";
import type { Content } from "./content";
import { toAxis } from "./view";

/** The steps of a path that share a colour. */
const STEPS_PER_COLOUR = 2;

/** A spectrum with its trails. A real one stands at the height of its parameter, in place of its density. */
export function withTrails(content: Content, trails?: Trails & { at: number }): Content {
  const { chart } = content;
  if (!trails?.paths.length || !(chart.equalAxes || chart.density)) return content;
  const { axis, values, paths, at, key, exact } = trails;
  const range = [values[0], values[values.length - 1]] as const;
  const [low, high] = range.map((value) => toAxis(axis, value));
  const lines: Series[] = [];
  for (let k = 0; k < values.length - 1; k += STEPS_PER_COLOUR) {
    const part = (list: number[]) => [...list.slice(k, k + STEPS_PER_COLOUR + 1), NaN];
    lines.push({
      x: paths.flatMap(({ re }) => part(re)),
      y: paths.flatMap(({ im }) => part(chart.density ? values : im)),
      style: "line",
      faint: true,
      colour: { ramp: (toAxis(axis, values[k + 1]) - low) / (high - low) },
    });
  }
  const lifted: Partial<Chart> = {
    y: axis,
    density: false,
    clusters: undefined,
    series: chart.series.flatMap((series) => (series.filled ? [] : { ...series, y: series.y.map(() => at) })),
  };
  const base = chart.density ? { ...chart, ...lifted } : chart;
  const span = `${axis.label} from ${roundedText(range[0])} to ${roundedText(range[1])}`;
  function* rows() {
    for (const row of content.table().rows) yield [...row, at];
    for (const [i, { re, im }] of paths.entries())
      for (const [k, value] of values.entries()) yield [`trail ${i + 1}`, re[k], im[k], "", value];
  }
  return {
    chart: {
      ...base,
      series: [...base.series, ...lines],
      ramp: { ...axis, range },
      caption: `${chart.caption} Trails: ${paths.length} of them, at ${values.length} values of ${span}.`,
    },
    table: () => ({ header: [...content.table().header, key], rows: rows() }),
    warnings: [...(content.warnings ?? []), ...(exact ? [] : ["The trails are not exact at every value."])],
  };
}
