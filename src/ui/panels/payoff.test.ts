import { expect, it } from "vitest";
import { payoff } from "./payoff";

const timing = (method, phases, loops = {}, converged = true) => ({
  method,
  name: method,
  colour: 0,
  result: { threads: 1, converged, doubts: [], profile: { phases, loops, exchanges: Object.keys(loops).length } },
});
const stepping = timing("sequential", { stepping: 4 });
const shared = timing("A", { assembly: 1, shiftedSolves: 8, reference: 4 }, { 8: 8 });

it("names the method that pays, and from how many cores, without charging it for the check", () => {
  const { chart, verdict } = payoff([stepping, shared, timing("B", { krylov: 1 }, {}, false)], stepping, 0);
  expect(verdict).toMatch(
    /no sound solution: B.*A pays best: it beats stepping from 4 cores on, and is 2.0× as fast on 8/,
  );
  expect(chart.series[1]).toMatchObject({ name: "A, measured", x: [1], y: [4 / 9] });
});

it.each([
  [shared, 1, /communication takes/],
  [timing("A", { krylov: 5, products: 1 }, { 8: 1 }), 0, /cannot be shared holds A to 0.8×/],
  [timing("A", { krylov: 5 }), 0, /too small/],
])("says why none pays: %#", (run, latency, reason) => {
  expect(payoff([stepping, run], stepping, latency).verdict).toMatch(reason);
});
