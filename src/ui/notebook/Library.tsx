import { CopyPlus, FolderOpen, Pencil, Plus, Trash2 } from "lucide-react";
import { useEffect, useState } from "react";
import { allSaved } from "../../notebook/autosave";
import {
  deleteForGood,
  duplicate,
  isMemoryOnly,
  list,
  moveToBin,
  notebookOf,
  rename,
  takeFromBin,
  watchBin,
  type Stored,
} from "../../notebook/storage";
import { useTitle } from "../common/hooks";
import { IconButton } from "../common/IconButton";
import { Notice } from "../common/Notice";
import { openFile } from "../FileDrop";
import { openAsOwn } from "./actions";
import { Bin } from "./Bin";
import { useMayBeCleared } from "./useAutosave";

const WHEN = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

/** The reader's own notebooks. */
export default function Library() {
  const [everything, setRecords] = useState<Stored[]>();
  const [renaming, setRenaming] = useState<string>();
  const [deleted, setDeleted] = useState<string[]>([]);
  const [problem, setProblem] = useState<string>();
  const records = everything?.filter((record) => !record.deleted);
  const binned = (everything ?? []).filter((record) => record.deleted);
  const mayBeCleared = useMayBeCleared(!!records?.length);
  useTitle("Notebooks");
  useEffect(() => {
    const refresh = () => void allSaved().then(list).then(setRecords);
    refresh();
    addEventListener("focus", refresh);
    const stopWatching = watchBin(refresh);
    return () => {
      removeEventListener("focus", refresh);
      stopWatching();
    };
  }, []);

  async function change(work: () => Promise<unknown>) {
    setProblem(undefined);
    await work().catch((error: Error) => setProblem(error.message));
    setRecords(await list());
  }
  const retitle = (record: Stored, title: string) =>
    change(async () => {
      setRenaming(undefined);
      if ((await rename(record, title)) === "conflict")
        throw new Error("Another tab has just changed this notebook, so it was not renamed. Try again.");
    });
  const discard = ({ id }: Stored) =>
    change(async () => {
      await moveToBin(id);
      setDeleted((earlier) => [...earlier, id]);
    });
  const last = deleted.flatMap((id) => binned.find((record) => record.id === id) ?? []).at(-1);
  const restore = (id: string) => change(() => takeFromBin(id));

  return (
    <div className="library">
      <header>
        <h1>Your notebooks</h1>
        <label className="button file-button">
          <FolderOpen size={15} /> Open notebook
          <input
            type="file"
            accept=".json,.svg,.png"
            onChange={async ({ target }) => {
              if (target.files?.[0]) await openFile(target.files[0]);
              target.value = "";
            }}
          />
        </label>
        <button className="primary" onClick={() => openAsOwn({ title: "Untitled", cells: [] })}>
          <Plus size={15} /> New notebook
        </button>
      </header>
      <p className="aside">
        They are stored in this browser alone. Download the ones that matter, since clearing its data deletes them.
      </p>
      {problem && <Notice>{problem}</Notice>}
      {records?.some(({ id }) => isMemoryOnly(id)) && (
        <Notice>
          This browser’s storage is full or forbidden, so some of these last only until this tab closes. Open them and
          download them.
        </Notice>
      )}
      {mayBeCleared && (
        <Notice tone="info">
          This browser has refused persistent storage, so it may clear your notebooks when space runs short. Safari does
          so after seven days without a visit.
        </Notice>
      )}
      {last && (
        <div className="floating low">
          <Notice
            tone="info"
            action={<button onClick={() => restore(last.id)}>Undo</button>}
            onDismiss={() => setDeleted([])}
          >
            Moved “{last.title.slice(0, 100)}” to the bin.
          </Notice>
        </div>
      )}
      <ul>
        {records?.map((record) => (
          <li key={record.id}>
            {renaming === record.id ? (
              <input
                type="text"
                autoFocus
                aria-label="Title"
                defaultValue={record.title}
                onFocus={(event) => event.target.select()}
                onBlur={({ target }) =>
                  target.value === record.title ? setRenaming(undefined) : retitle(record, target.value)
                }
                onKeyDown={({ key, currentTarget }) => {
                  if (key === "Escape") currentTarget.value = record.title;
                  if (key === "Escape" || key === "Enter") currentTarget.blur();
                }}
              />
            ) : (
              <a href={`#/notebook/${record.id}`}>{record.title.slice(0, 200) || "Untitled"}</a>
            )}
            <time>{WHEN.format(record.updated)}</time>
            <IconButton icon={Pencil} label="Rename" onClick={() => setRenaming(record.id)} />
            <IconButton
              icon={CopyPlus}
              label="Duplicate"
              onClick={() => change(async () => duplicate(notebookOf(record)))}
            />
            <IconButton icon={Trash2} label="Delete" onClick={() => discard(record)} />
          </li>
        ))}
      </ul>
      {records?.length === 0 && (
        <p className="empty">
          None yet. Press <strong>Save a copy</strong> on <a href="#/">a paper</a> or on{" "}
          <a href="#/start">Start here</a>, begin a new one, or drop a file anywhere.
        </p>
      )}
      {binned.length > 0 && (
        <Bin records={binned} onRestore={restore} onDelete={(id) => change(() => deleteForGood(id))} />
      )}
    </div>
  );
}
