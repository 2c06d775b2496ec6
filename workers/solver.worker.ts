import { expose, transfer } from "comlink";
import type { Job, Result } from "../src/models/core/run";
import type { Progress } from "../src/numerics/runtime/workspace";
import { Engine } from "./engine";
import { helperThread, type HelperThread } from "./helper";
import { BROWSER_MEMORY_LIMIT, availableThreads } from "./limits";

/** Quick jobs report nothing, and long ones no faster than a figure can follow. */
const FIRST_REPORT_MILLISECONDS = 250;
const REPORT_MILLISECONDS = 150;

function spawn(): HelperThread {
  const worker = new Worker(new URL("./helper.worker.ts", import.meta.url), { type: "module" });
  return helperThread(
    (message) => worker.postMessage(message),
    () => worker.terminate(),
    (answer) => {
      worker.onmessage = (event: MessageEvent<boolean>) => answer(event.data);
      worker.onerror = (event) => {
        event.preventDefault();
        answer(false);
      };
    },
  );
}

const engine = new Engine({ memoryLimit: BROWSER_MEMORY_LIMIT, threads: availableThreads(), spawn });
let report: (progress: Progress) => void = () => {};
let cancelFlag: Int32Array | undefined;

const api = {
  /**
   * @param flag Set by the page to cancel the running job, where memory can be shared.
   * @returns The name of a lock that this worker holds for life, so that the page can tell when it has died.
   */
  connect(onProgress: typeof report, flag?: Int32Array): Promise<string> | undefined {
    [report, cancelFlag] = [onProgress, flag];
    if (!navigator.locks) return undefined;
    const name = `pintlab-worker-${crypto.randomUUID()}`;
    return new Promise((held, refused) =>
      navigator.locks.request(name, () => new Promise(() => held(name))).catch(refused),
    );
  },

  /** Nothing, if the job was cancelled. */
  async run(job: Job): Promise<Result | undefined> {
    const cancelled = new Error("cancelled");
    let due = performance.now() + FIRST_REPORT_MILLISECONDS;
    try {
      const result = await engine.run(job, (progress) => {
        if (cancelFlag && Atomics.load(cancelFlag, 0)) throw cancelled;
        if ((progress.residuals ?? progress.fraction) === undefined || performance.now() < due) return;
        due = performance.now() + REPORT_MILLISECONDS;
        report(progress);
      });
      // Only fields are made afresh for each result; eigenvalues may belong to a cache.
      return transfer(result, result.kind === "solve" ? result.fields.map((field) => field.values.buffer) : []);
    } catch (error) {
      if (error === cancelled) return undefined;
      throw error;
    }
  },
};

export type SolverApi = typeof api;
expose(api);
