// Earlier versions of the reader's notebooks. They have a database of their own, so `pintlab` needs no upgrade, which
// a tab that still runs an earlier release would block.
import type { DBSchema, IDBPTransaction } from "idb";
import { headerOf, identityOf } from "../formats/dataset";
import { database } from "./database";

export const KEPT_DAYS = 30;
export const KEPT_MILLISECONDS = KEPT_DAYS * 24 * 3600e3;
/** Counted for each reason, so that much typing does not push out the version with a deleted cell. */
export const MOST_ALIKE = 50;
/** So many of the newest stay whatever their age. */
export const ALWAYS_KEPT = 10;

export interface Version {
  key?: number;
  notebook: string;
  time: number;
  /** Why it was kept, as the list shows it. */
  reason: string;
  /** The notebook's file, cut at its quotation marks where it holds data. Those are stored once, and named here. */
  pieces: (string | { data: string })[];
}

interface Schema extends DBSchema {
  versions: { key: number; value: Version; indexes: { notebook: string } };
  data: { key: [notebook: string, identity: string]; value: string };
}

const inDatabase = database<Schema>("pintlab-versions", (db) => {
  db.createObjectStore("versions", { keyPath: "key", autoIncrement: true }).createIndex("notebook", "notebook");
  db.createObjectStore("data");
});

type Transaction = IDBPTransaction<Schema, ["versions", "data"], "readwrite">;

const write = (work: (transaction: Transaction) => Promise<void>) =>
  inDatabase(async (db) => {
    const transaction: Transaction = db.transaction(["versions", "data"], "readwrite");
    await Promise.all([work(transaction), transaction.done]);
  });

function outdated(newestFirst: Version[]): Version[] {
  const counts = new Map<string, number>();
  return newestFirst.filter(({ reason, time }, place) => {
    const count = (counts.get(reason) ?? 0) + 1;
    counts.set(reason, count);
    return count > MOST_ALIKE || (place >= ALWAYS_KEPT && Date.now() - time > KEPT_MILLISECONDS);
  });
}

/** Removes some of a notebook's versions, and the data that only they held. */
async function prune(transaction: Transaction, notebook: string, choose: (newestFirst: Version[]) => Version[]) {
  const versions = transaction.objectStore("versions");
  const all = (await versions.index("notebook").getAll(notebook)).reverse();
  const going = choose(all);
  const dataOf = (some: Version[]) =>
    new Set(some.flatMap(({ pieces }) => pieces.flatMap((piece) => (typeof piece === "string" ? [] : piece.data))));
  const needed = dataOf(all.filter((version) => !going.includes(version)));
  for (const { key } of going) await versions.delete(key as number);
  for (const identity of dataOf(going)) {
    if (!needed.has(identity)) await transaction.objectStore("data").delete([notebook, identity]);
  }
}

/** Resolves to whether it could be stored. */
export function keepVersion(notebook: string, file: string, reason: string): Promise<boolean> {
  const data = new Map<string, string>();
  const pieces = file.split(/"(pintlab-data\.[^"]*)"/).map((piece, place) => {
    if (place % 2 === 0 || !headerOf(piece)) return piece;
    data.set(identityOf(piece), piece);
    return { data: identityOf(piece) };
  });
  return write(async (transaction) => {
    const table = transaction.objectStore("data");
    for (const [identity, value] of data) {
      if (!(await table.getKey([notebook, identity]))) await table.put(value, [notebook, identity]);
    }
    await transaction.objectStore("versions").add({ notebook, time: Date.now(), reason, pieces });
    await prune(transaction, notebook, outdated);
  }).then(
    () => true,
    () => false,
  );
}

/** The newest first. */
export const listVersions = (notebook: string): Promise<Version[]> =>
  inDatabase(async (db) => (await db.getAllFromIndex("versions", "notebook", notebook)).reverse()).catch(() => []);

export const versionFile = ({ notebook, pieces }: Version): Promise<string> =>
  inDatabase(async (db) => {
    const texts = pieces.map(async (piece) =>
      typeof piece === "string" ? piece : db.get("data", [notebook, piece.data]),
    );
    return (await Promise.all(texts)).join('"');
  });

export const forgetVersions = (notebook: string): Promise<void> =>
  write((transaction) => prune(transaction, notebook, (all) => all)).catch(() => {});
