// Solves every model and draws the gallery's pictures, so that the gallery itself computes nothing.
import { mkdirSync, writeFileSync } from "node:fs";
import { fieldRaster } from "../src/figures/field";
import { historyContent, suitedHistoryView } from "../src/figures/history";
import { thumbnail } from "../src/figures/thumbnail";
import type { Chart } from "../src/model/chart";
import type { Model } from "../src/model/model";
import type { SolveResult } from "../src/model/job";
import { validParams } from "../src/model/validation";
import { MODELS } from "../src/models/registry";
import { Engine } from "../workers/engine";

const folder = "public/thumbnails";
const engine = new Engine({ memoryLimit: Infinity, threads: 1 });

const paramsOf = (model: Model, method?: string) =>
  validParams(model, { ...model.thumbnail, ...(method && { method }) });

async function solve(model: Model, method?: string): Promise<SolveResult> {
  const job = { model: model.id, task: "solve", params: paramsOf(model, method), fields: !method };
  return (await engine.run(job)) as SolveResult;
}

const lastFrame = (result: SolveResult, figure: string) => result.films[figure]?.[0]?.frames.at(-1);

function solutionChart(result: SolveResult): Chart {
  const frame = lastFrame(result, "solution");
  if (frame) return frame;
  const [field] = result.fields;
  return { x: { label: "" }, y: { label: "" }, series: [], raster: fieldRaster(field, field.time.values.length - 1) };
}

async function historyChart(model: Model, first: SolveResult): Promise<Chart> {
  const [results, params] = [[first], paramsOf(model)];
  const others = model.overlay.filter((method) => method !== params.method && !model.conflict?.({ ...params, method }));
  for (const method of others) results.push(await solve(model, method));
  const runs = results.map((result) => ({ method: "", name: "", colour: 0, result }));
  return historyContent(runs, suitedHistoryView(runs)).chart;
}

/** The residual history, or else the first other figure that is a film or a chart. */
async function companionChart(model: Model, result: SolveResult): Promise<Chart | undefined> {
  if (result.history && model.figures.history) return historyChart(model, result);
  const params = paramsOf(model);
  for (const [name, { source, onRequest, when }] of Object.entries(model.figures)) {
    if (name === "solution" || onRequest || when?.(params) === false) continue;
    if (source === "film") return lastFrame(result, name);
    const drawn = source === "chart" ? await engine.run({ model: model.id, task: name, params }) : undefined;
    if (drawn?.kind === "chart") return drawn.chart;
  }
  return undefined;
}

mkdirSync(folder, { recursive: true });
for (const model of MODELS) {
  const result = await solve(model);
  const solution = solutionChart(result);
  // Field lines need the whole width.
  const companion = solution.raster?.isolines ? undefined : await companionChart(model, result);
  writeFileSync(`${folder}/${model.id}.svg`, thumbnail(companion ? [solution, companion] : [solution]));
}
