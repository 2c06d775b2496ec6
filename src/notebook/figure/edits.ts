// What Compare, the strip of a paper's figures and "Edit for print" do to a notebook. Each only adds a cell.
import equal from "fast-deep-equal";
import type { View } from "../../figures/view";
import type { Chart } from "../../model/chart";
import type { AxisChoice, Panel, PaperFigure } from "../../model/composition";
import type { Model } from "../../model/model";
import { isNumeric, type Params } from "../../model/parameter";
import { defaultsOf, resolveAuto } from "../../model/validation";
import { modelOf } from "../../models/registry";
import {
  MOST_CELLS,
  PAPER_EXPERIMENT,
  figuresOf,
  newId,
  type ExperimentCell,
  type FigureCell,
  type SweepCell,
  type TableCell,
} from "../document";
import { quantityKey } from "../figureContent";
import { layersKey } from "../layers";
import { chartView } from "../requests";
import type { NotebookStore } from "../store";
import { paperFigureCell } from "./paper";
import { viewsOf } from "./plan";

/** A panel that follows a cell, and starts as its figure looks on the page. */
export function panelOf(source: ExperimentCell | SweepCell, key?: string): Panel {
  if (source.kind === "sweep") return { cell: source.id };
  const model = modelOf(source);
  const figure = key ?? figuresOf(model, source)[0] ?? Object.keys(model.figures)[0];
  const slot = model.figures[figure];
  const { views } = source;
  const asked =
    slot.source === "chart" ? chartView(slot, resolveAuto(model, source.settings), views[figure]) : views[figure];
  const known = viewsOf(model, figure);
  const view = !known || Object.hasOwn(known, asked ?? "") ? asked : undefined;
  const isOverlaid = slot.source === "history" || (slot.source === "spectrum" && !!view && view !== "values");
  const panel = {
    cell: source.id,
    figure,
    view,
    quantity: views[quantityKey(figure)],
    layers: views[layersKey(figure)],
  };
  return { ...panel, ...(isOverlaid && { overlay: source.overlay }) };
}

/** A reader's zoom as a panel's limits. */
export function zoomLimits(chart: Chart, zoom: View): Pick<Panel, "x" | "y"> {
  const [x, y] = (["x", "y"] as const).map((name): AxisChoice => {
    const [low, high] = zoom[name].map((end) => (chart[name].log ? 10 ** end : end));
    const digits = Math.min(
      17,
      4 + Math.ceil(Math.log10(Math.max(Math.abs(low), Math.abs(high)) / (chart[name].log ? high : high - low) + 1)),
    );
    return { min: Number(low.toPrecision(digits)), max: Number(high.toPrecision(digits)) };
  });
  return { x, y };
}

export const figureOf = ({ model }: { model: string }, panel: Panel): FigureCell => ({
  id: newId(),
  kind: "figure",
  model,
  settings: defaultsOf(modelOf({ model })),
  panels: [panel],
});

/** The model's first two metrics on three meshes. */
export function firstTable(model: Model, settings: Params): TableCell {
  const isCount = (key: string) => isNumeric(model.parameters[key]) && model.parameters[key].valid.integer;
  const key = ["nt", "nx"].find((name) => name in model.parameters && isCount(name));
  const size = Number(key && resolveAuto(model, settings)[key]);
  const parameter = model.parameters[key ?? "method"];
  const odd = Number(isNumeric(parameter) && !!parameter.valid.odd);
  const values = [1, 2, 4].map((factor) => factor * (size - odd) + odd).join();
  const rows = [key && size ? { key, values } : { key: "method", values: String(settings.method) }];
  return {
    id: newId(),
    kind: "table",
    model: model.id,
    settings,
    rows,
    metrics: Object.keys(model.metrics).slice(0, 2),
  };
}

const PAPER_FIGURE = "paper-figure-";

/** Returns the id of the cell. A paper's figure that was opened before gives way, unless it was edited. */
export function openPaperFigure(
  store: NotebookStore,
  model: Model,
  all: PaperFigure[],
  figure: PaperFigure,
  quick: boolean,
): string {
  const { notebook, edit } = store.getState();
  const plain = (cell: object): unknown => JSON.parse(JSON.stringify({ ...cell, id: undefined }));
  const wanted = paperFigureCell(model, figure, quick);
  const open = notebook.cells.find((cell) => cell.kind === "figure" && equal(plain(cell), plain(wanted)));
  if (open) return open.id;
  const declared = all.flatMap((other) => [false, true].map((small) => plain(paperFigureCell(model, other, small))));
  const cells = notebook.cells.filter(
    (cell) => !cell.id.startsWith(PAPER_FIGURE) || !declared.some((other) => equal(other, plain(cell))),
  );
  const id = PAPER_FIGURE + newId().slice(0, 6);
  const place = cells.findIndex((cell) => cell.id === PAPER_EXPERIMENT) + 1;
  if (cells.length < MOST_CELLS) edit({ cells: cells.toSpliced(place, 0, { id, ...wanted }) });
  return id;
}
