import { CopyPlus, FolderOpen, Pencil, Plus, Trash2 } from "lucide-react";
import { useEffect, useState } from "react";
import { parseNotebook } from "../../notebook/file";
import { create, isMemoryOnly, list, recordOf, remove, save, type Stored } from "../../notebook/storage";
import { useTitle } from "../common/hooks";
import { IconButton } from "../common/IconButton";
import { Notice } from "../common/Notice";
import { openFile } from "../FileDrop";
import { openAsOwn } from "./actions";

const WHEN = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

/** The reader's own notebooks. */
export default function Library() {
  const [records, setRecords] = useState<Stored[]>();
  const [renaming, setRenaming] = useState<string>();
  const [deleted, setDeleted] = useState<Stored[]>([]);
  const [problem, setProblem] = useState<string>();
  useTitle("Notebooks");
  useEffect(() => {
    const refresh = () => void list().then(setRecords);
    refresh();
    addEventListener("focus", refresh);
    return () => removeEventListener("focus", refresh);
  }, []);

  async function change(work: () => Promise<unknown>) {
    setProblem(undefined);
    await work().catch((error: Error) => setProblem(error.message));
    setRecords(await list());
  }
  const rename = ({ id, file, revision }: Stored, title: string) =>
    change(async () => {
      setRenaming(undefined);
      const outcome = await save(recordOf(id, { ...parseNotebook(file), title }, revision + 1), revision);
      if (outcome === "conflict")
        throw new Error("Another tab has just changed this notebook, so it was not renamed. Try again.");
    });
  const discard = (record: Stored) =>
    change(async () => {
      const latest = (await list()).find(({ id }) => id === record.id) ?? record;
      await remove(record.id);
      setDeleted((earlier) => [...earlier, latest]);
    });
  const last = deleted.at(-1);
  const restore = (record: Stored) => change(async () => (await save(record, 0), setDeleted(deleted.slice(0, -1))));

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
      {last && (
        <Notice tone="info" action={<button onClick={() => restore(last)}>Undo</button>}>
          Deleted “{last.title.slice(0, 100)}”.
        </Notice>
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
                  target.value === record.title ? setRenaming(undefined) : rename(record, target.value)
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
              onClick={() =>
                change(async () => create({ ...parseNotebook(record.file), title: `${record.title} (copy)` }))
              }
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
    </div>
  );
}
