// Driven by the registry, so a new paper is covered at once.
import { MODELS } from "../src/models/registry";
import { paperAddress } from "../src/notebook/address";
import { figuresOf, defaultExperiment } from "../src/notebook/document";
import { experimentRequests } from "../src/notebook/requests";
import { walk } from "../src/testing/walk";
import { control, expect, expectNoOverflow, figure, metric, openPaper, settled, solved, test } from "./fixtures";

/** How many stops of the walk each paper gets here. `src/notebook/walk.test.ts` takes them all. */
const STOPS = Number(process.env.PINTLAB_WALK_STOPS ?? 2);
const QUICK_SECONDS = 0.3;

function sampledStops(model) {
  const isQuick = (experiment) =>
    Object.values(experimentRequests(model, experiment, figuresOf(model, experiment), 1.5e9)).every(
      ({ cost, refused }) => !refused && cost.seconds < QUICK_SECONDS,
    );
  const stops = walk(model).filter(([, experiment]) => isQuick(experiment));
  const count = Math.min(STOPS, stops.length);
  return Array.from({ length: count }, (_, i) => stops[Math.ceil(((i + 1) * stops.length) / count) - 1]);
}

/** What is on screen shows no trace of a failed computation or of TeX, and no figure is empty without a word. */
async function expectWhole(page, where) {
  const flaws = await page.locator(".paper").evaluate((paper) => {
    const copy = paper.cloneNode(true);
    for (const hidden of copy.querySelectorAll("annotation, code, .prose")) hidden.remove();
    const drawn = "[data-painter], .placeholder";
    return [
      ...(copy.textContent.match(/.{0,30}(NaN|undefined|\\[a-z]+|[_^]\{).{0,30}/g) ?? []),
      ...[...paper.querySelectorAll(".katex-error")].map((error) => error.textContent),
      ...[...paper.querySelectorAll("figure")]
        .filter((item) => !item.querySelector(drawn))
        .map((item) => item.ariaLabel),
    ];
  });
  expect(flaws, where).toEqual([]);
}

for (const model of MODELS.filter(({ id }) => id !== "workbench")) {
  test(`${model.id} opens solved, follows its controls, recomputes a table and fits a phone`, async ({ page }) => {
    test.setTimeout(90_000 + 5000 * STOPS);
    await openPaper(page, model.id);
    for (const key of figuresOf(model, defaultExperiment(model)).slice(0, 3)) {
      const shown = figure(page, model.figures[key].title);
      await expect(shown).toBeInViewport({ ratio: 0.99 });
      await expect(shown).toHaveAccessibleDescription(/^(A (plot|map) of .*\d|No iterations)/);
    }
    await expect(page.locator(".katex-display").first()).toBeAttached();
    await expect(page.getByRole("radio", { checked: true })).toHaveCount(1);
    await expectWhole(page, "the defaults");

    const slider = page
      .locator("[data-parameter]")
      .filter({ has: page.getByRole("slider") })
      .first();
    const key = await slider.getAttribute("data-parameter");
    await expect(control(page, key)).toBeInViewport({ ratio: 1 });
    await slider.getByRole("slider").press("ArrowRight");
    await expect(page).toHaveURL(new RegExp(`${key}=`));
    await settled(page);
    const expected = solved(model.id, Object.fromEntries(new URLSearchParams(page.url().split("?")[1]))).metrics;
    for (const [name, value] of Object.entries(expected).filter(([name]) => !/seconds/i.test(name)))
      expect(await metric(page, name), name).toBeCloseTo(value, Math.abs(value) < 1e-3 ? 7 : 1);

    for (const [stop, experiment] of sampledStops(model)) {
      await page.goto(paperAddress(model, experiment));
      await settled(page);
      await expectWhole(page, stop);
    }

    await page.setViewportSize({ width: 390, height: 760 });
    await page.getByRole("slider").and(page.locator("[data-parameter] *")).last().scrollIntoViewIfNeeded();
    await expect(page.getByRole("figure").first()).toBeInViewport({ ratio: 0.9 });
    await expectNoOverflow(page);

    await page.getByRole("button", { name: /^Recompute/ }).click();
    await expect(page.locator('[data-outcome="match"]').first()).toBeVisible();
    await expect(page.locator('[data-outcome="miss"]')).toHaveCount(0);
  });
}

test("following the lessons round twice leaves no plots, workers or memory behind", async ({ page, context }) => {
  test.setTimeout(300_000);
  const inspector = await context.newCDPSession(page);
  const rounds = [];
  await page.goto("#/");
  for (let round = 0; round < 2; round++) {
    await page.getByRole("link", { name: MODELS[0].title }).first().click();
    for (const [index, { title }] of MODELS.entries()) {
      if (index > 0) await page.locator('[rel="next"]').dispatchEvent("click");
      await expect(page.getByRole("heading", { level: 1 })).toHaveText(title);
      await expect(page.locator("[data-metric]").first()).toBeAttached();
      await expect(page.locator(".js-plotly-plot").first()).toBeAttached();
    }
    await page.getByRole("link", { name: "Papers" }).click();
    await expect(page.locator(".js-plotly-plot")).toHaveCount(0);
    await inspector.send("HeapProfiler.collectGarbage");
    rounds.push({
      bytes: (await inspector.send("Runtime.getHeapUsage")).usedSize,
      nodes: (await inspector.send("Memory.getDOMCounters")).nodes,
      workers: await page.evaluate(async () => (await navigator.locks.query()).held.length),
    });
  }
  // The pool's solvers, one worker for spectra and one for charts.
  expect(rounds[1].workers).toBeLessThanOrEqual(
    await page.evaluate(() => 2 + Math.max(2, navigator.hardwareConcurrency)),
  );
  // Optimised code still accumulates in the second round.
  expect(rounds[1].bytes).toBeLessThan(1.15 * rounds[0].bytes);
  expect(rounds[1].nodes).toBeLessThan(rounds[0].nodes + 100);
});
