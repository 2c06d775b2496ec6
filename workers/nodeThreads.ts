import type { Worker } from "node:worker_threads";
import { helperThread, type HelperThread } from "./helper";

/** A Node worker that runs `helper.node.ts`, as a helper. */
export function nodeHelper(worker: Worker): HelperThread {
  return helperThread(
    (message) => worker.postMessage(message),
    () => void worker.terminate(),
    (answer) =>
      worker
        .on("message", answer)
        .on("error", () => answer(false))
        .on("exit", () => answer(false)),
  );
}
