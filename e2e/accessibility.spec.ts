import { readFileSync } from "node:fs";
import AxeBuilder from "@axe-core/playwright";
import { MODELS } from "../src/models/registry";
import { expect, expectNoOverflow, figure, metric, openPaper, settled, test } from "./fixtures";

const WCAG = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"];
const SHARED = readFileSync("src/notebook/frozen/format-1.link", "utf8").trim().replace(/.*#/, "#");
/** One of each kind: standard figures, a file and films, and formulas. PINTLAB_WALK_STOPS asks for all. */
const PAPERS = process.env.PINTLAB_WALK_STOPS
  ? MODELS.map(({ id }) => id)
  : ["riesz-bdf2", "inverse-source-direct", "own-problem"];

async function expectAccessible(page, where) {
  for (const colorScheme of ["light", "dark"]) {
    await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
    await expect(page.locator("html")).toHaveAttribute("data-theme", colorScheme);
    // Only the colours differ in the dark.
    const axe = new AxeBuilder({ page }).setLegacyMode();
    const { violations } = await (
      colorScheme === "dark" ? axe.withRules("color-contrast") : axe.withTags(WCAG)
    ).analyze();
    expect
      .soft(
        violations.map(({ id, nodes }) => [id, nodes[0].html]),
        `${where}, ${colorScheme}`,
      )
      .toEqual([]);
  }
}

for (const id of PAPERS) {
  test(`${id} breaks no rule`, async ({ page }) => {
    await openPaper(page, id);
    await page.getByText("More", { exact: true }).click();
    await expectAccessible(page, id);
  });
}

test("the gallery, notebooks and their dialogs break no rule, and fit a phone", async ({ page }) => {
  test.setTimeout(180_000);
  const check = async (where) => {
    await expect(page.locator('[aria-busy="true"]')).toHaveCount(0);
    await expectAccessible(page, where);
    await page.setViewportSize({ width: 390, height: 760 });
    await expectNoOverflow(page);
    await page.setViewportSize({ width: 1366, height: 768 });
  };
  await page.goto("#/model/unknown");
  await page.getByRole("alert").waitFor();
  await check("the gallery");
  await page.goto(SHARED);
  await page.getByRole("button", { name: "Save a copy" }).first().click();
  await expect(page).toHaveURL(/#\/notebook\//);
  await settled(page);
  await check("a notebook");
  await page.getByRole("button", { name: "Share" }).click();
  await page.getByRole("dialog").waitFor();
  await check("sharing");
  await page.keyboard.press("Escape");
  await page.getByRole("link", { name: "Notebooks" }).click();
  await page.getByRole("button", { name: "Open notebook" }).waitFor();
  await check("the library");
  await page.goto("#/start");
  await page.getByRole("button", { name: "Present" }).click();
  await expectAccessible(page, "a slide");
});

test("the keyboard alone opens a paper, moves α and exports, and every stop shows its focus", async ({ page }) => {
  async function tabTo(target) {
    await target.waitFor();
    for (let press = 0; press < 60; press++) {
      await page.keyboard.press("Tab");
      const unmarked = await page.evaluate(() => {
        const isMarked = (element) =>
          element &&
          getComputedStyle(element).outlineStyle !== "none" &&
          getComputedStyle(element).outlineWidth !== "0px";
        const { activeElement: focused } = document;
        return [focused, focused.closest(".card, .search")].some(isMarked) ? "" : focused.outerHTML;
      });
      expect(unmarked).toBe("");
      if (await target.evaluate((element) => element === document.activeElement)) return;
    }
    throw new Error("The keyboard does not get there.");
  }
  await page.goto("#/");
  await tabTo(page.getByRole("link", { name: MODELS[0].title }).first());
  await page.keyboard.press("Enter");
  await settled(page);
  await tabTo(page.getByRole("slider").first());
  await page.keyboard.press("End");
  await expect.poll(() => metric(page, "iterations")).toBe(15);
  await tabTo(figure(page, "Spectrum").getByRole("button", { name: "Export" }));
  await page.keyboard.press("Enter");
  await expect(page.getByRole("menuitem", { name: "SVG" })).toBeFocused();
  const [download] = await Promise.all([page.waitForEvent("download"), page.keyboard.press("Enter")]);
  expect(download.suggestedFilename()).toMatch(/\.svg$/);
});
