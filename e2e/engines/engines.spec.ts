// The same visit in every engine.
import { availableParallelism } from "node:os";
import { expect, solved, test } from "../fixtures";
import { chromium, firefox, webKit } from "./browsers";

const ALPHA = '[data-parameter="alpha"] input[type="range"]';
const LARGE = { nt: 512, nx: 1024 };

/** What a reader does, and sees, in a browser of `browsers.ts`. */
function readerOf(browser, server) {
  const poll = (script, arg) => expect.poll(() => browser.evaluate(script, arg), { timeout: 60_000 });
  const metric = (key) =>
    poll((key) => {
      const value = document.querySelector(`[data-metric="${key}"]`)?.dataset.value;
      const alert = document.querySelector('[role="alert"]')?.textContent;
      return alert || (document.querySelector('[aria-busy="true"]') ? "busy" : Number(value));
    }, key);

  /** Scrolls to an element, and gives its place once it holds still. */
  async function boxOf(selector, text = "") {
    const find = ([selector, text]) => {
      const element = [...document.querySelectorAll(selector)].find((each) => each.textContent.trim().startsWith(text));
      element?.scrollIntoView({ block: "nearest", behavior: "instant" });
      return element?.getBoundingClientRect().toJSON();
    };
    let box;
    await expect(async () => {
      const before = box;
      box = await browser.evaluate(find, [selector, text]);
      expect(box, `${selector} ${text}`).toBeTruthy();
      expect(box).toEqual(before);
    }).toPass({ intervals: [150], timeout: 30_000 });
    return box;
  }

  return {
    ...browser,
    poll,
    metric,
    async open(address) {
      await browser.goto("about:blank");
      await browser.goto(`${server}#/model/${address}`);
    },
    async click(selector, text) {
      const { x, y, width, height } = await boxOf(selector, text);
      await browser.press([[x + width / 2, y + height / 2]]);
    },
    async drag(selector, shares) {
      const { x, y, width, height } = await boxOf(selector);
      await browser.press(shares.map((share) => [x + 8 + share * (width - 16), y + height / 2]));
    },
  };
}

async function dragsAlpha(reader) {
  await reader.open("riesz-bdf2?alpha=1");
  await reader.metric("iterations").toBe(15);
  await reader.poll(() => document.querySelectorAll(".scatterlayer .point").length).toBeGreaterThan(20);
  await reader.drag(ALPHA, [1, 0.9, 0.5, 0.3, 0.5, 0.8, 36 / 57]);
  await reader.poll(() => location.hash).toMatch(/alpha=0\.0\d+$/);
  const alpha = Number((await reader.evaluate(() => location.hash)).split("=")[1]);
  await reader.metric("error").toBeCloseTo(solved("riesz-bdf2", { alpha }).metrics.error, 12);
  await reader.metric("iterations").toBe(7);
}

async function exportsPdf(reader) {
  // WebDriver cannot see downloads, so the file is taken as the page hands it over.
  await reader.evaluate(() => {
    const blobs = new Map();
    const create = URL.createObjectURL;
    URL.createObjectURL = (blob) => [...blobs.set(create(blob), blob).keys()].at(-1);
    HTMLAnchorElement.prototype.click = async function () {
      window.saved = `${this.download} ${await blobs.get(this.href).text()}`;
    };
  });
  await reader.click('figure[aria-label^="Spectrum"] button[aria-label^="Export"]');
  await reader.click('[role="menuitem"]', "PDF");
  await reader.poll(() => window.saved ?? "").toMatch(/^riesz-bdf2-spectrum\.pdf %PDF-[^]+%%EOF/);
  // No other font has the Greek letters and the minus sign.
  const fonts = (await reader.evaluate(() => window.saved)).match(/(?<=\/BaseFont \/)\S+/g);
  expect(new Set(fonts)).toEqual(new Set(["DejaVu-sans"]));
}

async function savesNotebook(reader) {
  await reader.click("button", "Save a copy");
  await reader.poll(() => location.hash).toMatch(/^#\/notebook\/\w+$/);
  await reader.metric("iterations").toBe(7);
  await reader.reload();
  await reader.metric("iterations").toBe(7);
}

async function solvesLarge(reader, hasThreads) {
  await reader.open(`riesz-bdf2?${new URLSearchParams(LARGE)}&overlay=`);
  await reader.metric("error").toBeCloseTo(solved("riesz-bdf2", LARGE).metrics.error, 12);
  // The panel lists a count of threads only if that many took part.
  await reader.click('[aria-label="Problem size"] > :last-child');
  await reader.click("button", "Measure");
  const page = reader.poll(() => document.body.textContent);
  await page.toContain(`All at once, ${hasThreads ? "2 threads" : "1 thread"}`);
  if (!hasThreads) await page.toContain("cannot share memory");
}

const ENGINES = [
  ["Chromium", chromium, true],
  ["Firefox", firefox, true],
  ["WebKit with shared memory", () => webKit({ JSC_useSharedArrayBuffer: "1" }), true],
  ["WebKit without shared memory", () => webKit({ JSC_useSharedArrayBuffer: "0" }), false],
];

for (const [name, start, sharesMemory] of ENGINES) {
  test(`${name} opens a paper, drags, exports a PDF, saves a notebook and solves on its threads`, async ({
    page,
    server,
  }) => {
    test.setTimeout(300_000);
    const reader = readerOf(await start(page), server);
    try {
      await dragsAlpha(reader);
      expect(await reader.evaluate(() => [crossOriginIsolated, "SharedArrayBuffer" in window])).toEqual([
        true,
        sharesMemory,
      ]);
      await exportsPdf(reader);
      await savesNotebook(reader);
      await solvesLarge(reader, sharesMemory && availableParallelism() > 1);
    } finally {
      await reader.close();
    }
  });
}
