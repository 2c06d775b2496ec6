import { useEffect, useRef, useState } from "react";
import { Autosave, type Place, type SaveStatus } from "../../notebook/autosave";
import { fitsLink } from "../../notebook/link";
import { askToPersist, isMemoryOnly } from "../../notebook/storage";
import { useNotebookStore } from "./context";

/** Whether the browser has declined to protect its storage. It is asked once there is something to protect. */
export function useMayBeCleared(holdsWork: boolean): boolean {
  const [refused, setRefused] = useState(false);
  useEffect(() => {
    if (holdsWork) void askToPersist().then((granted) => setRefused(!granted));
  }, [holdsWork]);
  return holdsWork && refused;
}

function firstStatus({ id, revision, deleted }: Place): SaveStatus {
  if (deleted) return "deleted";
  if (isMemoryOnly(id)) return "memory-only";
  return revision > 0 ? "saved" : "saving";
}

/** Saves the page's notebook for as long as it is open, once it has a place. */
export function useAutosave(place: Place | undefined) {
  const store = useNotebookStore();
  const [status, setStatus] = useState<SaveStatus>();
  const saver = useRef<Autosave>(null);
  useEffect(() => {
    if (!place) return;
    const autosave = new Autosave(store, place, setStatus);
    const stop = new AbortController();
    saver.current = autosave;
    addEventListener("pagehide", () => void autosave.leave(), stop);
    document.addEventListener("visibilitychange", () => void autosave.flush(), stop);
    // A closing page can still set aside a small notebook, but not one with much data.
    const isAtRisk = () => autosave.dirty && !fitsLink(store.getState().notebook);
    addEventListener("beforeunload", (event) => isAtRisk() && event.preventDefault(), stop);
    return () => {
      stop.abort();
      void autosave.stop();
    };
  }, [store, place]);
  return { status: place && (status ?? firstStatus(place)), saver };
}
