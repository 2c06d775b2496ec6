// Solves every paper at its defaults and draws the gallery's pictures, so that the gallery itself computes nothing.
import { mkdirSync, writeFileSync } from "node:fs";
import { historyContent, suitedHistoryView } from "../src/figures/history";
import { thumbnail } from "../src/figures/thumbnail";
import type { SolveResult } from "../src/models/core/run";
import { validParams } from "../src/models/core/validation";
import { MODELS } from "../src/models/registry";
import { Engine } from "../workers/engine";

const folder = "public/thumbnails";
const engine = new Engine({ memoryLimit: Infinity, threads: 1 });
mkdirSync(folder, { recursive: true });

for (const model of MODELS) {
  const runs = [];
  for (const method of [String(model.parameters.method.default), ...model.overlay]) {
    const result = (await engine.run({
      model: model.id,
      task: "solve",
      params: validParams(model, { method }),
      fields: true,
    })) as SolveResult;
    runs.push({ method, name: method, colour: 0, result });
  }
  const { chart } = historyContent(runs, suitedHistoryView(runs));
  writeFileSync(`${folder}/${model.id}.svg`, thumbnail(runs[0].result.fields[0], chart));
}
