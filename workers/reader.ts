import { wrap } from "comlink";
import type { Reading, readerApi } from "./readerApi";

/** Reads a file into a parameter's value on a worker of its own, whose end gives back what a large file took. */
export function readInWorker(model: string, key: string, file: File, wanted?: string): Promise<Reading> {
  const worker = new Worker(new URL("./solver.worker.ts", import.meta.url), { type: "module", name: "reader" });
  return new Promise<Reading>((resolve, reject) => {
    worker.onerror = () => reject(new Error(`${file.name}: The reader could not be loaded. Check the connection.`));
    wrap<typeof readerApi>(worker)(model, key, file, wanted).then(resolve, reject);
  }).finally(() => worker.terminate());
}
