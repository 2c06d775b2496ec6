import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { chromium, type Page } from "@playwright/test";
import { launchOptions } from "../scripts/chromium";
import type { Params } from "../src/model/parameter";
import { CLI } from "./processes";

/** Lets the page fall idle, so that a press is not charged for the one before. */
const PAUSE_MILLISECONDS = 150;

type Opener = (model: string | undefined, params: Params) => Promise<Page>;

/** Serves the app, and lends `work` a way to open a paper, solved, or else the gallery, in a fresh profile. */
export async function withBrowser(
  work: (open: Opener) => Promise<void>,
  onRequest?: (url: URL) => void,
): Promise<void> {
  const browser = await chromium.launch(launchOptions());
  const server = spawn(process.execPath, [CLI, "serve", "--port", "0", "--no-open"]);
  try {
    const [url] = /http:\S+/.exec(String((await once(server.stdout, "data"))[0])) ?? [];
    await work(async (model, params) => {
      for (const context of browser.contexts()) await context.close();
      const page = await browser.newPage({ viewport: { width: 1366, height: 768 }, serviceWorkers: "block" });
      if (onRequest) page.on("request", (request) => onRequest(new URL(request.url())));
      const query = new URLSearchParams(Object.entries(params).map(([key, value]) => [key, String(value)]));
      await page.goto(model ? `${url}#/model/${model}?${query}` : `${url}`);
      await page.waitForSelector(model ? "[data-metric]" : "h1");
      await settled(page);
      return page;
    });
  } finally {
    server.kill();
    await browser.close();
  }
}

const settled = (page: Page) => page.waitForSelector('[aria-busy="true"]', { state: "detached" });

/** The time from following a link to a paper until its figures are solved, in an app that is already running. */
export async function openingSeconds(page: Page, model: string): Promise<number> {
  await page.evaluate(`location.hash = "#/"`);
  await page.getByRole("searchbox").waitFor();
  await page.waitForTimeout(2 * PAUSE_MILLISECONDS);
  return page.evaluate<number>(`new Promise((resolve) => {
    const start = performance.now();
    location.hash = "#/model/${model}";
    new MutationObserver((_, observer) => {
      if (!document.querySelector("[data-metric]") || document.querySelector('[aria-busy="true"]')) return;
      observer.disconnect();
      resolve((performance.now() - start) / 1000);
    }).observe(document.body, { subtree: true, childList: true, attributeFilter: ["aria-busy"] });
  })`);
}

/** Resolves in the frame after the one in which no figure on screen is busy any more. It is text, since it runs in the page. */
const TIME_NEXT_KEY = `void (window.latency = new Promise((resolve) => addEventListener("keydown", (event) => {
  const visible = [...document.querySelectorAll("figure")].filter((figure) => figure.getBoundingClientRect().top < innerHeight - 20);
  const observer = new MutationObserver(() => {
    if (visible.some((figure) => figure.ariaBusy === "true")) return;
    observer.disconnect();
    requestAnimationFrame(() => setTimeout(() => resolve((performance.now() - event.timeStamp) / 1000)));
  });
  observer.observe(document.body, { subtree: true, attributeFilter: ["aria-busy"] });
}, { once: true, capture: true })))`;

/** The median time from a key press on a slider until every figure in view is painted. */
export async function keyPressSeconds(page: Page, parameter: string, presses = 41): Promise<number> {
  const slider = page.locator(`[data-parameter="${parameter}"] [role="slider"]`);
  await slider.focus();
  // A press against the end of the track changes nothing, and would never be answered.
  const hasRoom = await slider.evaluate((input: HTMLInputElement) => Number(input.max) - Number(input.value) >= 4);
  const keys = hasRoom ? ["ArrowRight", "ArrowLeft"] : ["ArrowLeft", "ArrowRight"];
  const times: number[] = [];
  for (let press = 0; press < presses; press++) {
    await page.evaluate(TIME_NEXT_KEY);
    await page.waitForTimeout(PAUSE_MILLISECONDS);
    await page.keyboard.press(keys[Math.floor(press / 4) % 2]);
    times.push(await page.evaluate<number>("window.latency"));
    await settled(page);
  }
  return times.sort((a, b) => a - b)[presses >> 1];
}

/** The best time of a few solves. A slightly different tolerance makes the page solve again, and nothing else. */
export async function solveSeconds(page: Page): Promise<number> {
  await page.getByText("More", { exact: true }).click();
  const box = page.locator('[data-parameter="tol"]').getByRole("textbox");
  const tol = Number(await box.inputValue());
  const times: number[] = [];
  for (const factor of [1.001, 1.002, 1.003]) {
    await box.fill(String(tol * factor));
    await box.press("Enter");
    await settled(page);
    times.push(Number(await page.locator("[data-seconds]").first().getAttribute("data-seconds")));
  }
  return Math.min(...times);
}

/** The gzipped bytes that a fresh profile fetches for the gallery, and for a paper that is opened by its link. */
export async function transferSizes(model: string) {
  const fetched = new Set<string>();
  const sum = (pattern: RegExp) =>
    [...fetched]
      .filter((path) => pattern.test(path))
      .reduce((bytes, path) => bytes + gzipSync(readFileSync(`dist/app${path}`)).length, 0);
  const sizes: Record<string, { code: number; fonts: number; pictures: number }> = {};
  await withBrowser(
    async (open) => {
      for (const id of [undefined, model]) {
        fetched.clear();
        await (await open(id, {})).waitForTimeout(10 * PAUSE_MILLISECONDS);
        sizes[id ?? "gallery"] = { code: sum(/\.(html|js|css)$/), fonts: sum(/\.woff2$/), pictures: sum(/\.svg$/) };
      }
    },
    ({ protocol, pathname }) => protocol === "http:" && fetched.add(pathname === "/" ? "/index.html" : pathname),
  );
  return sizes;
}
