import type { Data, Layout } from "plotly.js-dist-min";
import { formatCount } from "../formats/numberText";
import { labelRuns } from "../formats/text";
import type { Chart, ChartAxis, Range, Region, Series } from "../model/chart";
import { isolineTraces } from "./isolines";
import { plotlyText } from "./plotlyText";
import { rasterTraces } from "./raster";
import { projection, type Projection } from "./reduce";
import { LIGHT, seriesColour, type FigureStyle } from "./style";
import { surfaceFigure } from "./surface";
import { ticksFor } from "./ticks";
import { regionTraces, seriesTrace } from "./traces";
import { equalised, fitView, toAxis, type Size, type View } from "./view";

export interface DrawOptions extends Size {
  style: FigureStyle;
  /** What to show, where that is not everything. */
  view?: View;
  /** Draw fewer points, because the next picture follows at once. */
  moving?: boolean;
}

export interface Figure {
  data: Data[];
  layout: Partial<Layout>;
  view: View;
}

/** From this multiplicity on, an eigenvalue that stands alone in it gets a label. */
const LABELLED_MULTIPLICITY = 10;
const LEGEND_ROW = 19;

/** Everything with a name, once each. */
export function legendItems({ series, regions = [] }: Chart): (Series | Region)[] {
  return [...series, ...regions].filter(
    (item, i, all) => item.name && all.findIndex((other) => other.name === item.name) === i,
  );
}

/** Plotly sets the entries of a legend that does not fit one row in columns as wide as the widest. */
function legendRows(chart: Chart, width: number, style: FigureStyle): number {
  const characters = (label = "") => labelRuns(label).reduce((sum, run) => sum + run.text.length, 0);
  const widths = legendItems(chart).map((item) => 46 + 0.56 * style.fontSize * characters(item.name));
  if (widths.reduce((sum, value) => sum + value, 0) <= width) return Math.min(1, widths.length);
  return Math.ceil(widths.length / Math.max(1, Math.floor(width / Math.max(...widths))));
}

function axisLayout(
  axis: ChartAxis,
  range: Range,
  labelled: Range,
  tickCount: number,
  style: FigureStyle,
  grid: boolean,
) {
  const ticks = ticksFor(axis, labelled, tickCount);
  return {
    type: axis.log ? ("log" as const) : ("linear" as const),
    range: (axis.reversed ? [range[1], range[0]] : [...range]) as [number, number],
    tickvals: ticks.values,
    ticktext: ticks.labels.map(plotlyText),
    // A fixed angle and free overflow spare Plotly from measuring every label.
    tickangle: 0,
    ticklabeloverflow: "allow" as const,
    tickfont: { color: style.muted },
    title: {
      text: plotlyText(ticks.title),
      // Left to itself, Plotly sets the title of a map adrift in the room that equal scales leave.
      standoff: style.fontSize === LIGHT.fontSize && grid ? undefined : 6,
      font: { size: style.fontSize + 0.5 },
    },
    showgrid: grid,
    gridcolor: style.grid,
    zeroline: false,
    showline: true,
    mirror: style.print && grid,
    linecolor: style.muted,
    ticks: "outside" as const,
    ticklen: 3,
    tickcolor: style.muted,
  };
}

/** Offsets in pixels, to the right and upwards, at which a label may stand. */
const LABEL_PLACES = [
  [0, 32],
  [0, -32],
  [48, 0],
  [-48, 0],
  [44, 26],
  [-44, 26],
  [26, 56],
];

/** The first place for the label of point i that is inside the plot and covers no point, or else the least crowded. */
function freePlace({ x, y }: Series, i: number, to: Projection, em: number): number[] {
  let [best, fewest] = [LABEL_PLACES[0], Infinity];
  for (const place of LABEL_PLACES) {
    const [px, py] = [to.x(x[i]) + place[0], to.y(y[i]) + place[1]];
    if (px < 2 * em || px > to.width - 2 * em || py < em || py > to.height - em) continue;
    let covered = 0;
    for (let k = 0; k < x.length && covered < fewest; k++)
      if (Math.abs(to.x(x[k]) - px) < 2.2 * em && Math.abs(to.y(y[k]) - py) < em) covered++;
    if (covered < fewest) [best, fewest] = [place, covered];
  }
  return best;
}

function multiplicityLabels(chart: Chart, to: Projection, style: FigureStyle): NonNullable<Layout["annotations"]> {
  const [series, ...others] = chart.series.filter((candidate) => candidate.multiplicity && !candidate.faint);
  if (!series || others.length > 0) return [];
  const counts = series.multiplicity ?? [];
  const heavy: number[] = [];
  for (let i = 0; i < counts.length && heavy.length < 3; i++) if (counts[i] >= LABELLED_MULTIPLICITY) heavy.push(i);
  const color = seriesColour(series.colour, style);
  return (heavy.length < 3 ? heavy : []).map((i) => {
    const [right, up] = freePlace(series, i, to, style.fontSize);
    return {
      x: toAxis(chart.x, series.x[i]),
      y: toAxis(chart.y, series.y[i]),
      text: `×${formatCount(counts[i])}`,
      font: { color, size: style.fontSize - 0.5 },
      ax: right,
      ay: -up,
      arrowhead: 0,
      arrowwidth: 1,
      arrowcolor: color,
      standoff: 5,
    };
  });
}

/** A chart as a Plotly figure. In print, a legend adds to `height`, and a wide map takes from it. */
export function drawChart(chart: Chart, { width, height, style, view: wanted, moving = false }: DrawOptions): Figure {
  const { raster } = chart;
  const em = style.fontSize;
  const longestName = Math.max(0, ...(chart.y.ticks?.labels ?? []).map((label) => label.length));
  const margin = {
    l: Math.round(Math.max(chart.y.log ? 5.8 : 5.3, 3 + 0.55 * longestName) * em),
    r: Math.round((raster ? 6 : 1.2) * em),
    t: 8,
    b: Math.round(3.5 * em),
    autoexpand: false,
  };
  const plot = { width: Math.max(40, width - margin.l - margin.r), height: Math.max(40, height - margin.t - margin.b) };
  const legendHeight = style.print ? LEGEND_ROW * legendRows(chart, plot.width, style) : 0;
  if (chart.equalAxes && raster && raster.style !== "surface") {
    const { x, y } = fitView(chart);
    const aspect = (x[1] - x[0]) / (y[1] - y[0]);
    const [across, up] = [
      Math.max(0, plot.width - aspect * plot.height),
      Math.max(0, plot.height - plot.width / aspect),
    ];
    [margin.l, margin.r, plot.width] = [margin.l + across / 2, margin.r + across / 2, plot.width - across];
    plot.height -= up;
    if (style.print) height = Math.round(height - up);
    else [margin.t, margin.b] = [margin.t + up / 2, margin.b + up / 2];
  }

  const surface = raster?.style === "surface" ? surfaceFigure(chart, raster, style) : undefined;
  const asked = surface?.view ?? wanted ?? fitView(chart);
  const view = chart.equalAxes && !raster ? equalised(asked, plot) : asked;
  const [to, legend] = [projection(chart, view, plot), legendItems(chart)];
  const data = surface?.data ?? [
    ...(raster ? [...rasterTraces(raster, view, plot, style), ...isolineTraces(raster, view, plot, style)] : []),
    ...(chart.regions ?? []).flatMap((region) => regionTraces(region, chart, view, style, legend.includes(region))),
    // The first series is the one that matters most, so it is drawn last.
    ...chart.series
      .map((series, rank) => ({ ...seriesTrace(series, chart, view, to, style, moving), legendrank: rank + 1 }))
      .reverse(),
  ];

  const labelled = surface?.labelled ?? view;
  const share = surface ? 0.7 : 1;
  const yAxis = surface && raster ? { label: raster.label } : chart.y;
  const layout: Partial<Layout> = {
    width,
    height: height + legendHeight,
    margin: { ...margin, t: margin.t + legendHeight },
    font: { family: style.font, size: style.fontSize, color: style.ink },
    paper_bgcolor: style.print ? style.background : "rgba(0,0,0,0)",
    plot_bgcolor: "rgba(0,0,0,0)",
    xaxis: {
      ...axisLayout(chart.x, view.x, labelled.x, (share * plot.width) / (4.8 * em), style, !raster),
      fixedrange: !!surface,
      showline: !surface,
    },
    yaxis: {
      ...axisLayout(yAxis, view.y, labelled.y, (share * plot.height) / (2.6 * em), style, !raster),
      fixedrange: !!surface,
    },
    annotations: surface?.annotations ?? multiplicityLabels(chart, to, style),
    showlegend: legendHeight > 0,
    legend: {
      orientation: "h",
      x: 0,
      y: 1,
      yanchor: "bottom",
      traceorder: "normal",
      bgcolor: "rgba(0,0,0,0)",
      maxheight: 400,
    },
    hovermode: "closest",
    hoverlabel: {
      bgcolor: style.background,
      bordercolor: style.muted,
      font: { family: style.font, color: style.ink, size: style.fontSize },
    },
  };
  return { data, layout, view };
}
