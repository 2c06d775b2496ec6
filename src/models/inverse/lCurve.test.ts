import { expect, test } from "vitest";
import { lCurve } from "./lCurve";

/** Tikhonov's filter on modes of size 1/k², for a smooth source and white noise. */
const tradeWith = (noise) => (beta) => {
  const modes = Array.from({ length: 400 }, (_, k) => (k + 1) ** -2);
  const source = modes.map((s, k) => (Number(k === 0) + noise) / (s + beta));
  return { misfit: beta * Math.hypot(...source), sourceNorm: Math.hypot(...source) };
};

test("the L-curve gives advice only where it has a corner", () => {
  expect(lCurve("β", 1e-3, [-10, 0], tradeWith(1e-4)).caption).toMatch(/The corner, near β/);
  expect(lCurve("β", 1e-3, [-10, 0], tradeWith(0)).caption).toMatch(/no corner/);
});
