// From a figure cell to its panels, and the runs that each of them needs.
import { MOST_PANELS } from "../../figures/composition/sheet";
import { FIELD_VIEWS } from "../../figures/field";
import { HISTORY_VIEWS } from "../../figures/history";
import { SPECTRUM_VIEWS } from "../../figures/spectrum";
import { typedLabel } from "../../formats/texSymbols";
import type { Layer, Panel } from "../../model/composition";
import type { Model, SweepPlan } from "../../model/model";
import type { Params } from "../../model/parameter";
import { InputError, quote, readSettings, relevantParams, suggestion } from "../../model/validation";
import { modelOf } from "../../models/registry";
import { methodOptions } from "../address";
import type { Cell, ExperimentCell, FigureCell, SweepCell } from "../document";
import { quantityKey } from "../figureContent";
import { layersKey } from "../layers";
import { experimentRequests, requestFor, type Request } from "../requests";
import { gridOf, sweepGrid, taskOf, variedValues, type Grid } from "../sweep";
import { valuesName } from "./names";

const MOST_CURVES = 24;
export const MOST_RUNS = 2000;

/** A request, and the slot that it keeps while a slider moves. */
export type Slotted = Request & { slot: string };

/** One chart, of which a panel has one or several. */
export interface PlannedCurve {
  name?: string;
  colour?: number;
  layer: Layer;
  views: Record<string, string>;
  sweep?: { plan: SweepPlan; grid: Grid };
  requests: Slotted[];
}

export interface PlannedPanel {
  /** The place in the cell's list of the panel that it repeats. */
  index: number;
  panel: Panel;
  model: Model;
  title?: string;
  curves: PlannedCurve[];
  /** Why it cannot be drawn. */
  problem?: string;
}

export interface FigurePlan {
  panels: PlannedPanel[];
  /** Those of a grid, where the figure is one. */
  columns?: number;
}

/** @param set The values that do not come from a slider. */
export function slotted(model: Model, request: Request, set: Params, owner = ""): Slotted {
  const { task, params, view, fields, pinned } = request.job;
  const read = relevantParams(model, params, task);
  const fixed = Object.keys(set).flatMap((key) => (key in read ? [key, set[key] === "auto" ? "auto" : read[key]] : []));
  return { ...request, slot: JSON.stringify([owner, model.id, task, view, fields, pinned, params.method, fixed]) };
}

/** The cell whose settings a panel starts from. */
export function sourceOf(
  figure: FigureCell,
  { cell }: Panel,
  cells: Cell[],
): ExperimentCell | SweepCell | FigureCell | undefined {
  if (cell === undefined) return figure;
  const source = cells.find(({ id }) => id === cell);
  return source?.kind === "experiment" || source?.kind === "sweep" ? source : undefined;
}

/** Labels by key of a figure's views, where they are known before it is computed. */
export function viewsOf(model: Model, figure: string): Record<string, string> | undefined {
  const { source, views } = model.figures[figure];
  const spectrum = { ...SPECTRUM_VIEWS, plane: "Complex plane" };
  return {
    spectrum,
    history: HISTORY_VIEWS,
    solution: { ...FIELD_VIEWS, contours: "Contours" },
    chart: views ?? {},
    film: undefined,
    story: undefined,
  }[source];
}

function checkLayer(model: Model, { figure = "", view, overlay = [] }: Layer): void {
  const among = (what: string, given: string, allowed: string[]) => {
    if (allowed.includes(given)) return;
    const choice = allowed.length > 0 ? ` Choose from ${allowed.join(", ")}.` : "";
    throw new InputError(`${model.id} has no ${what} ${quote(given)}.${suggestion(given, allowed)}${choice}`);
  };
  among("figure", figure, Object.keys(model.figures));
  const views = viewsOf(model, figure);
  if (view && views) among(`${figure} view`, view, Object.keys(views));
  for (const method of overlay)
    among(
      "method",
      method,
      methodOptions(model).map((option) => option.value),
    );
}

function planCurve(model: Model, base: Params, layer: Layer, set: Params, memoryLimit: number, owner?: string) {
  const { settings, problems } = readSettings(model, set, base);
  if (problems.length > 0) throw new InputError(problems[0].message);
  if (layer.sweep) {
    const grid = sweepGrid(model, layer.sweep);
    if (grid.size > MOST_RUNS)
      throw new InputError(`This sweep has ${grid.size} runs, and the limit in a figure is ${MOST_RUNS}.`);
    const task = taskOf(layer.sweep.metric);
    const requests = Array.from({ length: grid.size }, (_, run) =>
      slotted(
        model,
        requestFor(model, { ...settings, ...grid.at(run) }, task, memoryLimit),
        { ...set, ...grid.at(run) },
        owner,
      ),
    );
    return { layer, views: {}, sweep: { plan: layer.sweep, grid }, requests };
  }
  checkLayer(model, layer);
  const { figure = "", overlay = [], quantity, layers } = layer;
  const { source } = model.figures[figure];
  // The page's first view of a spectrum leaves the other methods out, and `compare` is the same with them.
  const view = source === "spectrum" && ["values", "plane"].includes(layer.view ?? "values") ? "compare" : layer.view;
  const views = {
    ...(view && { [figure]: view }),
    ...(quantity && { [quantityKey(figure)]: quantity }),
    ...(layers && { [layersKey(figure)]: layers }),
  };
  const all = experimentRequests(model, { model: model.id, settings, overlay, views }, [figure], memoryLimit);
  const isNeeded = ({ job }: Request) =>
    source === "history" || (source === "solution" || source === "film" ? job.fields : job.task !== "solve");
  return {
    layer,
    views,
    requests: Object.values(all)
      .filter(isNeeded)
      .map((request) => slotted(model, request, set, owner)),
  };
}

function planCurves(model: Model, base: Params, panel: Panel, values: Params, memoryLimit: number): PlannedCurve[] {
  const more = (panel.also ?? []).map((layer) => ({
    ...panel,
    ...(layer.figure && { sweep: undefined }),
    compare: undefined,
    name: undefined,
    ...layer,
    settings: { ...panel.settings, ...layer.settings },
  }));
  const wanted = [panel, ...more].flatMap((layer: Layer) => {
    const { compare } = layer;
    const compared: Params[] = compare ? variedValues(model, compare).map((value) => ({ [compare.key]: value })) : [{}];
    return compared.map((value) => ({ layer, value }));
  });
  if (wanted.length > MOST_CURVES)
    throw new InputError(`This panel compares ${wanted.length} values, and the limit is ${MOST_CURVES}.`);
  return wanted.map(({ layer, value }) => {
    const isField =
      Object.hasOwn(model.figures, layer.figure ?? "") && model.figures[layer.figure ?? ""].source === "solution";
    const shown = isField && wanted.length > 1 ? { ...layer, view: layer.view ?? "profile" } : layer;
    const method = more.length === 0 ? methodOptions(model).findIndex((option) => option.value === value.method) : -1;
    return {
      ...planCurve(model, base, shown, { ...layer.settings, ...values, ...value }, memoryLimit, panel.cell),
      name: [typedLabel(layer.name ?? ""), valuesName(model, value)].filter(Boolean).join(", ") || undefined,
      colour: method < 0 ? undefined : method,
    };
  });
}

function problemOf(error: unknown): string {
  if (error instanceof InputError) return error.message;
  throw error;
}

/** A fault in one panel costs only that panel. Throws an `InputError` if the whole is past a limit. */
export function planFigure(figure: FigureCell, cells: Cell[], memoryLimit: number): FigurePlan {
  const plan: FigurePlan = { panels: [] };
  const slots = new Set<string>();
  for (const [index, given] of figure.panels.entries()) {
    const source = sourceOf(figure, given, cells);
    const model = modelOf(source ?? figure);
    const panel = source?.kind === "sweep" ? { ...given, sweep: source } : given;
    const blank = { index, panel, model, curves: [], title: panel.title && typedLabel(panel.title) };
    const { across = [], compare } = panel;
    let grid: Grid | undefined;
    try {
      if (!source) throw new InputError("The cell that this panel follows is no longer in the notebook.");
      if (across.length > 2) throw new InputError(`Panels can vary two parameters, but ${across.length} were given.`);
      if (across.some(({ key }) => key === compare?.key))
        throw new InputError(`${quote(compare?.key)} is varied twice.`);
      grid = across.length > 0 ? gridOf(model, across) : undefined;
    } catch (error) {
      plan.panels.push({ ...blank, problem: problemOf(error) });
      continue;
    }
    const count = plan.panels.length + (grid?.size ?? 1);
    if (count > MOST_PANELS) throw new InputError(`This figure has ${count} panels, and the limit is ${MOST_PANELS}.`);
    if (grid?.axes.length === 2) plan.columns ??= grid.axes[1].values.length;
    for (let k = 0; k < (grid?.size ?? 1); k++) {
      const values = grid?.at(k) ?? {};
      const title = [blank.title, valuesName(model, values)].filter(Boolean).join(", ");
      try {
        const curves = planCurves(model, source.settings, panel, values, memoryLimit);
        for (const { slot } of curves.flatMap((curve) => curve.requests)) slots.add(slot);
        plan.panels.push({ ...blank, title, curves });
      } catch (error) {
        plan.panels.push({ ...blank, title, problem: problemOf(error) });
      }
      if (slots.size > MOST_RUNS) throw new InputError(`This figure takes more than the limit of ${MOST_RUNS} runs.`);
    }
  }
  return plan;
}

export const requestsOf = ({ panels }: FigurePlan): Slotted[] =>
  panels.flatMap(({ curves }) => curves.flatMap((curve) => curve.requests));
