import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Runs } from "./runs";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const request = (key, more) => ({ solve: { key, job: { task: "solve", key }, heavy: false, ...more } });

/** Jobs that take `milliseconds` and ignore cancellation, as the slowest worker would. */
function setUp(milliseconds, fails = () => false) {
  const started = [];
  const runs = new Runs(async (job, signal) => {
    started.push({ key: job.key, signal });
    await new Promise((resolve) => setTimeout(resolve, milliseconds));
    if (fails()) throw new Error("died");
    return job.key;
  });
  return { runs, started, slot: () => runs.store.getState().solve };
}

test("a drag shows pictures on the way, skips stale input and ends on the newest", async () => {
  const { runs, started, slot } = setUp(100);
  const seen = new Set();
  for (let i = 0; i < 30; i++) {
    runs.want(request(`k${i}`), true);
    await vi.advanceTimersByTimeAsync(16);
    seen.add(slot()?.shown?.result);
  }
  await vi.runAllTimersAsync();
  expect([slot().shown.result, seen.size > 3, started.length < 8]).toEqual(["k29", true, true]);
});

test("a late answer does not replace the picture of the newest input", async () => {
  const { runs, started, slot } = setUp(100);
  runs.want(request("a"));
  await vi.runAllTimersAsync();
  runs.want(request("b"));
  runs.want(request("a"));
  await vi.runAllTimersAsync();
  expect([slot().shown.result, started.length, started[1].signal.aborted]).toEqual(["a", 2, true]);
});

test("a heavy job waits for a click, and a cancelled one stays cancelled", async () => {
  const { runs, started, slot } = setUp(5000);
  runs.want(request("big", { heavy: true }));
  expect([started.length, slot().halted.reason]).toEqual([0, "heavy"]);
  runs.resume();
  runs.cancel();
  await vi.runAllTimersAsync();
  expect([started.length, slot().halted.reason, slot().shown]).toEqual([1, "cancelled", undefined]);
});

test("a failure is reported, and can be retried", async () => {
  const { runs, started, slot } = setUp(10, () => started.length === 1);
  runs.want(request("a"));
  await vi.runAllTimersAsync();
  expect(slot().halted).toMatchObject({ reason: "failed", message: "died" });
  runs.resume();
  await vi.runAllTimersAsync();
  expect(slot().shown.result).toBe("a");
});
