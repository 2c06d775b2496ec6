import type { Chart, Region, Series } from "../../model/chart";
import { binned } from "../density";
import { rampMap, rasterMap, type FigureStyle } from "../style";
import { equalised, fitView, type Size, type View } from "../view";
import { axisItems, colourBar, gridLines, planeTicks } from "./axes";
import { dataItems } from "./data";
import { insetOf } from "./inset";
import { noteItems } from "./notes";
import type { Box, Panel, Scene } from "./primitives";
import { textWidth } from "./shapes";
import { FIRST_TURN, surfaceItems } from "./surface";

export interface SceneOptions extends Size {
  style: FigureStyle;
  /** What to show, where that is not everything. */
  view?: View;
  /** Where an inset is to stay, if not in the emptiest corner. */
  corner?: number;
}

/** Everything with a name, once each. A legend is no part of a scene. */
export function legendItems({ series, regions = [] }: Chart): (Series | Region)[] {
  return [...series, ...regions].filter(
    (item, i, all) => item.name && all.findIndex((other) => other.name === item.name) === i,
  );
}

/** The margins do not depend on the ticks, so the plot holds still while its numbers change. */
function plotBox(chart: Chart, { width, height, style }: SceneOptions): Box {
  const em = style.fontSize;
  const longestName = Math.max(0, ...(chart.y.ticks?.labels ?? []).map(textWidth));
  const left = Math.round(Math.max(5.3, 2.6 + longestName) * em);
  const right = Math.round((chart.raster || chart.ramp ? 6.4 : 1.2) * em);
  const top = Math.round(0.7 * em);
  const box = {
    left,
    top,
    width: Math.max(40, width - left - right),
    height: Math.max(40, Math.round(height - top - 3.3 * em)),
  };
  if (!chart.equalAxes || !isMap(chart) || chart.raster?.style === "surface") return box;
  const { x, y } = fitView(chart);
  const aspect = (x[1] - x[0]) / (y[1] - y[0]);
  const fitted = {
    width: Math.round(Math.min(box.width, aspect * box.height)),
    height: Math.round(Math.min(box.height, box.width / aspect)),
  };
  return {
    ...fitted,
    left: left + Math.round((box.width - fitted.width) / 2),
    top: top + (style.print ? 0 : Math.round((box.height - fitted.height) / 2)),
  };
}

/** A map keeps equal scales by the shape of its plot, and a cloud of points by what it shows. */
const isMap = ({ raster, series }: Chart) => !!raster && !series.some(({ multiplicity }) => multiplicity);

/** Lays a chart out in pixels. In print, a wide map with equal scales comes out lower than `height`. */
export function layOut(chart: Chart, options: SceneOptions): Scene {
  const { width, height, style } = options;
  const { raster, ramp, x, y } = chart;
  const box = plotBox(chart, options);
  const asked = options.view ?? fitView(chart);
  if (raster?.style === "surface") {
    const em = style.fontSize;
    const room = { left: 4.5 * em, top: 1.9 * em, width: width - 9 * em, height: height - 5 * em };
    const turn = asked.turn ?? FIRST_TURN;
    const { items, frame } = surfaceItems(chart, raster, room, turn, style);
    const whole = { left: 0, top: 0, width, height };
    return { width, height, panels: [{ box: whole, view: { ...fitView(chart), turn }, x, y, items }], frame };
  }

  const view = chart.equalAxes && !isMap(chart) ? equalised(asked, box) : asked;
  const plane = { box, view, x, y };
  const [xTicks, yTicks] = (["x", "y"] as const).map((name) => planeTicks(plane, name, style));
  const grid = raster ? [] : [gridLines(box, xTicks, yTicks, style)];
  const plot: Panel = {
    ...plane,
    items: [...grid, ...dataItems(chart.density ? binned(chart, view.x) : chart, plane, style)],
  };
  const inset = insetOf(chart, plot, style, options.corner);
  const notes = [...noteItems(chart, plot, style, inset?.panel.box), ...(inset?.frame ?? [])];
  const frame = [
    ...axisItems(box, xTicks, yTicks, style, style.print && !raster),
    ...(raster ? colourBar(box, { label: raster.label }, raster.range, rasterMap(raster, style), style) : []),
    ...(ramp && !raster ? colourBar(box, ramp, ramp.range, rampMap(style), style) : []),
    ...notes,
  ];
  const used = Math.round(box.top + box.height + 3.3 * style.fontSize);
  return {
    width,
    height: style.print ? Math.min(height, used) : height,
    panels: inset ? [plot, inset.panel] : [plot],
    frame,
    noteCount: notes.length,
    corner: inset?.corner,
  };
}
