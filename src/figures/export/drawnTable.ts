// What a figure draws, as one table whose columns are named after its axes.
import { plainLabel } from "../../formats/text";
import type { Chart } from "../../model/chart";
import type { Page } from "../composition/page";
import { panelHeading, type Sheet } from "../composition/sheet";
import type { DataTable } from "../content";
import { toAxis, type View } from "../view";

/** The names of x, y, the map's quantity and its isolines'. Two that are alike are told apart. */
function columnsOf({ x, y, raster }: Chart): string[] {
  const lines = raster?.isolines && raster.isolines.values !== raster.values ? [raster.isolines] : [];
  const names = [x, y, ...(raster ? [raster] : []), ...lines].map(({ label }, k) => plainLabel(label) || "xyzw"[k]);
  return names.map((name, k) => (names.indexOf(name) < k ? `${name} (${k + 1})` : name));
}

interface Row {
  series: string;
  values: number[];
  multiplicity?: number;
}

function* drawnRows(chart: Chart, view: View): Generator<Row> {
  const within = (name: "x" | "y", value: number) => {
    const [low, high] = view[name];
    const slack = 1e-9 * (high - low);
    return toAxis(chart[name], value) >= low - slack && toAxis(chart[name], value) <= high + slack;
  };
  const { raster } = chart;
  const grids = raster
    ? [raster, ...(raster.isolines ? [raster.isolines] : [])].slice(0, columnsOf(chart).length - 2)
    : [];
  for (let k = 0; raster && k < raster.values.length; k++) {
    const place = [raster.x[Math.floor(k / raster.y.length)], raster.y[k % raster.y.length]];
    if (within("x", place[0]) && within("y", place[1]))
      yield { series: "", values: [...place, ...grids.map(({ values }) => values[k])] };
  }
  for (const [i, { name, x, y, multiplicity, style }] of chart.series.entries()) {
    for (let k = 0; k < x.length; k++) {
      // A line that reaches zero on a logarithmic axis is drawn to the bottom edge.
      const isOnFloor = chart.y.log && y[k] <= 0 && style !== "points";
      if (within("x", x[k]) && (isOnFloor || within("y", y[k])))
        yield { series: name ?? `unnamed ${i + 1}`, values: [x[k], y[k]], multiplicity: multiplicity?.[k] };
    }
  }
}

/** Every point within the limits of its axes, with all its digits, and before any are merged for the picture. */
export function drawnTable(sheet: Sheet, { plots }: Page): DataTable {
  const axes = [...new Set(plots.flatMap(({ chart }) => columnsOf(chart)))];
  const all = plots.flatMap(({ chart }) => chart.series);
  const has = {
    panel: sheet.panels.length > 1,
    series: all.length > 0,
    multiplicity: all.some((series) => series.multiplicity),
  };
  const only = <Cell>(wanted: boolean, cell: Cell) => (wanted ? [cell] : []);
  function* rows() {
    for (const { chart, index, panels } of plots) {
      const places = axes.map((name) => columnsOf(chart).indexOf(name));
      const panel = only(has.panel, panelHeading({ ...sheet, look: {} }, index));
      for (const { series, values, multiplicity = NaN } of drawnRows(chart, panels[0].view))
        yield [
          ...panel,
          ...only(has.series, series),
          ...places.map((k) => values[k] ?? NaN),
          ...only(has.multiplicity, multiplicity),
        ];
    }
  }
  return {
    header: [
      ...only(has.panel, "panel"),
      ...only(has.series, "series"),
      ...axes,
      ...only(has.multiplicity, "multiplicity"),
    ],
    rows: rows(),
  };
}
