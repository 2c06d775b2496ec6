import { useCallback, useEffect, useRef, useState } from "react";
import { InputError } from "../../models/core/validation";
import { Autosave, type SaveStatus } from "../../notebook/autosave";
import { parseNotebook } from "../../notebook/file";
import { tooLarge } from "../../notebook/file";
import { decodeNotebook } from "../../notebook/link";
import { isMemoryOnly, load, type Stored } from "../../notebook/storage";
import { createNotebookStore, type NotebookStore } from "../../notebook/store";
import { useLoaded } from "../common/hooks";
import { Notice } from "../common/Notice";
import { downloadNotebook, openAsOwn } from "./actions";
import { CellView } from "./CellView";
import { NotebookContext, useNotebook } from "./context";
import { Editor } from "./Editor";
import { PageActions } from "./PageActions";

const STATUS: Record<SaveStatus, string> = {
  saved: "Saved in this browser",
  saving: "Saving…",
  conflict: "Not saved",
  "memory-only": "Not saved",
  "too-large": "Not saved",
};

async function open(
  section: string,
  name: string,
): Promise<{ store?: NotebookStore; record?: Stored; problem?: string }> {
  try {
    if (section === "start")
      return { store: createNotebookStore((await import("../../notebook/startHere")).START_HERE) };
    if (section !== "notebook") return { store: createNotebookStore(decodeNotebook(name)) };
    const record = await load(name);
    if (!record)
      throw new InputError(
        "This browser holds no such notebook. A notebook’s address works only where it was saved; use Share to pass one on.",
      );
    return { store: createNotebookStore(parseNotebook(record.file)), record };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { problem: error.message };
  }
}

/** Asks before the tab closes on work that is stored nowhere. */
function useLeaveWarning(warn: boolean): void {
  useEffect(() => {
    const ask = (event: BeforeUnloadEvent) => event.preventDefault();
    if (warn) addEventListener("beforeunload", ask);
    return () => removeEventListener("beforeunload", ask);
  }, [warn]);
}

function OwnNotebook({ store, record, onReload }: { store: NotebookStore; record: Stored; onReload(): void }) {
  const [status, setStatus] = useState<SaveStatus>(isMemoryOnly(record.id) ? "memory-only" : "saved");
  const saver = useRef<Autosave>(null);
  useLeaveWarning(status === "memory-only" || status === "too-large");
  useEffect(() => {
    const [autosave, stop] = [new Autosave(store, record, setStatus), new AbortController()];
    saver.current = autosave;
    addEventListener("pagehide", () => void autosave.leave(), stop);
    document.addEventListener("visibilitychange", () => void autosave.flush(), stop);
    return () => {
      stop.abort();
      autosave.stop();
    };
  }, [store, record]);
  const { getState } = store;
  const settle = (next: () => void) => () => {
    saver.current?.discard();
    next();
  };

  return (
    <Editor status={STATUS[status]}>
      {status === "memory-only" && (
        <Notice action={<button onClick={() => downloadNotebook(getState().notebook)}>Download it</button>}>
          This browser’s storage is full or forbidden. Your work is kept only until this tab closes.
        </Notice>
      )}
      {status === "too-large" && (
        <Notice>{tooLarge().message} Each cell holds its own copy of your data: remove a cell or a pinned run.</Notice>
      )}
      {status === "conflict" && (
        <Notice
          action={
            <>
              <button
                onClick={settle(
                  () => void openAsOwn({ ...getState().notebook, title: `${getState().notebook.title} (copy)` }),
                )}
              >
                Keep mine as a copy
              </button>
              <button onClick={settle(onReload)}>Load the other</button>
            </>
          }
        >
          Another tab has changed this notebook, so the changes here were not saved over it.
        </Notice>
      )}
    </Editor>
  );
}

function Visitor() {
  const edited = useNotebook((state) => state.past.length > 0);
  return <Editor status={edited ? "Changes are not kept until you save a copy" : ""} />;
}

function Embedded() {
  const cells = useNotebook((state) => state.notebook.cells);
  return (
    <div className="embedded">
      {cells.map((cell, index) => (
        <CellView key={cell.id} cell={cell} eager={index === 0} />
      ))}
    </div>
  );
}

export default function NotebookPage({ section, name }: { section: string; name: string }) {
  const [attempt, setAttempt] = useState(0);
  const opened = useLoaded(
    useCallback(async () => ({ ...(await open(section, name)), attempt }), [section, name, attempt]),
  );
  if (!opened) return null;
  const { store, record, problem } = opened;
  if (!store) {
    return (
      <div className="notebook">
        <Notice
          action={
            section !== "embed" && (
              <a className="button" href="#/notebooks">
                Your notebooks
              </a>
            )
          }
        >
          {problem}
        </Notice>
      </div>
    );
  }
  return (
    <NotebookContext value={store}>
      {section === "embed" ? (
        <Embedded />
      ) : record ? (
        <OwnNotebook {...{ store, record }} onReload={() => setAttempt(attempt + 1)} />
      ) : (
        <Visitor />
      )}
      {section !== "embed" && <PageActions copyable={!record} />}
    </NotebookContext>
  );
}
