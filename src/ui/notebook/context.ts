import { createContext, useContext, useMemo } from "react";
import { useStore } from "zustand";
import type { Value } from "../../model/parameter";
import { withSetting } from "../../model/typed";
import { findModel } from "../../models/registry";
import type { ExperimentCell, SweepCell, TableCell } from "../../notebook/document";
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

/** These keep their identity, so that a move of one slider renders no other control. */
export function useCellActions<Kind extends ExperimentCell | SweepCell | TableCell>(id: string) {
  const store = useNotebookStore();
  return useMemo(() => {
    const { updateCell, setDragging } = store.getState();
    function onSet(name: string, value: Value) {
      const cell = store.getState().notebook.cells.find((other) => other.id === id) as Kind | undefined;
      if (cell)
        updateCell<SweepCell>(id, { settings: withSetting(findModel(cell.model), cell.settings, name, value) }, name);
    }
    return {
      onChange: (change: Partial<Kind>) => updateCell<Kind>(id, change),
      onSet,
      onDrag: (held: boolean) => setDragging(held ? id : undefined),
    };
  }, [store, id]);
}

export const cellElementId = (id: string): string => `cell-${id}`;

export function scrollToCell(id: string, block: ScrollLogicalPosition = "nearest"): void {
  // A new cell is there only after the next render.
  requestAnimationFrame(() => document.getElementById(cellElementId(id))?.scrollIntoView({ block }));
}
