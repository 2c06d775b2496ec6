import { openDB, type IDBPDatabase } from "idb";

/**
 * Returns how to do work in an IndexedDB database. Browsers close the connections of tabs in the background, at times
 * without an event, so work that fails is tried once more on a new one. It must be safe to repeat.
 */
export function database<Schema>(name: string, layOut: (db: IDBPDatabase<Schema>) => void) {
  let connection: Promise<IDBPDatabase<Schema>> | undefined;
  function disconnect() {
    connection?.then((db) => db.close()).catch(() => {});
    connection = undefined;
  }
  return async function inDatabase<T>(work: (db: IDBPDatabase<Schema>) => Promise<T>): Promise<T> {
    for (let isRetry = false; ; isRetry = true) {
      const used = connection;
      try {
        return await work(await (connection ??= openDB<Schema>(name, 1, { upgrade: layOut, blocking: disconnect })));
      } catch (error) {
        if ((error as Error).name === "QuotaExceededError") throw error;
        if (!used || used === connection) disconnect();
        if (isRetry) throw error;
      }
    }
  };
}
