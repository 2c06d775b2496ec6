// What the author chose for a panel, applied to its chart.
import { InputError } from "../../formats/errors";
import { typedLabel } from "../../formats/texSymbols";
import type { Chart, ChartAxis, Range } from "../../model/chart";
import type { AxisChoice, Panel } from "../../model/composition";
import { extent } from "../../numerics/dense/vector";
import { fitView, toAxis, type View } from "../view";
import type { SheetPanel } from "./sheet";

export const legendNames = ({ series, regions = [] }: Chart): string[] => [
  ...new Set([...series, ...regions].flatMap(({ name }) => name ?? [])),
];

export function restyled(chart: Chart, { x, y, names = {}, hide = [] }: Panel): Chart {
  const axis = (usual: ChartAxis, { label, log }: AxisChoice = {}): ChartAxis => ({
    ...usual,
    ...(label !== undefined && { label: typedLabel(label) }),
    // A map's samples are evenly spread, and named ticks have no scale.
    ...(log !== undefined && log !== !!usual.log && !chart.raster && !usual.ticks && { log, range: undefined }),
  });
  const renamed = <Item extends { name?: string }>(items: Item[]) =>
    items
      .filter(({ name = "" }) => !hide.includes(name))
      .map((item) =>
        item.name && Object.hasOwn(names, item.name)
          ? { ...item, name: typedLabel(names[item.name]) || undefined }
          : item,
      );
  const axes = { x: axis(chart.x, x), y: axis(chart.y, y) };
  const limited = [x, y].some((choice) => (choice?.min ?? choice?.max) !== undefined);
  return {
    ...chart,
    ...axes,
    series: renamed(chart.series),
    regions: renamed(chart.regions ?? []),
    equalAxes: chart.equalAxes && !axes.x.log && !axes.y.log && !(limited && !chart.raster),
  };
}

/** On the page a field has one range for all times. A still that covers little of it gets its own. */
export function withOwnRange(chart: Chart): Chart {
  const { raster } = chart;
  if (!raster) return chart;
  const [low, high] = extent(raster.values);
  const size = Math.max(-low, high);
  const range: Range = Math.min(-low, high) > 0.1 * size ? [-size, size] : [low, high];
  const isLost = high > low && range[1] - range[0] < 0.7 * (raster.range[1] - raster.range[0]);
  return isLost ? { ...chart, raster: { ...raster, range } } : chart;
}

const CONTOURS = 12;

export function withContours(chart: Chart): Chart {
  const { raster } = chart;
  if (!raster) return chart;
  const [low, high] = raster.range;
  const levels = Array.from({ length: CONTOURS }, (_, k) => low + ((high - low) * (k + 0.5)) / CONTOURS);
  return { ...chart, raster: { ...raster, isolines: { label: raster.label, values: raster.values, levels } } };
}

/** A view with the limits that the author set. */
export function limitedView(chart: Chart, view: View, panel: Panel): View {
  const along = (name: "x" | "y"): Range => {
    const { min, max } = panel[name] ?? {};
    if (min === undefined && max === undefined) return view[name];
    const [low, high] = [min, max].map((end, i) => (end === undefined ? view[name][i] : toAxis(chart[name], end)));
    if (low < high && Number.isFinite(high - low)) return [low, high];
    const reason = Number.isFinite(high - low)
      ? "its lower limit must lie below its upper one"
      : "a logarithmic axis needs positive limits";
    throw new InputError(`The ${name} axis is empty: ${reason}.`);
  };
  return { x: along("x"), y: along("y") };
}

const union = (ranges: Range[]): Range => [Math.min(...ranges.map((r) => r[0])), Math.max(...ranges.map((r) => r[1]))];

/** Gives each panel its view. With `shared`, those that plot the same quantities get the same limits and colours. */
export function withViews(panels: SheetPanel[], shared: boolean): SheetPanel[] {
  const fitted = panels.map(({ chart }) => chart && { chart, view: fitView(chart) });
  const kindOf = ({ x, y, raster }: Chart) =>
    JSON.stringify([x.label, x.log, y.label, y.log, raster?.label, raster?.style]);
  return panels.map((panel, i) => {
    const own = fitted[i];
    if (!own) return panel;
    const alike = shared
      ? fitted.flatMap((other) => (other && kindOf(other.chart) === kindOf(own.chart) ? other : []))
      : [own];
    const { raster } = own.chart;
    if (!raster)
      return {
        ...panel,
        view: { x: union(alike.map(({ view }) => view.x)), y: union(alike.map(({ view }) => view.y)) },
      };
    const range = union(alike.map(({ chart }) => (chart.raster ?? raster).range));
    return { ...panel, chart: { ...own.chart, raster: { ...raster, range } }, view: own.view };
  });
}
