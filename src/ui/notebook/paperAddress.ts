// Keeps a paper's page and its address in step, in both directions.
import type { Model } from "../../model/model";
import { LONGEST_ADDRESS, paperAddress, readQuery, type Composed } from "../../notebook/address";
import {
  newId,
  PAPER_EXPERIMENT,
  type Cell,
  type ExperimentCell,
  type Notebook,
  type SweepCell,
} from "../../notebook/document";
import type { NotebookStore } from "../../notebook/store";
import { useRoute } from "../route";

/**
 * A change of address keeps the browser busy for a while, so it gives a quick solve a head start. During a drag it
 * waits longer, since Safari refuses more than a hundred changes in ten seconds.
 */
const ADDRESS_MILLISECONDS = { still: 30, dragging: 250, refused: 1000 };

const isSweep = (cell: Cell): cell is SweepCell => cell.kind === "sweep";

const isComposed = (cell: Cell): cell is Composed => cell.kind === "figure" || cell.kind === "table";

/** An address keeps no other cell's id, so a panel that follows a sweep or an opened run takes its values along. */
function selfContained(cell: Composed, cells: Cell[]): Composed {
  if (cell.kind === "table") return cell;
  const panels = cell.panels.map((panel) => {
    const source = cells.slice(1).find(({ id }) => id === panel?.cell);
    if (source?.kind !== "sweep" && source?.kind !== "experiment") return panel;
    const own = Object.entries(source.settings).filter(([key, value]) => value !== cell.settings[key]);
    const { metric, x, by, heatMap, logX, logY } = source as SweepCell;
    const sweep = isSweep(source) ? { metric, x, by, heatMap, logX, logY } : undefined;
    return { ...panel, cell: undefined, sweep, settings: { ...Object.fromEntries(own), ...panel.settings } };
  });
  return { ...cell, panels };
}

function addressOf(model: Model, { cells }: Notebook): string {
  const composed = cells.filter(isComposed).map((cell) => selfContained(cell, cells));
  return paperAddress(model, cells[0] as ExperimentCell, cells.filter(isSweep), composed);
}

/** A paper's cells, with the experiment, sweeps, figures and tables that a query names. */
export function cellsAt(model: Model, query: string, [first, ...rest]: Cell[]): Cell[] {
  const { experiment, sweeps, composed } = readQuery(model, query);
  const oldIds = rest.filter(isSweep).map(({ id }) => id);
  const spareIds = sweeps
    .map((_, i) => `${PAPER_EXPERIMENT}-sweep${i ? `-${i}` : ""}`)
    .filter((id) => !oldIds.includes(id));
  const ids = [...oldIds, ...spareIds];
  const others = rest.filter((cell) => !isSweep(cell) && !isComposed(cell));
  const taken = new Set([first.id, ...ids, ...others.map(({ id }) => id)]);
  const freeId = (id: unknown) => {
    const free = typeof id === "string" && /^[\w-]{1,64}$/.test(id) && !taken.has(id) ? id : newId();
    taken.add(free);
    return free;
  };
  return [
    { ...(first as ExperimentCell), pinned: undefined, ...experiment },
    ...composed.map((cell) => ({ ...cell, id: freeId(cell.id) })),
    ...sweeps.map((sweep, i) => ({ ...sweep, id: ids[i] })),
    ...others,
  ];
}

/**
 * Writes one history entry for each step, and follows Back and Forward. Returns how to stop.
 * @param onEdit Is told whether the address could hold the edit.
 */
export function followControls(store: NotebookStore, model: Model, onEdit: (fits: boolean) => void): () => void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let written = store.getState();
  const write = () => {
    const state = store.getState();
    const address = addressOf(model, state.notebook);
    const fits = address.length <= LONGEST_ADDRESS;
    timer = undefined;
    try {
      if (fits && address !== location.hash)
        history[state.step === written.step ? "replaceState" : "pushState"](null, "", address);
      written = state;
    } catch {
      timer = setTimeout(write, ADDRESS_MILLISECONDS.refused);
    }
    onEdit(fits);
  };
  const stopWriting = store.subscribe(({ notebook: { cells }, dragging }, { notebook: { cells: before } }) => {
    const addressed = (all: Cell[]) => [all[0], ...all.filter(isSweep), ...all.filter(isComposed), undefined];
    const earlier = addressed(before);
    if (addressed(cells).some((cell, i) => cell !== earlier[i]))
      timer ??= setTimeout(write, ADDRESS_MILLISECONDS[dragging ? "dragging" : "still"]);
  });
  const stopReading = useRoute.subscribe(({ route }) => {
    const { notebook, edit } = store.getState();
    if (route.path[1] === model.id) edit({ cells: cellsAt(model, route.query, notebook.cells) });
    clearTimeout(timer);
    timer = undefined;
    written = store.getState();
  });
  return () => {
    clearTimeout(timer);
    stopWriting();
    stopReading();
  };
}
