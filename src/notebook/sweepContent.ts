import type { Content, DataTable } from "../figures/content";
import type { PrintTable } from "../figures/export/table";
import { widened } from "../figures/view";
import { valueText } from "../formats/numberText";
import { mathLabel } from "../formats/texSymbols";
import type { Chart, Series } from "../model/chart";
import { reportedParams } from "../model/data";
import type { Model, SweepPlan } from "../model/model";
import type { Params, Value } from "../model/parameter";
import { extent } from "../numerics/dense/vector";
import { powerLawOrder } from "../numerics/functions/order";
import { methodOptions } from "./address";
import { valuesName } from "./figure/names";
import { sweepMetrics, taskOf, type Grid, type Point } from "./sweep";

/** More lines than the palette has colours run along the colour map, and only this many are named. */
const NAMED_LINES = 7;
const MOST_LINES = 200;
const MOST_TICKS = 9;

/** A parameter's meaning and its symbol. */
function axisLabel(model: Model, key: string): string {
  const { label, symbol = "" } = model.parameters[key];
  return `${label} ${mathLabel(symbol)}`.trim();
}

export interface Sweep {
  model: Model;
  plan: SweepPlan;
  grid: Grid;
  /** By run; a run that has not finished has none. */
  points: (Point | undefined)[];
}

function shapeOf({ grid, points, plan }: Sweep) {
  const xs = grid.axes[grid.axes.length - 1].values as number[];
  const order = [...xs.keys()].sort((i, j) => xs[i] - xs[j]);
  const lines: (Value | undefined)[] = plan.by ? grid.axes[0].values : [undefined];
  const pointAt = (line: number, i: number) => points[line * xs.length + i];
  return {
    xs,
    order,
    lines,
    pointAt,
    valueAt: (line: number, i: number) => pointAt(line, i)?.metrics[plan.metric] ?? NaN,
  };
}

function lineName({ model, plan }: Sweep, value: Value | undefined): string {
  if (!plan.by || value === undefined) return sweepMetrics(model)[plan.metric];
  return valuesName(model, { [plan.by.key]: value });
}

function lineChart(sweep: Sweep): Chart {
  const { model, plan } = sweep;
  const { xs, order, lines, pointAt, valueAt } = shapeOf(sweep);
  const x = order.map((i) => xs[i]);
  const failed = { x: [] as number[], y: [] as number[] };
  const doubted = { x: [] as number[], y: [] as number[] };
  const series = lines.slice(0, MOST_LINES).map((value, line): Series => {
    const y = order.map((i) => (pointAt(line, i)?.failure ? NaN : valueAt(line, i)));
    for (const i of order.filter((index) => pointAt(line, index)?.failure)) {
      failed.x.push(xs[i]);
      failed.y.push(valueAt(line, i));
    }
    for (const i of order.filter((index) => pointAt(line, index)?.doubt)) {
      doubted.x.push(xs[i]);
      doubted.y.push(valueAt(line, i));
    }
    const trusted = order.map((i, k) => (pointAt(line, i)?.doubt ? NaN : y[k]));
    const slope = plan.logX && plan.logY ? powerLawOrder(x, trusted) : undefined;
    const name = lineName(sweep, value) + (slope === undefined ? "" : `, slope ${slope.toFixed(2).replace("-", "−")}`);
    const place = plan.by?.key === "method" ? methodOptions(model).findIndex((option) => option.value === value) : line;
    const many = lines.length > NAMED_LINES;
    return {
      name: many && line > 0 && line < lines.length - 1 ? undefined : name,
      x,
      y,
      style: "linePoints",
      colour: many ? { ramp: line / (lines.length - 1) } : place,
    };
  });
  // A run that gave no number at all is marked level with the highest one.
  const top = extent([...series.flatMap((line) => [...line.y]), ...failed.y].filter(Number.isFinite))[1];
  const marks = failed.y.map((value) => (Number.isFinite(value) ? value : Number.isFinite(top) ? top : 1));
  if (marks.length > 0) series.push({ name: "failed", x: failed.x, y: marks, style: "ring", colour: "ink" });
  if (doubted.x.length > 0) series.push({ name: "doubtful", ...doubted, style: "ring", colour: 1 });
  return {
    x: { label: axisLabel(model, plan.x.key), log: plan.logX && x[0] > 0, integer: x.every(Number.isInteger) },
    y: { label: sweepMetrics(model)[plan.metric], log: plan.logY },
    series,
  };
}

/** Where a heat map puts its columns and its rows: at their values or the logarithms, and options in their order. */
function mapPlaces({ plan, grid }: Sweep): number[][] {
  return grid.axes.toReversed().map(({ values }, axis) => {
    const numbers = values.filter((value) => typeof value === "number");
    if (numbers.length < values.length) return values.map((_, i) => i + 1);
    const log = Math.min(...extent(numbers)) > 0 && (axis ? plan.by?.values.endsWith(":log") : plan.logX);
    return log ? numbers.map(Math.log10) : numbers;
  });
}

function mapChart(sweep: Sweep): Chart {
  const { model, plan, grid } = sweep;
  const { pointAt, valueAt } = shapeOf(sweep);
  const places = mapPlaces(sweep);
  const [columns, rows] = places.map((values) => [...values.keys()].sort((i, j) => values[i] - values[j]));
  const cells = columns.flatMap((i) => rows.map((line) => ({ i, line })));
  const values = Float64Array.from(cells, ({ i, line }) =>
    plan.logY ? Math.log10(valueAt(line, i) || NaN) : valueAt(line, i),
  );
  const rings = (name: string, reason: "failure" | "doubt", colour: number): Series[] => {
    const marked = cells.filter(({ i, line }) => pointAt(line, i)?.[reason]);
    const at = { x: marked.map(({ i }) => places[0][i]), y: marked.map(({ line }) => places[1][line]) };
    return marked.length > 0 ? [{ name, ...at, style: "ring", colour }] : [];
  };
  const [x, y] = grid.axes.toReversed().map(({ key, values: given }, axis) => {
    const every = Math.ceil(given.length / MOST_TICKS);
    const named = (axis ? rows : columns).filter((_, k) => k % every === 0);
    const labels = named
      .map((i) => given[i])
      .map((value) => (typeof value === "number" ? valueText(Number(value.toPrecision(3))) : value));
    return { label: axisLabel(model, key), ticks: { values: named.map((i) => places[axis][i]), labels } };
  });
  const [low, high] = extent(values);
  const label = (plan.logY ? "log_{10} " : "") + sweepMetrics(model)[plan.metric];
  return {
    x,
    y,
    raster: {
      label,
      x: columns.map((i) => places[0][i]),
      y: rows.map((j) => places[1][j]),
      values,
      range: low <= high ? widened([low, high], low < high ? 0 : 1) : [0, 1],
      style: "cells",
    },
    series: [...rings("failed", "failure", 1), ...rings("doubtful", "doubt", 3)],
  };
}

const isHeatMap = (plan: SweepPlan): boolean => !!plan.heatMap && !!plan.by;

/** How many runs failed and how many are in doubt, each with the first one's reason. */
export function sweepWarnings({ points }: Sweep): string[] {
  const count = (reasons: string[], what: string) =>
    reasons.length > 0
      ? `${reasons.length} ${what}${reasons.length > 1 ? ". The first" : ""}: ${reasons[0].replace(/\.?$/, ".")}`
      : [];
  return [
    count(
      points.flatMap((point) => point?.failure ?? []),
      "failed",
    ),
    count(
      points.flatMap((point) => point?.doubt ?? []),
      "doubtful",
    ),
  ].flat();
}

/** The chart, and a table with one row for each finished run and all of its metrics. */
export function sweepContent(sweep: Sweep): Content {
  const { model, plan, grid, points } = sweep;
  const metrics = Object.keys(sweepMetrics(model, taskOf(plan.metric))).filter(
    (key) => !grid.axes.some((axis) => axis.key === key),
  );
  const table = (): DataTable => ({
    header: [...grid.axes.map((axis) => axis.key), ...metrics, "failure", "doubt", "warnings"],
    rows: points.flatMap((point, run) =>
      point
        ? [
            [
              ...Object.values(grid.at(run)),
              ...metrics.map((key) => point.metrics[key] ?? NaN),
              point.failure ?? "",
              point.doubt ?? "",
              point.warnings?.join(" ") ?? "",
            ],
          ]
        : [],
    ),
  });
  const chart = isHeatMap(plan) ? mapChart(sweep) : lineChart(sweep);
  return { chart: { ...chart, caption: sweepWarnings(sweep).join(" ") || undefined }, table };
}

/**
 * The plotted metric as a paper would print it, with one column for each line. A failed run is a dash, a doubtful one
 * has a dagger, and one that has not been made is blank.
 */
export function sweepPivot(sweep: Sweep, settings: Params = {}, caveat?: string): PrintTable {
  const { xs, order, lines, pointAt, valueAt } = shapeOf(sweep);
  const heading = (value: Value | undefined) =>
    value === undefined ? sweep.plan.metric : typeof value === "number" ? `${sweep.plan.by?.key} = ${value}` : value;
  const entry = (line: number, i: number) => {
    const point = pointAt(line, i);
    if (!point) return "";
    return point.failure ? NaN : point.doubt ? { value: valueAt(line, i), dagger: true } : valueAt(line, i);
  };
  const fixed = Object.entries(reportedParams(settings)).filter(
    ([key]) => !sweep.grid.axes.some((axis) => axis.key === key),
  );
  const doubted = sweep.points.some((point) => point?.doubt);
  return {
    notes: [caveat ?? [], doubted ? "† Doubtful: a check contradicts convergence." : []].flat(),
    comments: [`${sweep.model.id} ${JSON.stringify(Object.fromEntries(fixed))}`, ...sweepWarnings(sweep)],
    header: [sweep.plan.x.key, ...lines.map(heading)],
    rows: order.map((i) => [xs[i], ...lines.map((_, line) => entry(line, i))]),
  };
}

/** The run that is drawn nearest to a point of the chart. */
export function runNear(sweep: Sweep, x: number, y: number): number {
  const { xs, lines, valueAt } = shapeOf(sweep);
  const nearest = (values: number[], to: number) =>
    values.reduce(
      (best, value, i) => (Math.abs(value - to) < Math.abs(values[best] - to) || Number.isNaN(values[best]) ? i : best),
      0,
    );
  const [columns, rows] = isHeatMap(sweep.plan) ? mapPlaces(sweep) : [xs];
  const i = nearest(columns, x);
  return nearest(rows ?? lines.map((_, line) => valueAt(line, i)), y) * xs.length + i;
}
