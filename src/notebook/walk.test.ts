// Every stop of the walk must give a picture or a reason. Runs estimated above PINTLAB_WALK_SECONDS are left out.
import { expect, test } from "vitest";
import { layOut } from "../figures/scene/layout";
import { LIGHT } from "../figures/style";
import { chartSummary } from "../figures/summary";
import { figuresOfMerit } from "../model/job";
import { isSolved } from "../model/solution";
import { plainLabel } from "../formats/text";
import { readSettings } from "../model/validation";
import { MODELS } from "../models/registry";
import { run } from "../testing/helpers";
import { walk } from "../testing/walk";
import { figuresOf } from "./document";
import { contentOf } from "./figureContent";
import { experimentRequests } from "./requests";

const SECONDS = Number(process.env.PINTLAB_WALK_SECONDS ?? 0.25);
const GARBLED = /NaN|undefined|Infinity|\[object|\\[a-z]|\$|[_^]\{/;

function expectPicture(chart, where) {
  const [{ view }] = layOut(chart, { width: 480, height: 240, style: LIGHT }).panels;
  const hasPoints = chart.series.some(({ x, y }) => x.some((value, i) => Number.isFinite(value + y[i])));
  expect
    .soft(hasPoints || !!chart.raster?.values.some(Number.isFinite) || !!chart.caption, `${where} is blank`)
    .toBe(true);
  expect
    .soft(
      [view.x, view.y].every(([from, to]) => Number.isFinite(to - from) && from !== to),
      `${where} has no range`,
    )
    .toBe(true);
  expect.soft(`${chartSummary(chart)} ${plainLabel(chart.caption ?? "")}`, where).not.toMatch(GARBLED);
}

test.each(MODELS)("$id", { timeout: 480_000 * SECONDS }, async (model) => {
  const seen = new Set();
  let pictures = 0;
  for (const [stop, experiment] of walk(model)) {
    expect.soft(readSettings(model, experiment.settings).problems, stop).toEqual([]);
    const figures = figuresOf(model, experiment);
    const requests = experimentRequests(model, { ...experiment, overlay: [] }, figures, 1.5e9);
    if (model.presets.some(({ name }) => name === stop)) expect.soft(requests.solve.refused, stop).toBeUndefined();
    for (const [task, { key, job, cost, refused }] of Object.entries(requests)) {
      if (refused || cost.seconds > SECONDS || seen.has(key)) continue;
      seen.add(key);
      const result = await run(model.id, job.task, job.params, {}, job.view).catch((error) => {
        expect.soft(error.stack, `${task} at ${stop}`).toBeUndefined();
      });
      if (!result) continue;
      expect.soft(Object.values(figuresOfMerit(result)).filter(Number.isNaN), `${task} at ${stop}`).toEqual([]);
      for (const text of [...(result.warnings ?? []), result.verdict?.text ?? ""])
        expect.soft(plainLabel(text), stop).not.toMatch(GARBLED);
      for (const figure of figures) {
        const content = contentOf(model, figure, experiment.views, [{ job, result }]);
        if (content) expectPicture(content.chart, `${figure} at ${stop}`);
        else if (task === "solve" && model.figures[figure].source === "solution")
          expect.soft(isSolved(result.stop), `${figure} at ${stop} is missing`).toBe(false);
        pictures += content ? 1 : 0;
      }
    }
  }
  expect(pictures).toBeGreaterThan(20);
});
