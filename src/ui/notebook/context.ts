import { createContext, useContext } from "react";
import { useStore } from "zustand";
import { experimentNear, type Experiment, type ExperimentCell } from "../../notebook/document";
import type { NotebookState, NotebookStore } from "../../notebook/store";

export const NotebookContext = createContext<NotebookStore | undefined>(undefined);

export function useNotebookStore(): NotebookStore {
  const store = useContext(NotebookContext);
  if (!store) throw new Error("A cell is being shown outside a notebook.");
  return store;
}

export function useNotebook<T>(select: (state: NotebookState) => T): T {
  return useStore(useNotebookStore(), select);
}

export const cellElementId = (id: string): string => `cell-${id}`;

/** Sets the controls of the experiment nearest to a cell, and brings it on screen. */
export function loadNear(
  store: NotebookStore,
  id: string,
  model: string | undefined,
  change: (cell: ExperimentCell) => Partial<Experiment>,
): void {
  const cell = experimentNear(store.getState().notebook, id, model);
  if (!cell) return;
  store.getState().updateCell(cell.id, change(cell));
  document.getElementById(cellElementId(cell.id))?.scrollIntoView({ block: "start" });
}
