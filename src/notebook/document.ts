import type { Model, Preset } from "../models/core/model";
import type { Params } from "../models/core/parameter";
import { defaultsOf, resolveAuto } from "../models/core/validation";

/** A model with its controls set. */
export interface Experiment {
  model: string;
  /** A value or `auto` for every parameter. */
  settings: Params;
  /** The methods drawn beside the selected one. */
  overlay: string[];
  /** The view that is open in each figure, where the reader has chosen one. */
  views: Record<string, string>;
}

export interface TextCell {
  id: string;
  kind: "text";
  markdown: string;
}

export interface ExperimentCell extends Experiment {
  id: string;
  kind: "experiment";
}

/** A paper's published tables, or its timing panel. Both act on the nearest experiment with the same model. */
export interface PanelCell {
  id: string;
  kind: "tables" | "parallel";
  model: string;
}

export type Cell = TextCell | ExperimentCell | PanelCell;

export interface Notebook {
  title: string;
  cells: Cell[];
}

export function defaultExperiment(model: Model): Experiment {
  return { model: model.id, settings: defaultsOf(model), overlay: [...model.overlay], views: {} };
}

export function presetExperiment(model: Model, { params, overlay = model.overlay, views = {} }: Preset): Experiment {
  return { model: model.id, settings: { ...defaultsOf(model), ...(params as Params) }, overlay: [...overlay], views };
}

/** The selected method, then those drawn beside it. */
export function methodsOf({ settings, overlay }: Experiment): string[] {
  return [...new Set([String(settings.method), ...overlay])];
}

/** The keys of the figures that an experiment shows. */
export function figuresOf(model: Model, { settings }: Experiment): string[] {
  const params = resolveAuto(model, settings);
  return Object.keys(model.figures).filter((key) => model.figures[key].when?.(params) ?? true);
}

export const PAPER_EXPERIMENT = "experiment";

/** A paper's page: a notebook like any other. */
export function paperNotebook(model: Model, lesson: string, experiment: Experiment): Notebook {
  return {
    title: model.title,
    cells: [
      { id: PAPER_EXPERIMENT, kind: "experiment", ...experiment },
      { id: "lesson", kind: "text", markdown: lesson },
      { id: "tables", kind: "tables", model: model.id },
      { id: "parallel", kind: "parallel", model: model.id },
    ],
  };
}

/** The experiment that a cell's links act on: the nearest one above it, or else the first below. */
export function experimentNear({ cells }: Notebook, id: string, model?: string): ExperimentCell | undefined {
  const place = cells.findIndex((cell) => cell.id === id);
  const fits = (cell: Cell): cell is ExperimentCell =>
    cell.kind === "experiment" && (model ?? cell.model) === cell.model;
  return cells.slice(0, place).findLast(fits) ?? cells.find(fits);
}
