import { once } from "node:events";
import { Worker } from "node:worker_threads";
import type { Job, Result } from "../src/model/job";
import { textParameter } from "../src/model/typed";
import { InputError } from "../src/model/validation";
import { findModel } from "../src/models/registry";
import type { Workspace } from "../src/runtime/workspace";
import { Engine, type EngineOptions } from "./engine";

/** For what the interpreter's own count misses, such as text. Arrays of numbers lie outside it. */
const HEAP_MEGABYTES = 2048;

type Answer = { result: Result } | { failure: Pick<Error, "name" | "message"> };

/** An engine for Node that hands a script's jobs to a worker, with no environment and a heap of its own. */
export class ScriptEngine extends Engine {
  private worker: Worker | undefined;
  private previous: Promise<unknown> = Promise.resolve();

  constructor(private readonly settings: EngineOptions) {
    super(settings);
  }

  override async run(job: Job, monitor?: Workspace["monitor"]): Promise<Result> {
    if (!textParameter(findModel(job.model))?.[1].text.isProgram) return super.run(job, monitor);
    // Answers carry no name, so one job is asked at a time.
    const result = this.previous.then(() => this.ask(job));
    this.previous = result.catch(() => {});
    return result;
  }

  private async ask(job: Job): Promise<Result> {
    const { memoryLimit, threads, portable } = this.settings;
    this.worker ??= new Worker(new URL(/* @vite-ignore */ "script.js", import.meta.url), {
      workerData: { memoryLimit, threads, portable },
      env: {},
      execArgv: [],
      resourceLimits: { maxOldGenerationSizeMb: HEAP_MEGABYTES },
    });
    this.worker.postMessage(job);
    const [answer] = (await once(this.worker, "message").catch((error: NodeJS.ErrnoException) => {
      this.worker = undefined;
      throw error.code === "ERR_WORKER_OUT_OF_MEMORY" ? new InputError("script: it ran out of memory.") : error;
    })) as Answer[];
    if ("result" in answer) return answer.result;
    const { name, message } = answer.failure;
    throw name === "InputError" ? new InputError(message) : new Error(message);
  }

  override dispose(): void {
    super.dispose();
    void this.worker?.terminate();
    this.worker = undefined;
  }
}
