import type { Composition, TablePlan } from "../model/composition";
import type { Model, Preset, SweepPlan } from "../model/model";
import type { Params } from "../model/parameter";
import { defaultsOf, resolveAuto } from "../model/validation";

/** A model with its controls set. `docs/notebook-format.md` describes how all of this is stored. */
export interface Experiment {
  model: string;
  /** A value or `auto` for every parameter. */
  settings: Params;
  /** The methods drawn beside the selected one. */
  overlay: string[];
  /** The view that is open in each figure, where the reader has chosen one. */
  views: Record<string, string>;
  /** The settings of an earlier run that is drawn faintly behind this one. */
  pinned?: Params;
  /** The controls and the figures that the author chose to show, where those are not the usual ones. */
  controls?: string[];
  figures?: string[];
  hidesResults?: boolean;
}

export interface TextCell {
  id: string;
  kind: "text";
  markdown: string;
  /** Pasted pictures as `data:` addresses, by the name that `![…](picture:name)` gives. */
  pictures?: Record<string, string>;
  /** The paper whose experiment its links set. */
  model?: string;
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

export interface SweepCell extends SweepPlan {
  id: string;
  kind: "sweep";
  model: string;
  /** The parameters that do not vary. */
  settings: Params;
}

/** Panels from its own settings, or from other cells. */
export interface FigureCell extends Composition {
  id: string;
  kind: "figure";
  model: string;
  settings: Params;
  title?: string;
  note?: string;
}

export interface TableCell extends TablePlan {
  id: string;
  kind: "table";
  model: string;
  /** The parameters that do not vary. */
  settings: Params;
}

/** A cell that this version cannot use. It is saved again exactly as it was read. */
export interface UnreadableCell {
  id: string;
  kind: "unreadable";
  problem: string;
  original: unknown;
}

export type Cell = TextCell | ExperimentCell | SweepCell | FigureCell | TableCell | PanelCell | UnreadableCell;

/** Whether a figure has a panel that follows this cell. */
export const isFollowed = (cells: Cell[], id: string): boolean =>
  cells.some((cell) => cell.kind === "figure" && cell.panels.some((panel) => panel?.cell === id));

/** A figure, after the cells that its panels follow: all that it takes to draw it again. */
export const withSources = (figure: FigureCell, cells: Cell[]): Cell[] => [
  ...cells.filter(({ id }) => isFollowed([figure], id)),
  figure,
];

export const MOST_CELLS = 1000;

/** Unique enough for cells and notebooks, and available on hosts without HTTPS too. */
export const newId = (): string =>
  Array.from(crypto.getRandomValues(new Uint8Array(6)), (byte) => byte.toString(16).padStart(2, "0")).join("");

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
export function methodsOf(model: Model, { settings, overlay }: Experiment): string[] {
  return [...new Set([String(resolveAuto(model, settings).method), ...overlay])];
}

export const isUsualControl = (model: Model, key: string): boolean => key === "method" || !!model.parameters[key].main;

/** The keys of the figures that an experiment shows. */
export function figuresOf(model: Model, { settings, figures, views }: Experiment): string[] {
  const params = resolveAuto(model, settings);
  const usual = Object.keys(model.figures).filter(
    (key) => !(model.figures[key].onRequest || model.figures[key].panelOnly) || views[key],
  );
  const rank = (key: string) => Number(!model.figures[key].leads?.(params));
  return (figures ?? usual.sort((a, b) => rank(a) - rank(b))).filter(
    (key) => model.figures[key].when?.(params) ?? true,
  );
}

export const PAPER_EXPERIMENT = "experiment";

/** A paper's page: a notebook like any other. */
export function paperNotebook(model: Model, lesson: string, experiment: Experiment): Notebook {
  return {
    title: model.title,
    cells: [
      { id: PAPER_EXPERIMENT, kind: "experiment", ...experiment },
      { id: "lesson", kind: "text", markdown: lesson, model: model.id },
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
