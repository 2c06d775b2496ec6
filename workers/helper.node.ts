import { parentPort } from "node:worker_threads";
import { helperHandler } from "./helper";

parentPort?.on(
  "message",
  helperHandler((loaded) => parentPort?.postMessage(loaded)),
);
