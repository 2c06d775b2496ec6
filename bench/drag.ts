import { setTimeout as sleep } from "node:timers/promises";
import type { Page } from "@playwright/test";

const FRAME_MILLISECONDS = 1000 / 60;
const THUMB_PIXELS = 16;
/** The pointer goes to and fro over this share of the track, from where the slider stands. */
const REACH = 0.45;
/** The fewest moves between two turns, so that a short list of whole numbers is passed at a hand's pace. */
const CROSSING_MOVES = 50;

/** Notes, once a frame, the settings that the main figure has painted. It is text, since it runs in the page. */
const WATCH = (key: string) => `{
  const area = (figure) => figure.offsetWidth * figure.offsetHeight;
  const inView = [...document.querySelectorAll("figure")].filter((figure) => figure.getBoundingClientRect().top < innerHeight - 40);
  const main = inView.reduce((a, b) => (area(b) > area(a) ? b : a));
  const slider = document.querySelector('[data-parameter="${key}"] [role="slider"]');
  const seen = (window.seen = { pictures: 0, longest: 0, painted: new Set(), passed: new Set(), params: main.dataset.params });
  slider.addEventListener("input", () => setTimeout(() => seen.passed.add(slider.ariaValueText)));
  new PerformanceObserver((list) => list.getEntries().forEach(({ duration }) => (seen.longest = Math.max(seen.longest, duration)))).observe({ type: "longtask" });
  requestAnimationFrame(function look() {
    if (main.dataset.params !== seen.params) seen.pictures++;
    seen.params = main.dataset.params;
    seen.painted.add(String(JSON.parse(seen.params).${key}));
    requestAnimationFrame(look);
  });
}`;

const READ = `({ pictures: seen.pictures, longest: seen.longest, passed: seen.passed.size, missed: [...seen.passed].filter((value) => !seen.painted.has(value)).length })`;

export interface Drag {
  perSecond: number;
  /** How many values the slider took, and how many of those were never painted. */
  passed: number;
  missed: number;
  /** The longest task on the main thread, in milliseconds, or 0 if none took over 50. */
  longest: number;
  /** The page's heap after a collection, in bytes, at the end of each leg. */
  heaps: number[];
}

/** Holds a slider and moves the pointer at 60 Hz, whether or not the page keeps up, for each of these times. */
export async function drag(page: Page, key: string, ...legSeconds: number[]): Promise<Drag> {
  const slider = page.locator(`[data-parameter="${key}"] [role="slider"]`);
  await slider.scrollIntoViewIfNeeded();
  const box = (await slider.boundingBox()) as { x: number; y: number; width: number; height: number };
  const share = await slider.evaluate((input: HTMLInputElement) => Number(input.value) / Number(input.max));
  const track = box.width - THUMB_PIXELS;
  const start = { x: box.x + THUMB_PIXELS / 2 + share * track, y: box.y + box.height / 2 };
  const stride = ((share > REACH ? -1 : 1) * REACH * track) / CROSSING_MOVES;
  const session = await page.context().newCDPSession(page);
  await page.mouse.move(start.x, start.y);
  await page.mouse.down();
  await page.evaluate(WATCH(key));
  const result = { pictures: 0, longest: 0, passed: 0, missed: 0 };
  const heaps: number[] = [];
  let move = 0;
  for (const seconds of legSeconds) {
    const began = performance.now();
    for (let frame = 1; frame <= 60 * seconds; frame++) {
      const steps = CROSSING_MOVES - Math.abs((++move % (2 * CROSSING_MOVES)) - CROSSING_MOVES);
      const at = { x: start.x + stride * steps, y: start.y };
      void session.send("Input.dispatchMouseEvent", { type: "mouseMoved", button: "left", buttons: 1, ...at });
      await sleep(Math.max(0, began + frame * FRAME_MILLISECONDS - performance.now()));
    }
    Object.assign(result, await page.evaluate<object>(READ));
    await session.send("HeapProfiler.collectGarbage");
    const { usedSize, backingStorageSize = 0 } = await session.send("Runtime.getHeapUsage");
    heaps.push(usedSize + backingStorageSize);
  }
  await page.mouse.up();
  return { ...result, perSecond: result.pictures / (move / 60), heaps };
}
