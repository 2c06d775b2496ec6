import { History } from "lucide-react";
import { useState } from "react";
import { allSaved, type Place, type SaveStatus } from "../../notebook/autosave";
import { tooLarge } from "../../notebook/file";
import { duplicate } from "../../notebook/storage";
import { IconButton } from "../common/IconButton";
import { Notice } from "../common/Notice";
import { downloadNotebook, goToNotebook } from "./actions";
import { useNotebookStore } from "./context";
import { Editor } from "./Editor";
import { useAutosave, useMayBeCleared } from "./useAutosave";
import { Versions } from "./Versions";

const STATUS: Partial<Record<SaveStatus, string>> = {
  saved: "Saved in this browser",
  saving: "Saving…",
  deleted: "Deleted",
};

/** The editor, with what there is to say about saving. @param place Nothing, for a notebook that is only being read. */
export function SavedEditor({ place, onReload }: { place: Place | undefined; onReload(): void }) {
  const store = useNotebookStore();
  const { status, saver } = useAutosave(place);
  const mayBeCleared = useMayBeCleared(status === "saved" || status === "saving");
  const [browsing, setBrowsing] = useState(false);
  const notebook = () => store.getState().notebook;

  async function keepMine() {
    const id = await duplicate(notebook());
    saver.current?.giveWay();
    goToNotebook(id);
  }
  function loadTheirs() {
    saver.current?.giveWay();
    onReload();
  }
  async function browse() {
    await allSaved();
    setBrowsing(true);
  }

  return (
    <Editor
      status={
        <>
          {mayBeCleared && (
            <a href="#/notebooks" title="It has refused persistent storage. Download the notebooks that matter.">
              The browser may clear its storage
            </a>
          )}
          {status && <span>{STATUS[status] ?? "Not saved"}</span>}
        </>
      }
    >
      {place && <IconButton icon={History} label="Earlier versions" onClick={browse} />}
      {place && browsing && (
        <Versions
          id={place.id}
          onRestore={(version) => saver.current?.restore(version)}
          onClose={() => setBrowsing(false)}
        />
      )}
      {status === "memory-only" && (
        <Notice action={<button onClick={() => downloadNotebook(notebook())}>Download it</button>}>
          This browser’s storage is full or forbidden. Your work is kept only until this tab closes.
        </Notice>
      )}
      {status === "too-large" && (
        <Notice>{tooLarge().message} Each cell holds its own copy of your data: remove a cell or a pinned run.</Notice>
      )}
      {status === "deleted" && (
        <Notice action={<button onClick={() => saver.current?.saveAgain()}>Save it again</button>}>
          This notebook has been deleted from your list. Any change here brings it back.
        </Notice>
      )}
      {status === "conflict" && (
        <Notice
          action={
            <>
              <button onClick={keepMine}>Keep mine as a copy</button>
              <button onClick={loadTheirs}>Load the other</button>
            </>
          }
        >
          Another tab has changed this notebook, so the changes here were not saved over it.
        </Notice>
      )}
    </Editor>
  );
}
