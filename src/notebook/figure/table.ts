// A table as papers print it: its runs, and its entries.
import type { Entry, PrintTable } from "../../figures/export/table";
import type { TablePlan } from "../../model/composition";
import { reportedParams } from "../../model/data";
import type { Model, Varied } from "../../model/model";
import { isNumeric, type Params } from "../../model/parameter";
import { InputError, quote, readSettings, suggestion } from "../../model/validation";
import { requestFor } from "../requests";
import { listItems, sweepMetrics, taskOf, variedValues, type Point } from "../sweep";
import { symbolOf, valueSymbol, valuesName } from "./names";
import { pointFrom, type Outcomes } from "./outcomes";
import { MOST_RUNS, slotted, type Slotted } from "./plan";

const ORDER = "order:";
const MOST_COLUMNS = 40;

export interface PlannedTable {
  model: Model;
  settings: Params;
  rows: Params[];
  groups: Params[];
  metrics: { key: string; isOrder: boolean }[];
  /** By row, group and metric. */
  requests: Slotted[][][];
}

/** The values of one parameter, or of several that change together. */
function steps(model: Model, { key, values }: Varied): Params[] {
  const keys = key.replace(/[()\s]/g, "").split(",");
  if (keys.length === 1 || !values.includes("("))
    return variedValues(model, { key: keys[0], values }).map((value) =>
      tuple(
        model,
        keys,
        keys.map(() => value),
      ),
    );
  return listItems(values).map((item) => {
    const parts = listItems(item.trim().replace(/^\((.*)\)$/s, "$1"));
    if (parts.length === keys.length) return tuple(model, keys, parts);
    throw new InputError(`Each row of ${key} must have ${keys.length} values in brackets, but one is ${quote(item)}.`);
  });
}

function tuple(model: Model, keys: string[], values: unknown[]): Params {
  const { settings, problems } = readSettings(model, Object.fromEntries(keys.map((key, i) => [key, values[i]])), {});
  if (problems.length > 0) throw new InputError(problems[0].message);
  return settings;
}

function readMetrics(model: Model, names: string[]): PlannedTable["metrics"] {
  const known = Object.keys(sweepMetrics(model));
  if (names.length === 0) throw new InputError(`A table needs a metric. Choose from ${known.join(", ")}.`);
  return names.map((given, i) => {
    const name = given === "order" && i > 0 && !known.includes(given) ? ORDER + names[i - 1] : given;
    const isOrder = name.startsWith(ORDER);
    const key = isOrder ? name.slice(ORDER.length) : name;
    if (known.includes(key)) return { key, isOrder };
    throw new InputError(
      `${model.id} has no metric ${quote(key)}.${suggestion(key, known)} Choose from ${known.join(", ")}; ${ORDER}<metric> is an observed order.`,
    );
  });
}

/** Throws an `InputError` if the plan is faulty. */
export function planTable(model: Model, settings: Params, plan: TablePlan, memoryLimit: number): PlannedTable {
  const metrics = readMetrics(model, plan.metrics);
  if (plan.rows.length === 0) throw new InputError("A table needs a parameter for its rows.");
  const axes = plan.rows.map((varied) => steps(model, varied));
  const groups = plan.columns ? steps(model, plan.columns) : [{}];
  const keys = [...axes, groups].flatMap(([first]) => Object.keys(first));
  const twice = keys.find((key, i) => keys.indexOf(key) < i);
  if (twice) throw new InputError(`${quote(twice)} is varied twice. Give all of its values in one list.`);
  const runs = axes.reduce((product, axis) => product * axis.length, groups.length);
  if (runs > MOST_RUNS) throw new InputError(`This table has ${runs} runs, and the limit is ${MOST_RUNS}.`);
  if (groups.length * metrics.length > MOST_COLUMNS)
    throw new InputError(
      `This table has ${groups.length * metrics.length} columns of results, and the limit is ${MOST_COLUMNS}.`,
    );
  const rows = axes.reduce((all, axis) => all.flatMap((row) => axis.map((step) => ({ ...row, ...step }))));
  const requests = rows.map((row) =>
    groups.map((group) =>
      metrics.map(({ key }) =>
        slotted(model, requestFor(model, { ...settings, ...row, ...group }, taskOf(key), memoryLimit), {
          ...row,
          ...group,
        }),
      ),
    ),
  );
  return { model, settings, rows, groups, metrics, requests };
}

/** The logarithm of the refinement from one row to the next, if all that changed was refined in one direction. */
function refinement(model: Model, before: Params, after: Params): number {
  const ratios = Object.keys(after)
    .filter((key) => after[key] !== before[key])
    .map((key) => {
      const parameter = model.parameters[key];
      const ratio = Math.log(Number(after[key]) / Number(before[key]));
      // A count grows under refinement, and a step shrinks.
      return isNumeric(parameter) && (parameter.valid.integer || parameter.valid.odd) ? ratio : -ratio;
    });
  return ratios.every((ratio) => ratio * ratios[0] > 0) ? ratios[0] : NaN;
}

const flawOf = (point: Point | undefined) => point?.failure ?? point?.doubt;

export function composeTable(
  { model, settings, rows, groups, metrics, requests }: PlannedTable,
  outcomes: Outcomes,
): PrintTable {
  const points = requests.map((row) => row.map((group) => group.map((request) => pointFrom(outcomes(request)))));
  const keys = Object.keys(rows[0]);
  const entry = (i: number, j: number, k: number): Entry => {
    const { key, isOrder } = metrics[k];
    const point = points[i][j][k];
    if (!point) return "";
    const value = point.metrics[key] ?? NaN;
    if (!isOrder) return { value, digits: model.metrics[key]?.digits ?? 3, dagger: !!flawOf(point) };
    const above = points[i - 1]?.[j][k];
    const order = above ? Math.log(above.metrics[key] / value) / refinement(model, rows[i - 1], rows[i]) : NaN;
    return { value: order, decimals: 2, dagger: Number.isFinite(order) && !!(flawOf(point) ?? flawOf(above)) };
  };
  const flaws = points.flatMap((row, i) =>
    row.flatMap((group, j) =>
      group.flatMap((point) =>
        flawOf(point) ? `${valuesName(model, { ...rows[i], ...groups[j] })}: ${flawOf(point)}` : [],
      ),
    ),
  );
  const fixed = Object.entries(reportedParams(settings)).filter(([key]) => !(key in rows[0] || key in groups[0]));
  const labels = metrics.map(({ key, isOrder }) => (isOrder ? "Order" : sweepMetrics(model)[key]));
  return {
    header: [...keys.map((key) => symbolOf(model, key)), ...groups.flatMap(() => labels)],
    groups:
      Object.keys(groups[0]).length > 0
        ? groups.map((group) => ({ title: valuesName(model, group), span: metrics.length }))
        : undefined,
    rows: rows.map((row, i) => [
      ...keys.map((key): Entry => {
        const value = row[key];
        return typeof value === "number" ? value : valueSymbol(model, key, value);
      }),
      ...groups.flatMap((_, j) => metrics.map((_, k) => entry(i, j, k))),
    ]),
    notes: flaws.length > 0 ? ["† The run did not truly converge, or could not be made."] : [],
    comments: [`${model.id} ${JSON.stringify(Object.fromEntries(fixed))}`],
    warnings: [...new Set(flaws)],
  };
}
