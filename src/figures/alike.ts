import isEqual from "fast-deep-equal";
import type { Chart } from "../model/chart";

/** Far less than one step of a colour map. */
const INVISIBLE = 1e-4;

/** Whether two charts differ at most by changes in a raster that nobody could see, as two solves of one problem do. */
export function looksAlike(chart: Chart, other: Chart): boolean {
  const [a, b] = [chart.raster, other.raster];
  if (chart === other || !a || !b || a.values.length !== b.values.length) return chart === other;
  const slack = INVISIBLE * (a.range[1] - a.range[0]);
  for (let i = 0; i < a.values.length; i++) if (!(Math.abs(a.values[i] - b.values[i]) <= slack)) return false;
  return isEqual({ ...chart, raster: { ...a, values: undefined } }, { ...other, raster: { ...b, values: undefined } });
}
