// Driven by the registry, so a new paper is covered at once.
import AxeBuilder from "@axe-core/playwright";
import { MODELS } from "../src/models/registry";
import { control, expect, figure, metric, openPaper, settled, solved, test } from "./fixtures";

for (const model of MODELS) {
  test(`${model.id} opens solved, follows its first slider and recomputes a table`, async ({ page }) => {
    await page.goto("#/");
    await page.getByRole("link", { name: model.title }).click();
    await settled(page);
    for (const { title } of Object.values(model.figures).slice(0, 3)) {
      await expect(figure(page, title)).toBeInViewport({ ratio: 0.99 });
      await expect(figure(page, title).locator(".scatterlayer path, .heatmaplayer image").first()).toBeAttached();
    }
    await expect(page.locator(".katex-display").first()).toBeAttached();
    await expect(page.locator(".katex-error")).toHaveCount(0);

    const [key] = Object.entries(model.parameters).find(([, parameter]) => parameter.main && parameter.slider);
    await expect(control(page, key)).toBeInViewport({ ratio: 1 });
    await control(page, key).getByRole("slider").press("ArrowRight");
    await expect(page).toHaveURL(new RegExp(`${key}=`));
    await settled(page);
    const expected = solved(model.id, Object.fromEntries(new URLSearchParams(page.url().split("?")[1]))).metrics;
    for (const [name, value] of Object.entries(expected))
      expect(await metric(page, name), name).toBeCloseTo(value, Math.abs(value) < 1e-3 ? 7 : 1);

    await page.getByRole("button", { name: /^Recompute/ }).click();
    await expect(page.locator('[data-outcome="match"]').first()).toBeVisible();
    await expect(page.locator('[data-outcome="miss"]')).toHaveCount(0);
  });

  test(`${model.id} fits a phone, and keeps a figure in view beside every slider`, async ({ page }) => {
    await page.setViewportSize({ width: 390, height: 760 });
    await openPaper(page, model.id);
    await page.getByRole("slider").and(page.locator("[data-parameter] *")).last().scrollIntoViewIfNeeded();
    await expect(page.getByRole("figure").first()).toBeInViewport({ ratio: 0.9 });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(390);
  });
}

test("the gallery searches and filters, and loads no plotting or solver code", async ({ page }) => {
  const requests = [];
  page.on("request", (request) => requests.push(request.url()));
  await page.goto("#/");
  await expect(page.getByRole("heading", { level: 2 })).toHaveCount(MODELS.length);
  await page.getByRole("searchbox").fill("oosterlee heston");
  await expect(page.getByRole("heading", { level: 2 })).toHaveText(["Option prices with Crank–Nicolson"]);
  await page.getByRole("button", { name: "Waves" }).click();
  await expect(page.getByRole("status")).toContainText("No paper matches");
  expect(requests.filter((url) => /plotly|solver/.test(url))).toEqual([]);
});

test("visiting every paper twice, surfaces included, leaves no plots or workers behind", async ({ page }) => {
  const counts = [];
  for (let round = 0; round < 2; round++) {
    for (const { id } of MODELS) {
      await openPaper(page, `${id}?view.solution=surface`);
      await expect(page).toHaveTitle(new RegExp(MODELS.find((model) => model.id === id).title));
      await expect(figure(page, "Solution").locator(".js-fill").first()).toBeAttached();
    }
    await page.goto("#/");
    await expect(page.locator(".js-plotly-plot")).toHaveCount(0);
    counts.push(await page.evaluate(async () => (await navigator.locks.query()).held.length));
  }
  expect(counts[1]).toBeLessThanOrEqual(await page.evaluate(() => 2 + Math.max(2, navigator.hardwareConcurrency)));
});

for (const colorScheme of ["light", "dark"]) {
  test(`the gallery and a paper pass the accessibility rules in ${colorScheme}`, async ({ page }) => {
    await page.emulateMedia({ colorScheme });
    const violations = async () =>
      (await new AxeBuilder({ page }).withTags(["wcag2a", "wcag2aa"]).analyze()).violations.map(({ id, nodes }) => [
        id,
        nodes[0].html,
      ]);
    await page.goto("#/");
    await page.getByRole("searchbox").waitFor();
    expect(await violations()).toEqual([]);
    await openPaper(page, MODELS[0].id);
    expect(await violations()).toEqual([]);
  });
}
