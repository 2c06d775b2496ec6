import { Worker } from "node:worker_threads";
import { afterAll, describe, expect, test } from "vitest";
import { MODELS } from "../src/models/registry";
import { projectSeconds } from "../src/runtime/profile";
import { expectClose, paramsOf } from "../src/testing/helpers";
import { Engine } from "./engine";
import { nodeHelper } from "./nodeThreads";

const helperUrl = new URL("helper.node.ts", import.meta.url).href;
const worker = (code) => nodeHelper(new Worker(code, { eval: true }));
const spawn = () => worker(`import("tsx/esm/api").then(({ register }) => (register(), import("${helperUrl}")))`);

const engines = [];
const engine = (options) => engines[engines.push(new Engine({ memoryLimit: 1e9, threads: 1, ...options })) - 1];
afterAll(() => engines.forEach((each) => each.dispose()));

const [one, portable] = [engine(), engine({ portable: true })];
// With no grain every loop is shared, however small: five threads then outnumber the frequencies of nt = 7.
const many = engine({ threads: 5, spawn, grain: 0 });
const job = (model, input) => ({ model, task: "solve", params: paramsOf(model, input), fields: true });

const AWKWARD_SIZES = [
  { nt: 7, nx: 11 },
  { nt: 47, nx: 38 },
];
// These two count cells of high degree, each with dozens or hundreds of unknowns.
const SIZES_IN_CELLS = {
  "spectral-collocation": [
    { nt: 1, nx: 2 },
    { nt: 3, nx: 3 },
  ],
  "mhd-space-time": [
    { nt: 3, nx: 4 },
    { nt: 7, nx: 10 },
  ],
};

describe.each(MODELS.filter(({ id }) => id !== "workbench"))("$id", ({ id }) => {
  test.each(SIZES_IN_CELLS[id] ?? AWKWARD_SIZES)("all paths agree at %o", async (size) => {
    const [reference, threaded, plain] = [
      await one.run(job(id, size)),
      await many.run(job(id, size)),
      await portable.run(job(id, size)),
    ];
    expect([reference.converged, threaded.threads]).toEqual([true, 5]);
    expect(threaded.metrics).toEqual(reference.metrics);
    expectClose(threaded.fields[0].values, reference.fields[0].values, 0);
    expect(Math.abs((plain.metrics.iterations ?? 0) - (reference.metrics.iterations ?? 0))).toBeLessThanOrEqual(1);
    expectClose(plain.fields[0].values, reference.fields[0].values, 1e-7);
  });
});

const large = job("riesz-bdf2", { nt: 128, nx: 512 });

test("a small problem stays on one thread, and a large one does not", async () => {
  const usual = engine({ threads: 2, spawn });
  expect([(await usual.run(job("riesz-bdf2", {}))).threads, (await usual.run(large)).threads]).toEqual([1, 2]);
});

test("a job that is cancelled in the middle of a shared loop leaves the team fit for the next", async () => {
  let calls = 0;
  const cancel = () => {
    if (++calls === 20) throw new Error("cancelled");
  };
  await expect(many.run(large, cancel)).rejects.toThrow("cancelled");
  expect((await many.run(large)).metrics).toEqual((await one.run(large)).metrics);
});

test("a helper that cannot start costs speed and nothing else", async () => {
  const result = await engine({ threads: 2, spawn: () => worker("throw new Error('broken')") }).run(large);
  expect([result.converged, result.threads]).toEqual([true, 1]);
});

test("a growing basis stops at the memory limit, as a result", async () => {
  const result = await engine({ memoryLimit: 2e6 }).run(job("riesz-bdf2", { method: "none" }));
  expect([result.stop, result.converged]).toEqual(["memory-limit", false]);
});

test("the projection cannot use more cores than a loop has pieces", () => {
  const profile = { phases: { assembly: 1, shiftedSolves: 8 }, loops: { 4: 8 }, exchanges: 1 };
  expect([1, 2, 3, 4, 64].map((cores) => projectSeconds(profile, cores))).toEqual([9, 5, 5, 3, 3]);
});
