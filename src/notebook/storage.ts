// The reader's own notebooks, in IndexedDB. Where that is full or forbidden they stay in memory until the page closes.
import { openDB, type IDBPDatabase } from "idb";
import { newId, type Notebook } from "./document";
import { serializeNotebook } from "./file";

export interface Stored {
  id: string;
  title: string;
  /** Goes up with every save, so that a tab can tell when another has written. */
  revision: number;
  updated: number;
  /** The same text as a downloaded file. */
  file: string;
}

export type SaveOutcome = "saved" | "conflict" | "memory-only";

const TABLE = "notebooks";
/** A last edit, left in localStorage by a page that closed before IndexedDB could take it. */
const UNSAVED = "pintlab.unsaved.";

const inMemory = new Map<string, Stored>();
let database: Promise<IDBPDatabase> | undefined;

const connect = async () =>
  (database ??= openDB("pintlab", 1, { upgrade: (db) => void db.createObjectStore(TABLE, { keyPath: "id" }) }));

export const recordOf = (id: string, notebook: Notebook, revision: number): Stored => ({
  id,
  title: notebook.title,
  revision,
  updated: Date.now(),
  file: serializeNotebook(notebook),
});

export const isMemoryOnly = (id: string): boolean => inMemory.has(id);

/** Writes only over revision `base`, or where nothing is stored under the id. */
export async function save(record: Stored, base: number): Promise<SaveOutcome> {
  try {
    const transaction = (await connect()).transaction(TABLE, "readwrite");
    transaction.done.catch(() => {});
    const stored = (await transaction.store.get(record.id)) as Stored | undefined;
    if (stored && stored.revision !== base) return "conflict";
    await transaction.store.put(record);
    await transaction.done;
    inMemory.delete(record.id);
    return "saved";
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

async function recoverUnsaved(db: IDBPDatabase): Promise<void> {
  for (const key of Object.keys(globalThis.localStorage ?? {}).filter((name) => name.startsWith(UNSAVED))) {
    const record = JSON.parse(localStorage.getItem(key) ?? "null") as Stored | null;
    if (!record) continue;
    const stored = (await db.get(TABLE, record.id)) as Stored | undefined;
    let outcome: SaveOutcome = stored?.file === record.file ? "saved" : await save(record, record.revision - 1);
    if (outcome === "conflict")
      outcome = await save({ ...record, id: newId(), title: `${record.title} (recovered)` }, 0);
    if (outcome === "saved") localStorage.removeItem(key);
  }
}

async function read<T>(query: (db: IDBPDatabase) => Promise<T>): Promise<T | undefined> {
  try {
    const db = await connect();
    await recoverUnsaved(db).catch(() => {});
    return await query(db);
  } catch {
    return undefined;
  }
}

export async function load(id: string): Promise<Stored | undefined> {
  return inMemory.get(id) ?? read((db) => db.get(TABLE, id) as Promise<Stored | undefined>);
}

/** The most recently changed first. */
export async function list(): Promise<Stored[]> {
  const stored = (await read((db) => db.getAll(TABLE) as Promise<Stored[]>)) ?? [];
  return [...stored.filter(({ id }) => !inMemory.has(id)), ...inMemory.values()].sort((a, b) => b.updated - a.updated);
}

export async function remove(id: string): Promise<void> {
  inMemory.delete(id);
  await read((db) => db.delete(TABLE, id));
}
