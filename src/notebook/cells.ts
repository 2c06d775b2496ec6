// What the editor's buttons do to a notebook's cells.
import type { Model } from "../model/model";
import { isNumeric, type Params } from "../model/parameter";
import { defaultsOf } from "../model/validation";
import { MODELS, findModel } from "../models/registry";
import { defaultExperiment, experimentNear, newId, type Cell, type ExperimentCell, type SweepCell } from "./document";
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

/** After the selected cell, or at the end. A new experiment or sweep starts from the nearest experiment above it. */
export function addCell(store: NotebookStore, kind: "text" | "experiment" | "sweep", selected?: string): Cell {
  const { notebook, insertCell } = store.getState();
  const after = notebook.cells.find((cell) => cell.id === selected) ?? notebook.cells.at(-1);
  const near = after?.kind === "experiment" ? after : experimentNear(notebook, after?.id ?? "");
  const model = near ? findModel(near.model) : MODELS[0];
  const experiment = { ...defaultExperiment(model), ...(near && { settings: near.settings }) };
  const cell: Cell =
    kind === "sweep"
      ? firstSweep(model, experiment.settings)
      : kind === "text"
        ? { id: newId(), kind, markdown: "" }
        : { id: newId(), kind, ...experiment };
  insertCell(cell, after?.id);
  return cell;
}

/** Returns the id of the copy. */
export function duplicateCell(store: NotebookStore, cell: Cell): string {
  const id = newId();
  store.getState().insertCell({ ...cell, id }, cell.id);
  return id;
}

export function switchPaper(store: NotebookStore, { id, kind }: ExperimentCell | SweepCell, model: Model): void {
  const { updateCell } = store.getState();
  if (kind === "sweep") return updateCell<SweepCell>(id, { ...firstSweep(model, defaultsOf(model)), id });
  const unset = { pinned: undefined, controls: undefined, figures: undefined };
  updateCell<ExperimentCell>(id, { ...defaultExperiment(model), ...unset });
}
