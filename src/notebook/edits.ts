// What the screen's links, presets and clicks do to a notebook. None of them takes away a file or a cell that the
// user has touched, or changes another paper's experiment. Each is one step of Undo.
import equal from "fast-deep-equal";
import { strToU8 } from "fflate";
import { crc32 } from "../formats/crc32";
import { identityOf } from "../formats/dataset";
import type { Model, Preset } from "../model/model";
import { isData, type Params } from "../model/parameter";
import { InputError, resolveAuto } from "../model/validation";
import { MODELS, findModel } from "../models/registry";
import { readQuery } from "./address";
import {
  MOST_CELLS,
  defaultExperiment,
  experimentNear,
  isFollowed,
  newId,
  presetExperiment,
  type Cell,
  type Experiment,
  type ExperimentCell,
  type Notebook,
  type SweepCell,
  type TextCell,
} from "./document";
import { loadedKeys, lostInput, withOwnData } from "./made";
import type { NotebookStore } from "./store";

/** Leaves room for a suffix within an id's 64 characters. */
const childId = (parent: string, role: string) => `${parent.slice(-44)}-${role}`;

function withCellAfter(cells: Cell[], after: string, cell: Cell): Cell[] {
  return cells.length < MOST_CELLS ? cells.toSpliced(cells.findIndex(({ id }) => id === after) + 1, 0, cell) : cells;
}

/** Without the fields that are undefined, as saving leaves it. */
const asSaved = (cell: Cell): unknown => JSON.parse(JSON.stringify(cell));

function presetSweep(model: Model, preset: Preset, id: string): SweepCell | undefined {
  const { settings } = presetExperiment(model, preset);
  return preset.sweep && { id, kind: "sweep", model: model.id, settings, ...preset.sweep };
}

/** Returns the id of the preset's sweep, if it has one. An earlier preset's sweep gives way unless it was edited. */
export function choosePreset(store: NotebookStore, cell: ExperimentCell, preset: Preset): string | undefined {
  const model = findModel(cell.model);
  const chosen = presetExperiment(model, preset);
  const settings = withOwnData(model, cell.settings, chosen.settings);
  const usualId = childId(cell.id, "sweep");
  const isUntouched = (other: Cell) =>
    other.id.startsWith(usualId) &&
    model.presets.some((earlier) => {
      const sweep = presetSweep(model, earlier, other.id);
      return sweep && equal(asSaved(sweep), asSaved(other));
    });
  const { notebook, edit } = store.getState();
  const cells = notebook.cells
    .filter((other) => !isUntouched(other) || isFollowed(notebook.cells, other.id))
    .map((other) => (other.id === cell.id ? { ...cell, ...chosen, settings } : other));
  const sweep = presetSweep(model, preset, cells.some(({ id }) => id === usualId) ? `${usualId}-${newId()}` : usualId);
  edit({ cells: sweep ? withCellAfter(cells, cell.id, sweep) : cells });
  return sweep?.id;
}

/** Whether the pinned run is all that still holds one of the user's files. */
const pinsOwnFile = (model: Model, { settings, pinned = {} }: Experiment) =>
  loadedKeys(model, pinned).some((key) => pinned[key] !== settings[key]);

export function resetExperiment(model: Model, experiment: Experiment): Experiment {
  const defaults = defaultExperiment(model);
  const settings = withOwnData(model, experiment.settings, defaults.settings);
  return { ...defaults, settings, pinned: pinsOwnFile(model, experiment) ? experiment.pinned : undefined };
}

/** An opened run's id holds a checksum of its content, so an edit shows, even after a reload. */
function runId(parent: string, { model, settings, overlay, views, pinned, controls, figures }: Experiment): string {
  const values = Object.keys(settings)
    .sort()
    .map((key) => identityOf(settings[key]));
  const content = JSON.stringify([model, values, overlay, views, pinned, controls, figures]);
  return childId(parent, `run-${crc32(strToU8(content)).toString(16).padStart(8, "0")}`);
}

/**
 * Opens a sweep's point or a table's entry below it, and returns the cell's id. The run that was opened before gives
 * way unless it was edited.
 */
export function openRun(store: NotebookStore, parent: string, model: string, settings: Params): string {
  const experiment = { model, settings, overlay: [], views: {} };
  const run: ExperimentCell = { id: runId(parent, experiment), kind: "experiment", ...experiment };
  const { notebook, edit } = store.getState();
  const isUntouched = (cell: Cell) => cell.kind === "experiment" && cell.id.startsWith(runId(parent, cell));
  const open = notebook.cells.find((cell) => cell.id.startsWith(run.id) && isUntouched(cell));
  if (open) return open.id;
  const cells = notebook.cells.filter(
    (cell) => !isUntouched(cell) || lostInput(cell, run) || isFollowed(notebook.cells, cell.id),
  );
  if (cells.some(({ id }) => id === run.id)) run.id += `-${newId().slice(0, 6)}`;
  edit({ cells: withCellAfter(cells, parent, run) });
  return run.id;
}

/** A printed number is not about the user's data, so an experiment that holds some is left alone. */
export function openTableEntry(store: NotebookStore, table: string, model: Model, settings: Params): string {
  const { notebook, updateCell } = store.getState();
  const cell = experimentNear(notebook, table, model.id);
  if (!cell || loadedKeys(model, cell.settings).length > 0) return openRun(store, table, model.id, settings);
  updateCell<ExperimentCell>(cell.id, { settings, overlay: [] });
  return cell.id;
}

/** The paper that a text's links are about. A text that names none is about the nearest one that understands them. */
function subjectOf({ cells }: Notebook, text: TextCell, query: string): Model {
  // Format 1 began without the field, but a lesson was always copied with its paper's panels.
  const panel = cells.find((cell) => text.id === "lesson" && (cell.id === "tables" || cell.id === "parallel"));
  const named = text.model ?? (panel && "model" in panel ? panel.model : undefined);
  const paper = MODELS.find(({ id }) => id === named);
  if (paper) return paper;
  const place = cells.findIndex(({ id }) => id === text.id);
  const nearestFirst = [...cells.slice(0, place).reverse(), ...cells.slice(place)];
  const ids = new Set(nearestFirst.flatMap((cell) => (cell.kind === "experiment" ? cell.model : [])));
  const models = [...ids].map((id) => findModel(id));
  if (models.length === 0) throw new InputError("This link sets an experiment’s controls. Add an experiment first.");
  const understands = (links: string[]) => (model: Model) =>
    links.every((link) => readQuery(model, link).problems.length === 0);
  const links = [...text.markdown.matchAll(/]\(\?([^()\s]*)\)/g)].map(([, link]) => link);
  const model = models.find(understands([query, ...links])) ?? models.find(understands([query]));
  if (model) return model;
  const { experiment, problems } = readQuery(models[0], query);
  if (equal(experiment.settings, defaultExperiment(models[0]).settings)) throw new InputError(problems[0]);
  return models[0];
}

/** The experiment as a text's link would leave it: a new one, if the notebook has none of that paper. */
export function linkedExperiment(notebook: Notebook, text: TextCell, query: string): ExperimentCell {
  const model = subjectOf(notebook, text, query);
  const { settings, overlay, views, pinned } = readQuery(model, query).experiment;
  const cell = experimentNear(notebook, text.id, model.id);
  const base: ExperimentCell = cell ?? { id: newId(), kind: "experiment", ...defaultExperiment(model) };
  return {
    ...base,
    settings: withOwnData(model, base.settings, settings),
    overlay,
    views,
    ...(pinned && !pinsOwnFile(model, base) && { pinned }),
  };
}

/** Returns the id of the experiment that was set. Throws an `InputError` if the link fits none. */
export function followLink(store: NotebookStore, text: TextCell, query: string): string {
  const { notebook, updateCell, insertCell } = store.getState();
  const cell = linkedExperiment(notebook, text, query);
  if (notebook.cells.some(({ id }) => id === cell.id)) updateCell(cell.id, cell);
  else insertCell(cell, text.id);
  return cell.id;
}

/** Ends the trial of a link's experiment. Only a cell in which something was typed or loaded joins the notebook. */
export function keepInputs(trial: NotebookStore, store: NotebookStore, after: string | undefined): void {
  const [start] = trial.getInitialState().notebook.cells;
  for (const cell of trial.getState().notebook.cells) {
    if (lostInput(cell, start)) store.getState().insertCell({ ...cell, id: newId() }, after);
  }
}

/** The settings that a file brings. Throws an `InputError` where it would replace one and not fit the others. */
export function fileSettings(model: Model, settings: Params, key: string, value: string): Params {
  const parameter = model.parameters[key];
  const change = { [key]: value, ...(isData(parameter) && parameter.file.implies) };
  const trial = { ...settings, ...change };
  while (settings[key]) {
    const conflict = model.conflict?.(resolveAuto(model, trial));
    if (conflict?.key === key) throw new InputError(conflict.message);
    // A model reports one conflict at a time, and another must not hide this file's.
    if (!conflict || trial[conflict.key] === model.parameters[conflict.key].default) break;
    trial[conflict.key] = model.parameters[conflict.key].default;
  }
  return change;
}
