import { useEffect, useState } from "react";
import type { Place } from "../../notebook/autosave";
import { newId, type Notebook } from "../../notebook/document";
import type { NotebookStore } from "../../notebook/store";

/** A place among the reader's own notebooks, from the first change that makes this one worth keeping. */
export function useDraft(
  store: NotebookStore,
  isWorthKeeping: (notebook: Notebook, before: Notebook) => boolean,
): Place | undefined {
  const [draft, setDraft] = useState<Place>();
  useEffect(() => {
    if (draft) return;
    return store.subscribe(({ notebook }, before) => {
      if (notebook !== before.notebook && isWorthKeeping(notebook, before.notebook))
        setDraft((earlier) => earlier ?? { id: newId(), revision: 0 });
    });
  }, [store, isWorthKeeping, draft]);
  return draft;
}
