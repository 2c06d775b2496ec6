// The worker in which the command line runs scripts.
import { parentPort, workerData } from "node:worker_threads";
import type { Job } from "../src/model/job";
import { Engine, type EngineOptions } from "./engine";
import { nodePlatform } from "./nodeThreads";

const engine = new Engine({ ...nodePlatform(), ...(workerData as Partial<EngineOptions>) });

parentPort?.on("message", (job: Job) =>
  engine.run(job).then(
    (result) => parentPort?.postMessage({ result }),
    ({ name, message }: Error) => parentPort?.postMessage({ failure: { name, message } }),
  ),
);
