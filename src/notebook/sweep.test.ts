import { expect, test } from "vitest";
import { bibtex } from "../figures/export/latex";
import { latexTable } from "../figures/export/table";
import { defaultsOf } from "../model/validation";
import { MODELS, findModel } from "../models/registry";
import { run } from "../testing/helpers";
import { observedOrder, powerLawOrder } from "../numerics/functions/order";
import { gridOf, idleInSweep, rangeWarning, sweepGrid, usualValues, variedValues } from "./sweep";
import { runNear, sweepContent, sweepPivot } from "./sweepContent";
import { SweepRuns } from "./sweepRuns";

const riesz = findModel("riesz-bdf2");

test.each([
  ["riesz-bdf2", "alpha", "1e-8:1:5:log", [1e-8, 1e-6, 1e-4, 0.01, 1]],
  ["riesz-bdf2", "nt", "8:64:4:log", [8, 16, 32, 64]],
  ["riesz-bdf2", "alpha", " 1/2, auto ,0.5", [0.5, "auto"]],
  ["sinc-nystrom", "nt", "9:21:4", [9, 13, 17, 21]],
  ["own-problem", "diffusion", "0.01:1:3:log", ["0.01", "0.1", "1"]],
  ["own-problem", "diffusion", "max(x,0.5),2", ["max(x,0.5)", "2"]],
])("%s %s=%s", (id, key, values, expected) => expect(variedValues(findModel(id), { key, values })).toEqual(expected));

test.each([
  [[["alpha", "0:1:3:log"]], /positive ends/],
  [[["alpha", "1:2"]], /from:to:count/],
  [[["alpah", "1"]], /Did you mean alpha/],
  [
    [
      ["nt", "4"],
      ["nt", "8"],
    ],
    /varied twice/,
  ],
  [
    [
      ["alpha", "0.1:1:400"],
      ["diffusion", "1:2:400"],
    ],
    /160,000 runs/,
  ],
])("%j is refused", (pairs, message) =>
  expect(() =>
    gridOf(
      riesz,
      pairs.map(([key, values]) => ({ key, values })),
    ),
  ).toThrow(message),
);

test.each(MODELS)("the presets' sweeps, and the first values of any parameter, are valid for $id", (model) => {
  for (const { sweep } of model.presets) if (sweep) expect(sweepGrid(model, sweep).size).toBeGreaterThan(3);
  for (const key of Object.keys(model.parameters))
    expect(variedValues(model, usualValues(model, key, defaultsOf(model), 9)).length).toBeGreaterThan(0);
});

test("the observed order ignores gaps", () =>
  expect(observedOrder([1, 2, 4, 8], [3, NaN, 3 / 16, 3 / 64])).toBeCloseTo(-2, 12));

test("only a power law is given a slope", () => {
  const x = [1, 2, 4, 8, 16];
  expect(powerLawOrder(x, [1, 0.26, 0.061, 0.016, 0.0039])).toBeCloseTo(-2, 1);
  expect([powerLawOrder(x, [1, 0.1, 0.01, 0.05, 0.3]), powerLawOrder(x, [1, 0.1, 0.01, 0.01, 0.01])]).toEqual([
    undefined,
    undefined,
  ]);
});

test.each([
  ["nt", "16:16:64", /the one value 16.*16:64:4:linear/],
  ["nt", "10:20:100", /11 values from 10 to 20.*10:90:5:linear/],
  ["alpha", "0.1:0.1:1", /0.1:1:10:linear/],
  ["nt", "16:64:4", /^none/],
  ["nt", "16:16:64:linear", /^none/],
  ["spaceOrder", "1.5:2:11", /^none/],
])("the range %s=%s is told from MATLAB's", (key, values, warning) =>
  expect(rangeWarning(riesz, { key, values }) ?? "none").toMatch(warning),
);

test("a setting is idle in a sweep only if no run reads it", () => {
  const idle = (methods) =>
    idleInSweep(
      riesz,
      { ...defaultsOf(riesz), alpha: 0.3 },
      gridOf(riesz, [{ key: "method", values: methods }]),
      "solve",
    );
  expect(idle("sequential,none")).toEqual([expect.stringMatching(/^alpha = 0.3 has no effect/)]);
  expect(idle(`sequential,${defaultsOf(riesz).method}`)).toEqual([]);
});

test("a run whose true residual misses the tolerance is marked in the charts, the table and the data", async () => {
  const plan = { metric: "iterations", x: { key: "alpha", values: "1e-14,0.01" }, by: { key: "nt", values: "32" } };
  const runs = new SweepRuns(riesz, defaultsOf(riesz), sweepGrid(riesz, plan), "solve", 1e9);
  await runs.fill((job) => run(job.model, job.task, job.params), 1);
  const sweep = { model: riesz, plan, grid: runs.grid, points: runs.points };
  for (const heatMap of [false, true])
    expect(sweepContent({ ...sweep, plan: { ...plan, heatMap } }).chart.series.at(-1)).toMatchObject({
      name: "doubtful",
      x: [1e-14],
    });
  const { header, rows } = sweepContent(sweep).table();
  expect(rows.map((row) => row[header.indexOf("doubt")])).toEqual([expect.stringContaining("true residual"), ""]);
  expect(latexTable(sweepPivot(sweep)).match(/rlap.*dagger/g)).toHaveLength(1);
});

test("a sweep shows second order, marks the runs that fail and goes on", async () => {
  const plan = {
    metric: "error",
    x: { key: "nt", values: "16,1e9,8,32" },
    by: { key: "method", values: "sequential,none" },
    logX: true,
    logY: true,
  };
  const runs = new SweepRuns(
    riesz,
    { ...defaultsOf(riesz), nx: 256, maxIterations: 2 },
    sweepGrid(riesz, plan),
    "solve",
    1e9,
  );
  await runs.fill((job) => run(job.model, job.task, job.params), 2);
  const sweep = { model: riesz, plan, grid: runs.grid, points: runs.points };
  const { chart, table } = sweepContent(sweep);
  expect(chart.series[0].name).toMatch(/^Time stepping, slope −(1\.9|2\.0)/);
  expect([chart.series.at(-1).name, chart.series.at(-1).x.length, table().rows.length]).toEqual(["failed", 5, 8]);
  expect(runs.settingsOf(runNear(sweep, 8, chart.series[0].y[0]))).toMatchObject({ method: "sequential", nt: 8 });
  expect(latexTable(sweepPivot(sweep))).toMatch(
    /\\toprule\n {2}nt & sequential & none \\\\\n {2}\\midrule\n {2}\$8\$ & \$.*10\^\{-3\}\$ & -- \\\\/,
  );
  expect(sweepContent({ ...sweep, plan: { ...plan, heatMap: true } }).chart.raster.values).toHaveLength(8);
});

test("text stays text in LaTeX", () => {
  expect(latexTable({ header: ["\\input{x} 5% a_b & $"], rows: [] })).toContain(
    "\\textbackslash{}input\\{x\\} 5\\% a\\_b \\& \\$",
  );
  for (const { id, citation } of MODELS.filter((model) => model.citation))
    expect(bibtex(id, citation)).toMatch(/^@(article|misc)\{[ -~\n]*\}\n$/);
  expect(bibtex("key", findModel("wave-minres").citation)).toContain("author = {Lin, Xue-lei and Hon, Sean}");
});

test("LaTeX gets accents, Greek letters and every label of every paper in ASCII", () => {
  expect(latexTable({ header: ["ń β²"], rows: [] })).toContain("{\\'{n}} $\\beta$\\textsuperscript{2}");
  const labels = JSON.stringify(
    MODELS.map(({ parameters, metrics }) => [parameters, metrics]),
    (key, value) => (key === "help" ? undefined : value),
  );
  expect(latexTable({ header: [labels], rows: [] }).match(/[^ -~\n]/g)).toBeNull();
});
