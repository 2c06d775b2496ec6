import { control, expect, figure, openPaper, settled, test } from "./fixtures";

/** The share of pixels whose colour lies outside the range of the other picture's, within one pixel of the place. */
const strayShare = (page, pictures) =>
  page.evaluate(
    async (files) => {
      const [a, b] = await Promise.all(
        files.map(async (file) => {
          const image = await createImageBitmap(new Blob([Uint8Array.from(atob(file), (c) => c.charCodeAt(0))]));
          const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
          context.drawImage(image, 0, 0);
          return context.getImageData(0, 0, image.width, image.height);
        }),
      );
      // The two smooth the edge of a thin line differently.
      const SLACK = 48;
      const around = [-1, 0, 1].flatMap((i) => [-1, 0, 1].map((j) => 4 * (i * a.width + j)));
      const isStray = (one, other, p) =>
        around.every((step) => other.data[p + step] < one.data[p] - SLACK) ||
        around.every((step) => other.data[p + step] > one.data[p] + SLACK);
      let stray = 0;
      for (let p = 0; p < a.data.length; p++)
        if (Math.abs(a.data[p] - b.data[p]) > SLACK && (isStray(a, b, p) || isStray(b, a, p))) stray++;
      return stray / a.data.length;
    },
    pictures.map((picture) => picture.toString("base64")),
  );

const KINDS = {
  "a density, a log history, a smooth map and matrix cells": "riesz-bdf2",
  "regions, an inset, trails and profiles": "waveform-relaxation?view.spectrum.trails=omega&view.solution=profile",
  "isolines and maps with equal scales": "mhd-space-time",
};

for (const [kinds, address] of Object.entries(KINDS)) {
  test(`the two painters agree to a pixel on ${kinds}`, async ({ page }) => {
    await openPaper(page, address);
    for (const plot of await page.locator(".plot").all()) {
      await expect(plot).toHaveAttribute("data-painter", "plotly");
      const atRest = await plot.screenshot();
      await plot.evaluate((element) => (element.dataset.painter = "canvas"));
      const moving = await plot.screenshot();
      await plot.locator("canvas").evaluate((canvas) => (canvas.style.opacity = "0"));
      const empty = await plot.screenshot();
      expect(await strayShare(page, [atRest, moving])).toBe(0);
      expect(await strayShare(page, [atRest, empty])).toBeGreaterThan(0);
    }
  });
}

test("the first picture comes without Plotly, and a surface turns", async ({ page, problems }) => {
  await page.route(/plotly/, (route) => route.abort());
  await page.goto("#/model/riesz-bdf2?view.solution=surface");
  await expect(figure(page, "Spectrum").locator(".plot")).toHaveAttribute("data-painter", "canvas");
  const surface = page.getByRole("application");
  await expect(surface).toHaveAttribute("data-painter", "surface");
  const picture = () => surface.locator("canvas").evaluate((canvas) => canvas.toDataURL());
  const before = await picture();
  await surface.press("ArrowRight");
  expect(await picture()).not.toBe(before);
  await page.getByRole("button", { name: "Reset view" }).click();
  expect(await picture()).toBe(before);
  await page.close();
  problems.splice(0, Infinity, ...problems.filter((problem) => !problem.includes("ERR_FAILED")));
});

test("an enlarged spectrum follows the pointer between round values, and keys return to them", async ({ page }) => {
  await openPaper(page, "riesz-bdf2?alpha=0.01");
  const spectrum = figure(page, "Spectrum");
  const painted = async () => JSON.parse(await spectrum.getAttribute("data-params")).alpha;
  await spectrum.getByRole("button", { name: "Enlarge" }).click();
  expect((await spectrum.boundingBox()).width).toBeGreaterThan(950);
  await expect(page.locator('[data-metric="iterations"]').first()).toBeInViewport();

  const slider = control(page, "alpha").getByRole("slider");
  const { x, y } = await slider.boundingBox();
  const values = new Set();
  await page.mouse.move(x + 60, y + 10);
  await page.mouse.down();
  for (let pixel = 61; pixel < 66; pixel++) {
    await page.mouse.move(x + pixel, y + 10);
    await expect.poll(async () => (await painted()) - Number(await slider.getAttribute("aria-valuetext"))).toBe(0);
    values.add(await painted());
  }
  await page.mouse.up();
  expect([...values].map((value) => Number(value.toPrecision(3)))).toEqual([...values]);
  expect(values.size).toBe(5);

  await slider.press("ArrowRight");
  await settled(page);
  expect((await painted()).toExponential()).toMatch(/^\d(\.5)?e/);
  await spectrum.getByRole("switch", { name: "Trails" }).click();
  await expect(spectrum).toContainText("values of α from");
  await page.keyboard.press("Escape");
  await expect(figure(page, "Solution")).toBeInViewport();
});
