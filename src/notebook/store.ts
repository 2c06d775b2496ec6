import { createStore, type StoreApi } from "zustand/vanilla";
import type { Cell, Notebook } from "./document";

/** Key presses on one control that follow each other within this time are one step. */
const SAME_STEP_MILLISECONDS = 700;

export interface NotebookState {
  notebook: Notebook;
  /** Counts edits as a reader would: one drag is one step, however many values it passes through. */
  step: number;
  /** The cell whose slider is being held. */
  dragging: string | undefined;
  /** @param control Names the control, so that its edits can run together into one step. */
  updateCell<Kind extends Cell>(id: string, change: Partial<Kind>, control?: string): void;
  setDragging(id: string | undefined): void;
}

export type NotebookStore = StoreApi<NotebookState>;

export function createNotebookStore(notebook: Notebook): NotebookStore {
  let last: { control?: string; time: number; dragged: boolean } = { time: 0, dragged: false };
  return createStore<NotebookState>((set, get) => ({
    notebook,
    step: 0,
    dragging: undefined,
    updateCell(id, change, control) {
      const { notebook, step, dragging } = get();
      const name = control && `${id} ${control}`;
      const continues =
        name !== undefined &&
        name === last.control &&
        (last.dragged || performance.now() - last.time < SAME_STEP_MILLISECONDS);
      last = { control: name, time: performance.now(), dragged: dragging !== undefined };
      const cells = notebook.cells.map((cell) => (cell.id === id ? { ...cell, ...change } : cell));
      set({ notebook: { ...notebook, cells }, step: continues ? step : step + 1 });
    },
    setDragging(id) {
      if (id === undefined) last.dragged = false;
      if (id !== get().dragging) set({ dragging: id });
    },
  }));
}
