import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { test as base, expect } from "@playwright/test";

export const BIN = JSON.parse(readFileSync("package.json", "utf8")).bin.pintlab;

export const cli = (...args) => spawnSync(process.execPath, [BIN, ...args], { encoding: "utf8", maxBuffer: 1e8 });
export const startCli = (...args) => spawn(process.execPath, [BIN, ...args]);
export const solved = (model, params = {}) =>
  JSON.parse(cli("solve", model, "--json", "--params", JSON.stringify(params)).stdout);

/** Tests run against `pintlab serve` on a free port, and fail on an error in the console or a request to another origin. */
export const test = base.extend({
  server: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture’s needs from this pattern.
    async ({}, provide) => {
      const server = startCli("serve", "--port", "0", "--no-open");
      await provide(/http:\S+/.exec(String((await once(server.stdout, "data"))[0]))[0]);
      server.kill();
    },
    { scope: "worker" },
  ],
  baseURL: ({ server }, provide) => provide(server),
  // eslint-disable-next-line no-empty-pattern -- As above.
  problems: ({}, provide) => provide([]),
  page: async ({ page, problems }, provide) => {
    page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
    page.on("pageerror", (error) => problems.push(error.message));
    page.on(
      "request",
      (request) => /^https?:\/\/(?!127\.0\.0\.1:)/.test(request.url()) && problems.push(request.url()),
    );
    await provide(page);
    expect(problems).toEqual([]);
  },
});

export async function settled(page) {
  await expect(page.getByRole("figure").first()).toBeVisible();
  await expect(page.locator('[aria-busy="true"], [data-painter="canvas"]')).toHaveCount(0);
}

export async function openPaper(page, address) {
  await page.goto(`#/model/${address}`);
  await settled(page);
}

export const expectNoOverflow = (page) =>
  expect.poll(() => page.evaluate(() => document.documentElement.scrollWidth - innerWidth)).toBeLessThanOrEqual(0);

export const figure = (page, name) => page.getByRole("figure", { name: new RegExp(`^${name}`) }).first();
export const control = (page, key) => page.locator(`[data-parameter="${key}"]`).first();
export const metric = async (page, key) =>
  Number(await page.locator(`[data-metric="${key}"]`).first().getAttribute("data-value"));
export const xRange = (page, name) =>
  figure(page, name)
    .locator('[data-painter="plotly"] .js-plotly-plot')
    .evaluate((plot) => plot.layout.xaxis.range);

export async function type(page, key, text) {
  await control(page, key).getByRole("textbox").fill(text);
  await page.keyboard.press("Enter");
}

export async function downloaded(page, action) {
  const [download] = await Promise.all([page.waitForEvent("download"), action()]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

export async function exported(page, name, format, ...options) {
  await figure(page, name).getByRole("button", { name: "Export" }).click();
  for (const option of options) await page.getByRole("menuitemradio", { name: option }).click();
  return downloaded(page, () => page.getByRole("menuitem", { name: format }).click());
}

export { expect };
