import { fileStem } from "../../figures/export/options";
import { allSaved } from "../../notebook/autosave";
import type { Notebook } from "../../notebook/document";
import { LARGEST_WITH_DATA, serializeNotebook, tooLarge } from "../../notebook/file";
import { readNotebookFile } from "../../notebook/link";
import { create, load } from "../../notebook/storage";
import { download } from "../common/download";

export function goToNotebook(id: string): void {
  location.hash = `#/notebook/${id}`;
}

/** Stores a notebook as a new one of the reader's own, and opens it. */
export async function openAsOwn(notebook: Notebook): Promise<void> {
  goToNotebook(await create(notebook));
}

/** The same for a page that may already be saving itself as the notebook `draft`, which then is the copy. */
export async function saveCopy(notebook: Notebook, draft: string | undefined): Promise<void> {
  await allSaved();
  const record = draft ? await load(draft) : undefined;
  if (record && !record.deleted && record.file === serializeNotebook(notebook)) goToNotebook(record.id);
  else await openAsOwn(notebook);
}

export async function importFile(file: File): Promise<void> {
  if (file.size > LARGEST_WITH_DATA) throw tooLarge();
  await openAsOwn(readNotebookFile(new Uint8Array(await file.arrayBuffer())));
}

export function downloadNotebook(notebook: Notebook): void {
  download(
    `${fileStem(notebook.title)}.json`,
    new Blob([serializeNotebook(notebook, 2), "\n"], { type: "application/json" }),
  );
}
