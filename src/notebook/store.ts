import { createStore, type StoreApi } from "zustand/vanilla";
import { MOST_CELLS, type Cell, type Notebook } from "./document";

/** Edits with one control that follow each other within this time are one step. */
const SAME_STEP_MILLISECONDS = 700;
const UNDO_STEPS = 200;

export interface NotebookState {
  notebook: Notebook;
  /** Counts edits as a reader would: one drag is one step, however many values it passes through. */
  step: number;
  past: Notebook[];
  future: Notebook[];
  /** The cell whose slider is being held. */
  dragging: string | undefined;
  /** @param control Names the control, so that its edits can run together into one step. */
  edit(change: Partial<Notebook>, control?: string): void;
  updateCell<Kind extends Cell>(id: string, change: Partial<Kind>, control?: string): void;
  /** After the cell `after`, or at the end. */
  insertCell(cell: Cell, after?: string): void;
  moveCell(id: string, to: number): void;
  removeCell(id: string): void;
  undo(): void;
  redo(): void;
  setDragging(id: string | undefined): void;
}

export type NotebookStore = StoreApi<NotebookState>;

export function createNotebookStore(notebook: Notebook): NotebookStore {
  let last: { control?: string; time: number; dragged: boolean } = { time: 0, dragged: false };
  return createStore<NotebookState>((set, get) => {
    const cellsWithout = (id: string) => get().notebook.cells.filter((cell) => cell.id !== id);
    const travel = (from: "past" | "future", to: "past" | "future") => {
      const state = get();
      const notebook = state[from].at(-1);
      last.control = undefined;
      if (notebook)
        set({ notebook, [from]: state[from].slice(0, -1), [to]: [...state[to], state.notebook], step: state.step + 1 });
    };
    return {
      notebook,
      step: 0,
      past: [],
      future: [],
      dragging: undefined,
      edit(change, control) {
        const { notebook, step, past, dragging } = get();
        const recent = last.dragged || performance.now() - last.time < SAME_STEP_MILLISECONDS;
        const continues = control !== undefined && control === last.control && recent;
        last = { control, time: performance.now(), dragged: dragging !== undefined };
        const history = continues
          ? {}
          : { step: step + 1, past: [...past.slice(1 - UNDO_STEPS), notebook], future: [] };
        set({ notebook: { ...notebook, ...change }, ...history });
      },
      updateCell(id, change, control) {
        const cells = get().notebook.cells.map((cell) => (cell.id === id ? { ...cell, ...change } : cell));
        get().edit({ cells }, control && `${id} ${control}`);
      },
      insertCell(cell, after) {
        const { cells } = get().notebook;
        if (cells.length >= MOST_CELLS) return;
        get().edit({
          cells: cells.toSpliced(cells.findIndex((other) => other.id === after) + 1 || cells.length, 0, cell),
        });
      },
      moveCell(id, to) {
        const { cells } = get().notebook;
        const from = cells.findIndex((cell) => cell.id === id);
        if (from >= 0 && to >= 0 && to < cells.length && to !== from)
          get().edit({ cells: cellsWithout(id).toSpliced(to, 0, cells[from]) });
      },
      removeCell: (id) => get().edit({ cells: cellsWithout(id) }),
      undo: () => travel("past", "future"),
      redo: () => travel("future", "past"),
      setDragging(id) {
        if (id === get().dragging) return;
        // A drag is a step of its own, however soon it follows the one before.
        last = { time: 0, dragged: false };
        set({ dragging: id });
      },
    };
  });
}
