import { spawnSync } from "node:child_process";
import { expect, test } from "@playwright/test";
import { listModels, solve, spectrum } from "pintlab";
import { cli, solved } from "./fixtures";

test("the library agrees with the command line, also when calls overlap", async () => {
  const sizes = [16, 64, 256];
  const runs = await Promise.all(sizes.map((nt) => solve("riesz-bdf2", { nt, alpha: "1/8" })));
  for (const [i, { metrics, residuals, params, fields }] of runs.entries()) {
    expect(solved("riesz-bdf2", { nt: sizes[i], alpha: 0.125 })).toMatchObject({ metrics, residuals, params });
    expect(fields[0].values).toHaveLength((sizes[i] + 1) * fields[0].space[0].values.length);
  }
  expect(listModels()).toEqual(JSON.parse(cli("list", "--json").stdout));
});

test("what a caller does to a result changes no later one", async () => {
  const first = await spectrum("wave-minres");
  const copy = structuredClone(first.eigenvalues);
  expect(copy.multiplicity.reduce((sum, count) => sum + count)).toBe(first.stats.count);
  first.eigenvalues.re.fill(0);
  expect((await spectrum("wave-minres")).eigenvalues).toEqual(copy);
});

test("bad input rejects with its cause, and the next call works", async () => {
  for (const [call, message] of [
    [() => solve("riesz"), /Did you mean riesz-bdf2/],
    [() => solve("riesz-bdf2", { alhpa: 1 }), /Did you mean alpha/],
    [() => solve("riesz-bdf2", null), /must be an object/],
    [() => solve("riesz-bdf2", {}, { threads: 0.5 }), /threads must be/],
    [() => solve("riesz-bdf2", { nt: 4096 }, { memoryLimit: 1e6 }), /nt = 4096/],
  ])
    await expect(call()).rejects.toMatchObject({ name: "InputError", message: expect.stringMatching(message) });
  expect((await solve("riesz-bdf2")).converged).toBe(true);
});

test("Node exits by itself after a solve on threads", () => {
  const script = `import { solve } from "pintlab";
    console.log((await solve("riesz-bdf2", { nt: 256, nx: 512 }, { threads: 3 })).converged);`;
  const { status, stdout } = spawnSync(process.execPath, ["--input-type=module", "-e", script], { timeout: 60_000 });
  expect([status, String(stdout).includes("true")]).toEqual([0, true]);
});
