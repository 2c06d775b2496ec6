import { fileStem } from "../../figures/export/options";
import type { Model } from "../../models/core/model";
import { isNumeric, type Params } from "../../models/core/parameter";
import { newId, type Notebook, type SweepCell } from "../../notebook/document";
import { LARGEST_WITH_DATA, serializeNotebook, tooLarge } from "../../notebook/file";
import { readNotebookFile } from "../../notebook/link";
import { create } from "../../notebook/storage";
import { usualValues } from "../../notebook/sweep";
import { download } from "../common/download";

/** Stores a notebook as a new one of the reader's own, and opens it. */
export async function openAsOwn(notebook: Notebook): Promise<void> {
  location.hash = `#/notebook/${await create(notebook)}`;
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

/** The model's first metric against its first slider. */
export function firstSweep(model: Model, settings: Params): SweepCell {
  const [key] = Object.entries(model.parameters).filter(([, parameter]) => isNumeric(parameter))[0];
  const { log, ...x } = usualValues(model, key, settings, 9);
  return {
    id: newId(),
    kind: "sweep",
    model: model.id,
    settings,
    metric: Object.keys(model.metrics)[0],
    x,
    by: undefined,
    logX: log,
  };
}
