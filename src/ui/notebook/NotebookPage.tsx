import equal from "fast-deep-equal";
import { useCallback, useEffect, useState } from "react";
import { quote } from "../../formats/errors";
import { InputError } from "../../model/validation";
import { allSaved } from "../../notebook/autosave";
import { isLecture } from "../../notebook/course/lectures";
import type { Notebook } from "../../notebook/document";
import { decodeNotebook } from "../../notebook/link";
import { inputsOf } from "../../notebook/made";
import { load, notebookOf, type Stored } from "../../notebook/storage";
import { createNotebookStore, type NotebookStore } from "../../notebook/store";
import { useLoaded } from "../common/hooks";
import { Notice } from "../common/Notice";
import { CellView } from "./CellView";
import { NotebookContext, useNotebook } from "./context";
import { PageActions } from "./PageActions";
import { SavedEditor } from "./SavedEditor";
import { useDraft } from "./useDraft";

/** An entry of the browser's history remembers where its edits went, so that a reload finds them and the link does not. */
interface Visit {
  draft?: string;
}

async function open(
  section: string,
  name: string,
): Promise<{ store?: NotebookStore; record?: Stored; problem?: string }> {
  try {
    await allSaved();
    const id = section === "notebook" ? name : (history.state as Visit | null)?.draft;
    const record = id ? await load(id) : undefined;
    if (record) return { store: createNotebookStore(notebookOf(record)), record };
    if (section === "start")
      return { store: createNotebookStore((await import("../../notebook/startHere")).START_HERE) };
    if (section === "course") {
      if (!isLecture(name)) throw new InputError(`There is no lecture ${quote(name)}.`);
      return { store: createNotebookStore(await (await import("../../notebook/course/load")).loadLecture(name)) };
    }
    if (section !== "notebook") return { store: createNotebookStore(decodeNotebook(name)) };
    throw new InputError(
      "This browser holds no such notebook. A notebook’s address works only where it was saved; use Share to pass one on.",
    );
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { problem: error.message };
  }
}

/** All but the positions of the controls. */
const writingIn = ({ title, cells }: Notebook) => [
  title,
  cells.map((cell) => [cell.id, cell.kind === "text" ? cell.markdown : [...inputsOf(cell).keys()]]),
];

interface Props {
  store: NotebookStore;
  record: Stored | undefined;
  /** Moving its controls is how it is read, and no reason to keep a copy. */
  isTutorial: boolean;
  onReload(): void;
}

function OpenNotebook({ store, record, isTutorial, onReload }: Props) {
  const isWorthKeeping = useCallback(
    (notebook: Notebook) =>
      !record && !(isTutorial && equal(writingIn(notebook), writingIn(store.getInitialState().notebook))),
    [store, record, isTutorial],
  );
  const draft = useDraft(store, isWorthKeeping);
  useEffect(() => {
    if (draft) history.replaceState({ draft: draft.id } satisfies Visit, "");
  }, [draft]);
  return (
    <>
      <SavedEditor place={record ?? draft} onReload={onReload} />
      <PageActions copyable={!record} draft={draft?.id} />
    </>
  );
}

function Embedded() {
  const cells = useNotebook((state) => state.notebook.cells);
  return (
    <div className="embedded">
      {cells.map((cell, index) => (
        <CellView key={cell.id} cell={cell} eager={index === 0} credited />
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
      ) : (
        <OpenNotebook
          {...{ store, record }}
          isTutorial={section === "start" || section === "course"}
          onReload={() => setAttempt(attempt + 1)}
        />
      )}
    </NotebookContext>
  );
}
