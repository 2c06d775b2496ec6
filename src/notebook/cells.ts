// What the editor's buttons do to a notebook's cells.
import type { Model } from "../model/model";
import { isNumeric, type Params } from "../model/parameter";
import { defaultsOf } from "../model/validation";
import { MODELS, findModel } from "../models/registry";
import {
  defaultExperiment,
  experimentNear,
  newId,
  type Cell,
  type ExperimentCell,
  type SweepCell,
  type TableCell,
} from "./document";
import { figureOf, firstTable, panelOf } from "./figure/edits";
import type { NotebookStore } from "./store";
import { usualValues } from "./sweep";

/** The model's first metric against its first slider. */
function firstSweep(model: Model, settings: Params): SweepCell {
  const [key] = Object.entries(model.parameters).filter(([, parameter]) => isNumeric(parameter))[0];
  const { log, ...x } = usualValues(model, key, settings, 9);
  return {
    id: newId(),
    kind: "sweep",
    model: model.id,
    settings,
    metric: Object.keys(model.metrics)[0],
    x,
    by: undefined,
    logX: log,
  };
}

export type NewKind = "text" | "experiment" | "sweep" | "figure" | "table";

/** After the selected cell, or at the end. It starts from the nearest experiment above it. */
export function addCell(store: NotebookStore, kind: NewKind, selected?: string): Cell {
  const { notebook, insertCell } = store.getState();
  const after = notebook.cells.find((cell) => cell.id === selected) ?? notebook.cells.at(-1);
  const near = after?.kind === "experiment" ? after : experimentNear(notebook, after?.id ?? "");
  const model = near ? findModel(near.model) : MODELS[0];
  const experiment = { ...defaultExperiment(model), ...(near && { settings: near.settings }) };
  const source = after?.kind === "sweep" ? after : near;
  const makers: Record<NewKind, () => Cell> = {
    text: () => ({ id: newId(), kind: "text", markdown: "" }),
    experiment: () => ({ id: newId(), kind: "experiment", ...experiment }),
    sweep: () => firstSweep(model, experiment.settings),
    table: () => firstTable(model, experiment.settings),
    figure: () => figureOf(source ?? experiment, source ? panelOf(source) : { figure: Object.keys(model.figures)[0] }),
  };
  const cell = makers[kind]();
  insertCell(cell, after?.id);
  return cell;
}

/** Returns the id of the copy. */
export function duplicateCell(store: NotebookStore, cell: Cell): string {
  const id = newId();
  store.getState().insertCell({ ...cell, id }, cell.id);
  return id;
}

export function switchPaper(
  store: NotebookStore,
  { id, kind }: ExperimentCell | SweepCell | TableCell,
  model: Model,
): void {
  const { updateCell } = store.getState();
  if (kind === "table")
    return updateCell<TableCell>(id, { ...firstTable(model, defaultsOf(model)), id, columns: undefined });
  if (kind === "sweep") return updateCell<SweepCell>(id, { ...firstSweep(model, defaultsOf(model)), id });
  const unset = { pinned: undefined, controls: undefined, figures: undefined };
  updateCell<ExperimentCell>(id, { ...defaultExperiment(model), ...unset });
}
