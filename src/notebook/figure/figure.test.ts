import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { needProgram } from "../../../scripts/outsidePrograms";
import { Engine } from "../../../workers/engine";
import { layOutPage } from "../../figures/composition/page";
import { sheetFile } from "../../figures/export/files";
import { pageSvg } from "../../figures/export/svg";
import { TABLE_WRITERS } from "../../figures/export/table";
import { typedLabel } from "../../formats/texSymbols";
import { defaultsOf } from "../../model/validation";
import { paperFiguresOf } from "../../models/paperFigures";
import { MODELS, findModel } from "../../models/registry";
import { experimentQuery, readQuery } from "../address";
import { defaultExperiment } from "../document";
import { parseNotebook, serializeNotebook } from "../file";
import { composeSheet } from "./compose";
import { runAll } from "./outcomes";
import { paperFigureCell } from "./paper";
import { planFigure, requestsOf } from "./plan";
import { composeTable, planTable } from "./table";

const LIMIT = 4e9;
const engine = new Engine({ memoryLimit: LIMIT, threads: 1 });
const run = (requests) => runAll(requests, (job) => engine.run(job));
const riesz = findModel("riesz-bdf2");
const settings = { ...defaultsOf(riesz), nt: 8, nx: 8 };
const cellOf = (panels, look?) => ({ id: "f", kind: "figure", model: riesz.id, settings, panels, look });
const alphas = { key: "alpha", values: "1,0.1" };

async function sheetOf(cell, cells = []) {
  const plan = planFigure(cell, cells, LIMIT);
  return composeSheet(plan, cell.look, await run(requestsOf(plan)));
}

test("compared values are named in symbols, and each curve is that value's own run", async () => {
  const { panels } = await sheetOf(
    cellOf([{ figure: "history", compare: alphas, across: [{ key: "nt", values: "8,16" }] }]),
  );
  expect(panels.map(({ title }) => title)).toEqual(["N_{t} = 8", "N_{t} = 16"]);
  expect(panels[0].view).toEqual(panels[1].view);
  const alone = await sheetOf(cellOf([{ figure: "history", settings: { alpha: 0.1, nt: 16 } }]));
  expect(panels[1].chart.series.find(({ name }) => name === "α = 0.1").y).toEqual(alone.panels[0].chart.series[0].y);
});

test("a panel follows its cell, and one that fails says why while the rest are drawn", async () => {
  const sweep = { id: "s", kind: "sweep", model: riesz.id, settings, metric: "iterations", x: alphas };
  const panels = [
    { cell: "s" },
    { cell: "gone" },
    { figure: "solution", settings: { nx: 1e9 } },
    { figure: "history", y: { min: -1 } },
  ];
  const sheet = await sheetOf(cellOf(panels), [sweep]);
  expect(sheet.panels[0].chart.series[0].x).toEqual([0.1, 1]);
  expect(sheet.panels.slice(1).map(({ message }) => message)).toEqual(
    ["no longer in the notebook", "of memory", "positive limits"].map((text) => expect.stringContaining(text)),
  );
});

test("the CSV holds what is within the limits, under the axes' names", async () => {
  const sheet = await sheetOf(cellOf([{ figure: "history", x: { min: 1, max: 2, label: "=k" } }]));
  const [header, ...rows] = [...(await sheetFile(sheet, "CSV"))].join("").trim().split("\n");
  expect(header).toBe(`series,"'=k",${sheet.panels[0].chart.y.label.replaceAll(/[{}]/g, "")}`);
  expect(rows.map((row) => row.split(",").slice(1).map(Number))).toEqual(
    [1, 2].map((k) => [k, sheet.panels[0].chart.series[0].y[k]]),
  );
});

test("only known TeX passes into a label", () => {
  expect(typedLabel("\\alpha, $N_t^2$, a_b, $5 or $6, \\input{x}")).toBe("α, N_{t}^{2}, a_b, $5 or $6, \\input{x}");
});

test("figures and tables come back whole from a file and from an address", () => {
  const table = { id: "t", kind: "table", model: riesz.id, settings, rows: [alphas], metrics: ["error"] };
  const cells = [cellOf([{ figure: "spectrum", compare: alphas, title: "a + b & 50%" }], { width: 90 }), table];
  expect(parseNotebook(serializeNotebook({ title: "", cells })).cells).toEqual(cells);
  expect(readQuery(riesz, experimentQuery(riesz, defaultExperiment(riesz), [], cells)).composed).toEqual(cells);
  expect(parseNotebook(serializeNotebook({ title: "", cells: [cellOf([], { width: 1e9 })] })).cells[0].kind).toBe(
    "unreadable",
  );
});

test("a table finds BDF2's order, and gives a dagger to a run that only seems to converge", async () => {
  const rows = [{ key: "nt,nx", values: "(16,16),(32,32)" }];
  const plan = planTable(
    riesz,
    settings,
    { rows, columns: { key: "alpha", values: "0.01,1e-12" }, metrics: ["error", "order"] },
    LIMIT,
  );
  const table = composeTable(plan, await run(plan.requests.flat(2)));
  expect(table.rows[1][3].value).toBeCloseTo(2, 1);
  expect(table.rows[1].slice(2).map(({ dagger }) => dagger)).toEqual([false, false, true, true]);
  expect(TABLE_WRITERS.tex(table)).toContain("\\multicolumn{2}{c}{$\\alpha$ = 0.01}");
});

test("a million eigenvalues stay under 2 MB, keep their outlier, and fit pdflatex's memory", async ({ skip }) => {
  const [x, y] = [0.7548776662, 0.569840291].map((step) =>
    Float64Array.from({ length: 1e6 }, (_, k) => (k * step) % 1),
  );
  x[777] = 1.25;
  const chart = { x: { label: "x" }, y: { label: "y" }, series: [{ x, y, style: "points", colour: 0 }] };
  const sheet = { panels: [{ chart }], look: {}, warnings: [] };
  // Unbuilt, the font's address is a path.
  vi.stubGlobal("fetch", async () => new Response(readFileSync("node_modules/dejavu-fonts-ttf/ttf/DejaVuSans.ttf")));
  const [pdf] = await sheetFile(sheet, "PDF").finally(vi.unstubAllGlobals);
  const [text] = await sheetFile(sheet, "pgfplots");
  expect(Math.max(pdf.length, text.length)).toBeLessThan(2e6);
  expect(text).toContain("(1.25,");
  const latex = needProgram({ names: ["pdflatex"], from: "Debian's texlive-pictures" }, skip);
  const cwd = mkdtempSync(join(tmpdir(), "pintlab-"));
  writeFileSync(join(cwd, "cloud.tex"), text);
  const { stdout } = spawnSync(latex, ["-halt-on-error", "cloud.tex"], { cwd, encoding: "utf8" });
  rmSync(cwd, { recursive: true });
  expect(stdout).toContain("Output written");
}, 180_000);

describe("layouts", () => {
  const curve = (rate, colour) => ({
    name: `α = ${rate}`,
    x: [0, 1, 2, 3],
    y: [0, 1, 2, 3].map((k) => rate ** k),
    style: "linePoints",
    colour,
  });
  const chart = {
    x: { label: "k", integer: true },
    y: { label: "‖r_{k}‖", log: true },
    series: [curve(0.1, 0), curve(0.01, 1)],
  };
  test.each([
    ["single", [{ chart }], {}, []],
    [
      "grid",
      [{ chart, title: "γ = 1.2" }, { chart, title: "<b>" }, { chart }, { message: "It failed." }],
      {},
      ["A warning."],
    ],
    ["monochrome", [{ chart }], { monochrome: true, legend: "above", font: "serif", width: 60, height: 50 }, []],
  ])("%s", (name, panels, look, warnings) =>
    expect(pageSvg(layOutPage({ panels, look, warnings }))).toMatchFileSnapshot(`layouts/${name}.svg`),
  );
});

/** Drawing them all takes minutes, so only those that are estimated to take less than this are, unless asked. */
const DRAWN_SECONDS = process.env.PINTLAB_ALL_FIGURES ? Infinity : 0.15;

test.each(MODELS.map((model) => [model.id, model]))(
  "the figures of %s are valid, and the light ones are drawn",
  async (_, model) => {
    const figures = await paperFiguresOf(model.id);
    const numbers = figures.map(({ number }) => number);
    expect(numbers).toEqual([...new Set(numbers)].sort((a, b) => a - b));
    for (const figure of figures.filter(({ panels }) => panels)) {
      for (const quick of [false, true]) {
        const declared = { id: "f", ...paperFigureCell(model, figure, quick) };
        const [cell] = parseNotebook(serializeNotebook({ title: "", cells: [declared] })).cells;
        expect(cell).toEqual(declared);
        const plan = planFigure(cell, [], LIMIT);
        const requests = requestsOf(plan);
        expect(
          [...plan.panels.map(({ problem }) => problem), ...requests.map(({ refused }) => refused)].filter(Boolean),
        ).toEqual([]);
        if (!quick || requests.reduce((sum, { cost }) => sum + cost.seconds, 0) > DRAWN_SECONDS) continue;
        const { panels } = composeSheet(plan, cell.look, await run(requests));
        expect(
          panels.flatMap(({ message }) => message ?? []),
          `Fig. ${figure.number}`,
        ).toEqual([]);
      }
    }
  },
  600_000,
);
