import { control, expect, exported, figure, openPaper, settled, test, type } from "./fixtures";

const button = (page, name) => page.getByRole("button", { name, exact: true });
const plotOf = (page, name) => figure(page, name).locator('[data-painter="plotly"] .js-plotly-plot');
const contourRows = async (page) =>
  String((await exported(page, "Spectrum", "CSV")).bytes)
    .split("\n")
    .filter((row) => row.includes("ε ="));

/** Where a point of the plane is on the screen. */
const placeOf = (plot, point) =>
  plot.evaluate((element, [re, im]) => {
    const { xaxis, yaxis } = element._fullLayout;
    const { left, top } = element.getBoundingClientRect();
    return [left + xaxis._offset + xaxis.l2p(re), top + yaxis._offset + yaxis.l2p(im)];
  }, point);

test("pseudospectra follow a parameter and a zoom, and a click shows an eigenvector", async ({ page }) => {
  await openPaper(page, "riesz-bdf2?nt=12&nx=12&alpha=1&spatialApproximation=exact");
  await figure(page, "Spectrum").getByRole("button", { name: "Layers" }).click();
  await page.getByRole("menuitemcheckbox", { name: "Pseudospectra" }).click();
  await page.keyboard.press("Escape");
  await settled(page);
  await expect(figure(page, "Spectrum")).toContainText("Contours of σ");
  await expect(page).toHaveURL(/view\.spectrum\.layers=pseudospectra/);
  const whole = await contourRows(page);
  expect(whole.length).toBeGreaterThan(50);

  const plot = plotOf(page, "Spectrum");
  await page.mouse.move(...(await placeOf(plot, [0.2, 0.8])));
  await page.mouse.down();
  await page.mouse.move(...(await placeOf(plot, [2, -0.8])), { steps: 5 });
  await page.mouse.up();
  await expect(button(page, "Reset zoom")).toBeVisible();
  await settled(page);
  const zoomed = (await contourRows(page)).map((row) => Number(row.split(",")[1]));
  expect(Math.max(...zoomed)).toBeLessThan(3);
  await button(page, "Reset zoom").click();
  await settled(page);
  expect(await contourRows(page)).toEqual(whole);

  const outlier = await plot.evaluate(({ data }) =>
    Math.max(...data.filter(({ mode }) => mode === "markers").flatMap(({ x }) => [...x])),
  );
  await page.mouse.move(...(await placeOf(plot, [outlier, 0])), { steps: 3 });
  await expect(plot.locator(".hovertext")).toBeVisible();
  await page.mouse.down();
  await page.mouse.up();
  await expect(figure(page, "Eigenvector")).toContainText(`λ = ${outlier.toPrecision(5)}`);
  await type(page, "alpha", "0.1");
  await settled(page);
  expect(await contourRows(page)).not.toEqual(whole);
});

test("one scrubber moves the three pictures of GMRES, and the bounds get their sentence", async ({ page }) => {
  await openPaper(page, "riesz-bdf2?nt=12&nx=12&method=none&view.history.layers=bounds");
  await expect(figure(page, "Residual history")).toContainText("The pseudospectral bound explains this run best");
  await button(page, "Look inside").click();
  await page.getByRole("menuitemcheckbox", { name: "Step by step" }).click();
  await page.getByRole("slider", { name: "Step by step" }).fill("5");
  const before = await figure(page, "Error").locator("figcaption").textContent();
  await page.getByRole("slider", { name: "Step by step" }).fill("18");
  await expect(figure(page, "Polynomial")).toContainText("step 18");
  await expect(figure(page, "History")).toContainText("After 18 steps");
  await expect(figure(page, "Error").locator("figcaption")).not.toHaveText(before);
});

for (const lecture of ["alpha-circulants", "beyond-eigenvalues", "memory", "map"]) {
  test(`every slide of the lecture ${lecture} fits the screen, with its figure and its credit`, async ({ page }) => {
    test.setTimeout(180_000);
    await page.goto(`#/course/${lecture}`);
    await button(page, "Present").click();
    const slides = page.getByRole("region", { name: "Presentation" });
    const count = Number((await slides.locator("> footer [role=status]").textContent()).split("/")[1]);
    for (let index = 0; index < count; index++) {
      await expect(slides.locator(".prose h2")).toBeInViewport();
      if (await slides.locator(".experiment").count()) {
        await expect(slides.locator('[aria-busy="true"]')).toHaveCount(0, { timeout: 30_000 });
        await expect(slides.getByRole("figure").last()).toBeInViewport({ ratio: 0.95 });
        await expect(slides.locator(".credit")).toBeInViewport();
      }
      await expect(slides.locator(".notice, .placeholder, .katex-error")).toHaveCount(0);
      for (const summary of await slides.locator(".prose summary").all()) await summary.click();
      expect(await slides.locator(".slide-text").evaluate((text) => text.scrollHeight - text.clientHeight)).toBe(0);
      await page.keyboard.press("PageDown");
    }
  });
}

test("a note takes a table, LaTeX's delimiters, a folded answer and a pasted picture, and keeps them", async ({
  page,
}) => {
  await page.goto("#/course/memory");
  await button(page, "Save a copy").click();
  await expect(page).toHaveURL(/#\/notebook\//);
  const note = page.getByRole("group", { name: "Cell 1", exact: true });
  await note.locator(".prose h2").dblclick();
  const box = note.getByRole("textbox", { name: "Markdown" });
  await box.fill(
    "| a | b |\n|---|---|\n| \\(x\\) | 2 |\n\n> [!answer]\n> Seven.\n\n![far](https://example.org/a.png)\n\n",
  );
  await box.evaluate(async (element) => {
    const canvas = new OffscreenCanvas(30, 20);
    canvas.getContext("2d").fillRect(0, 0, 9, 9);
    const clipboardData = new DataTransfer();
    clipboardData.items.add(new File([await canvas.convertToBlob()], "a.png", { type: "image/png" }));
    element.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  });
  await expect(box).toHaveValue(/picture:/);
  await box.press("Shift+Enter");
  await expect(page.getByText("Saved in this browser")).toBeVisible();
  await page.reload();
  await expect(note.locator("td .katex")).toBeVisible();
  await expect(note.getByText("Seven.")).toBeHidden();
  await note.getByText("Answer").click();
  await expect(note.getByText("Seven.")).toBeVisible();
  expect(await note.locator("img").evaluateAll((images) => images.map((image) => image.naturalWidth))).toEqual([30]);
  await expect(control(page, "timeOrder")).toBeVisible();
});
