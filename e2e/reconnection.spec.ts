import { expect, exported, figure, metric, openPaper, settled, test } from "./fixtures";

/** The current midway between the islands, and how far apart the two ends of the separatrix are. */
const picture = (page) =>
  figure(page, "Solution")
    .locator('[data-painter="plotly"] .js-plotly-plot')
    .evaluate(({ data }) => {
      const [{ z }, separatrix] = [data[0], data.at(-1).x.filter(Number.isFinite)];
      const axis = z[z.length >> 1];
      return { current: axis[axis.length >> 1], width: Math.max(...separatrix) - Math.min(...separatrix) };
    });

test("the quick island preset plays a reconnection", async ({ page }) => {
  await openPaper(page, "mhd-space-time");
  await page.getByLabel("Preset").selectOption("Fig. 3, quick size");
  const solution = figure(page, "Solution");
  await expect(solution.getByRole("button", { name: "Pause" })).toBeVisible();
  await expect(solution.getByRole("button", { name: "Play" })).toBeVisible();
  await settled(page);
  expect(await metric(page, "reconnectedFlux")).toBeCloseTo(0.1313, 4);

  const time = solution.getByRole("slider", { name: "Time" });
  await expect(time).toHaveAttribute("aria-valuetext", "t = 10");
  const merged = await picture(page);
  await time.press("Home");
  await expect(time).toHaveAttribute("aria-valuetext", "t = 0");
  await settled(page);
  const apart = await picture(page);
  expect(apart.width).toBeGreaterThan(1.4);
  expect(merged.width).toBeLessThan(0.5);
  expect(merged.current).toBeLessThan(apart.current / 2);

  expect(String((await exported(page, "Solution", "CSV")).bytes)).toMatch(/^x,y,j at t = 0,A\n/);
  expect(String((await exported(page, "Solution", "SVG")).bytes)).not.toContain("<image");
});
