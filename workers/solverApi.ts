import { transfer } from "comlink";
import type { Films } from "../src/model/film";
import type { Job, Report, Result } from "../src/model/job";
import { findModel } from "../src/models/registry";
import { Engine } from "./engine";
import { helperThread, type HelperThread } from "./helper";
import { BROWSER_MEMORY_LIMIT, availableThreads } from "./limits";

/** Quick jobs report nothing, and long ones no faster than a figure can follow. */
const FIRST_REPORT_MILLISECONDS = 250;
const REPORT_MILLISECONDS = { numbers: 150, films: 400 };

function spawn(): HelperThread {
  const worker = new Worker(location.href, { type: "module", name: "helper" });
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
let report: (progress: Report) => void = () => {};
let cancelFlag: Int32Array | undefined;

export const solverApi = {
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

  prepare: async (model: string): Promise<void> => void (await findModel(model).solver()),

  /** Nothing, if the job was cancelled. */
  async run(job: Job): Promise<Result | undefined> {
    const cancelled = new Error("cancelled");
    const first = performance.now() + FIRST_REPORT_MILLISECONDS;
    const due = { numbers: first, films: first };
    try {
      const result = await engine.run(job, ({ preview, ...progress }) => {
        if (cancelFlag && Atomics.load(cancelFlag, 0)) throw cancelled;
        if ((progress.residuals ?? progress.fraction ?? progress.stage) === undefined) return;
        // A preview has a clock of its own, or the far more frequent residuals would crowd it out.
        const kind = preview && job.fields ? "films" : "numbers";
        if (performance.now() < due[kind]) return;
        report(kind === "films" ? { ...progress, films: preview?.() as Films } : progress);
        due[kind] = performance.now() + REPORT_MILLISECONDS[kind];
      });
      // Only fields are made afresh for each result; eigenvalues may belong to a cache.
      return transfer(result, result.kind === "solve" ? result.fields.map((field) => field.values.buffer) : []);
    } catch (error) {
      if (error === cancelled) return undefined;
      throw error;
    }
  },
};
