import { MODELS } from "../src/models/registry";
import { expect, expectNoOverflow, test } from "./fixtures";

test("the gallery searches, filters and compares, with one script and no model in it", async ({ page }) => {
  const scripts = [];
  page.on("response", (response) => response.url().endsWith(".js") && scripts.push(response.text()));
  await page.goto("#/");
  const [cards, rows] = [page.getByRole("heading", { level: 3 }), page.getByRole("rowheader")];
  await expect(cards).toHaveText(MODELS.map(({ title }) => title));
  await page.getByRole("button", { name: "Compare the methods" }).click();
  await expect(page.getByRole("columnheader", { name: "What is proved" })).toBeInViewport();
  await expect(rows).toHaveText(MODELS.filter(({ citation }) => citation).map(({ title }) => title));
  await expect(page.locator("td:empty")).toHaveCount(0);

  await page.getByRole("searchbox").fill("oosterlee sabr");
  await expect(cards).toHaveText(["Option prices with Crank–Nicolson"]);
  await expect(rows).toHaveCount(1);
  await page.getByRole("button", { name: "Waves" }).click();
  await expect(page.getByRole("status")).toContainText("No paper matches");
  expect(scripts).toHaveLength(1);
  expect(await scripts[0]).not.toMatch(/plotly_relayout|timingCase/);
});

test("every card has its picture and room for its equation, on a projector and on a phone", async ({ page }) => {
  await page.goto("#/");
  for (const width of [1366, 390]) {
    await page.setViewportSize({ width, height: 768 });
    await page.getByRole("searchbox").waitFor();
    // A picture is fetched when its card comes into sight.
    for (const card of await page.locator(".card").all()) {
      await card.scrollIntoViewIfNeeded();
      await expect(card.locator("img")).toHaveAttribute("src");
    }
    const flawed = await page.locator(".card").evaluateAll(async (cards) => {
      await Promise.all([
        document.fonts.ready,
        ...cards.map((card) => Object.assign(card.querySelector("img"), { loading: "eager" }).decode()),
      ]);
      const right = (element) => element.getBoundingClientRect().right;
      return cards
        .filter((card) => right(card.querySelector(".katex")) > right(card) - 8)
        .map((card) => card.querySelector("h3").textContent);
    });
    expect(flawed).toEqual([]);
    await expectNoOverflow(page);
  }
});

test("Back returns to the search and the scroll position, and a link starts afresh", async ({ page }) => {
  await page.goto("#/");
  await page.getByRole("searchbox").fill("GMRES");
  const link = page.locator(".card a").last();
  await link.scrollIntoViewIfNeeded();
  const scroll = await page.evaluate(() => scrollY);
  expect(scroll).toBeGreaterThan(500);
  await link.click();
  await page.getByRole("figure").first().waitFor();
  await page.goBack();
  await expect(page.getByRole("searchbox")).toHaveValue("GMRES");
  await expect.poll(() => page.evaluate(() => scrollY)).toBe(scroll);

  await page.goForward();
  await page.getByRole("figure").first().waitFor();
  await page.getByRole("link", { name: "Papers", exact: true }).click();
  await expect(page.getByRole("searchbox")).toHaveValue("");
});
