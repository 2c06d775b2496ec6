// The reader's own notebooks, in IndexedDB. Where that is full or forbidden they stay in memory until the page closes.
import type { DBSchema } from "idb";
import { database } from "./database";
import { newId, type Notebook } from "./document";
import { parseNotebook, serializeNotebook } from "./file";
import { KEPT_MILLISECONDS, forgetVersions, keepVersion } from "./versions";

export interface Stored {
  id: string;
  title: string;
  /** Goes up with every save, so that a tab can tell when another has written. */
  revision: number;
  updated: number;
  /** The same text as a downloaded file. */
  file: string;
  /** When it was put in the bin. */
  deleted?: number;
}

export type SaveOutcome = "saved" | "conflict" | "memory-only";

interface Schema extends DBSchema {
  notebooks: { key: string; value: Stored };
}

const TABLE = "notebooks";
/** A last edit, left in localStorage by a page that closed before IndexedDB could take it. */
const UNSAVED = "pintlab.unsaved.";
const BIN_CHANNEL = "pintlab.bin";

const inMemory = new Map<string, Stored>();
const inDatabase = database<Schema>("pintlab", (db) => void db.createObjectStore(TABLE, { keyPath: "id" }));

export const recordOf = (id: string, notebook: Notebook, revision: number): Stored => ({
  id,
  title: notebook.title,
  revision,
  updated: Date.now(),
  file: serializeNotebook(notebook),
});

/** The record's title counts, since it alone says "recovered". */
export const notebookOf = ({ file, title }: Stored): Notebook => ({ ...parseNotebook(file), title });

export const isMemoryOnly = (id: string): boolean => inMemory.has(id);

// Whichever page is open by then, closing the tab would lose them.
globalThis.addEventListener?.("beforeunload", (event) => {
  if ([...inMemory.values()].some(({ deleted }) => !deleted)) event.preventDefault();
});

/** Reads and writes a record in one transaction. Resolves to whether `change` gave something to write. */
const update = (id: string, change: (stored: Stored | undefined) => Stored | undefined) =>
  inDatabase(async (db) => {
    const transaction = db.transaction(TABLE, "readwrite");
    transaction.done.catch(() => {});
    const changed = change(await transaction.store.get(id));
    if (changed) await transaction.store.put(changed);
    await transaction.done;
    return changed !== undefined;
  });

/** Writes only over revision `base`, or where nothing is stored under the id. It takes a notebook out of the bin. */
export async function save(record: Stored, base: number): Promise<SaveOutcome> {
  const isRepeat = (stored: Stored) => stored.revision === record.revision && stored.file === record.file;
  try {
    const written = await update(record.id, (stored) =>
      !stored || stored.revision === base || isRepeat(stored) ? record : undefined,
    );
    inMemory.delete(record.id);
    return written ? "saved" : "conflict";
  } catch {
    inMemory.set(record.id, { ...record, revision: base });
    return "memory-only";
  }
}

/** Stores a notebook under a new id, and returns that. */
export async function create(notebook: Notebook): Promise<string> {
  const id = newId();
  await save(recordOf(id, notebook, 1), 0);
  return id;
}

export const duplicate = (notebook: Notebook): Promise<string> =>
  create({ ...notebook, title: `${notebook.title} (copy)` });

export async function rename(record: Stored, title: string): Promise<SaveOutcome> {
  await keepVersion(record.id, record.file, "Before the title was changed");
  return save(recordOf(record.id, { ...notebookOf(record), title }, record.revision + 1), record.revision);
}

/** For a page that is closing, where only synchronous work is sure to finish. Returns how to take it back. */
export function leaveUnsaved(record: Stored): () => void {
  const key = UNSAVED + newId();
  try {
    localStorage.setItem(key, JSON.stringify(record));
    return () => localStorage.removeItem(key);
  } catch {
    return () => {};
  }
}

async function recoverUnsaved(): Promise<void> {
  for (const key of Object.keys(globalThis.localStorage ?? {}).filter((name) => name.startsWith(UNSAVED))) {
    const record = JSON.parse(localStorage.getItem(key) ?? "null") as Stored | null;
    if (!record) continue;
    const stored = await inDatabase((db) => db.get(TABLE, record.id));
    if (stored?.file !== record.file) {
      const follows = !stored || stored.revision === record.revision - 1;
      if (stored && follows) await keepVersion(stored.id, stored.file, "Before a tab’s last changes");
      // The id comes from the key, so that two tabs which recover at once make one notebook.
      const apart = { ...record, id: key.slice(UNSAVED.length), title: `${record.title} (recovered)` };
      if ((await save(follows ? record : apart, record.revision - 1)) !== "saved") continue;
    }
    localStorage.removeItem(key);
  }
}

export async function load(id: string): Promise<Stored | undefined> {
  if (!inMemory.has(id)) await recoverUnsaved().catch(() => {});
  return inMemory.get(id) ?? inDatabase((db) => db.get(TABLE, id)).catch(() => undefined);
}

/** The most recently changed first, with those in the bin. What has been there long enough goes for good. */
export async function list(): Promise<Stored[]> {
  await recoverUnsaved().catch(() => {});
  const stored = await inDatabase((db) => db.getAll(TABLE)).catch(() => []);
  const records = [...stored.filter(({ id }) => !inMemory.has(id)), ...inMemory.values()];
  const expired = records.filter(({ deleted }) => deleted && Date.now() - deleted > KEPT_MILLISECONDS);
  for (const { id } of expired) await deleteForGood(id).catch(() => {});
  return records.filter((record) => !expired.includes(record)).sort((a, b) => b.updated - a.updated);
}

function announce(id: string): void {
  const channel = new BroadcastChannel(BIN_CHANNEL);
  channel.postMessage(id);
  channel.close();
}

/** Tells of each notebook that any tab puts in the bin or takes out. Returns how to stop. */
export function watchBin(listener: (id: string) => void): () => void {
  const channel = new BroadcastChannel(BIN_CHANNEL);
  channel.onmessage = ({ data }) => listener(String(data));
  return () => channel.close();
}

async function setDeleted(id: string, deleted: number | undefined): Promise<void> {
  const held = inMemory.get(id);
  if (held) inMemory.set(id, { ...held, deleted });
  await update(id, (stored) => stored && { ...stored, deleted }).catch((error: unknown) => {
    if (!held) throw error;
  });
  announce(id);
}

export const moveToBin = (id: string): Promise<void> => setDeleted(id, Date.now());
export const takeFromBin = (id: string): Promise<void> => setDeleted(id, undefined);

/** Only from the bin: another tab may have saved the notebook again since it was listed there. */
export async function deleteForGood(id: string): Promise<void> {
  if (inMemory.get(id)?.deleted) inMemory.delete(id);
  const gone = await inDatabase(async (db) => {
    const { store, done } = db.transaction(TABLE, "readwrite");
    done.catch(() => {});
    const stored = await store.get(id);
    if (stored && !stored.deleted) return false;
    await store.delete(id);
    await done;
    return true;
  });
  if (gone) await forgetVersions(id);
}

let persistence: Promise<boolean> | undefined;

/** Asks the browser, once a visit, not to clear the notebooks of its own accord. Resolves to whether it agrees. */
export function askToPersist(): Promise<boolean> {
  // Only secure hosts have a storage manager.
  const storage = navigator.storage as Partial<StorageManager> | undefined;
  return (persistence ??= storage?.persist?.().catch(() => false) ?? Promise.resolve(false));
}
