import { expect, test } from "vitest";
import { OctaveTable } from "./octaveTable";

test.each([
  ["a small power", (x) => x ** 0.01],
  ["a high power", (x) => x ** 7.9],
  ["a thin layer", (x) => -Math.expm1(-200 * x) + Math.log1p(x)],
])("%s is reproduced to round-off, at the ends of pieces and outside the table too", (_, f) => {
  const table = new OctaveTable(f, 10);
  for (let k = -1300; k <= 1300; k++) {
    for (const x of [2 ** (k / 100), 2 ** (k / 100) * (1 - Number.EPSILON)]) {
      expect(Math.abs(table.at(x) / f(x) - 1)).toBeLessThan(2e-14);
    }
  }
  expect([table.at(0), table.at(Infinity)]).toEqual([f(0), f(Infinity)]);
});
