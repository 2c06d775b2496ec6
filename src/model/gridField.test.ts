import { expect, test } from "vitest";
import { gridField } from "./gridField";
import { uniformAxis } from "./solution";

const layout = (steps, ...intervals) => ({
  name: "u",
  label: "u",
  time: uniformAxis("t", 0, steps, steps),
  space: intervals.map((count) => uniformAxis("x", 0, count, count)),
});

test("a grid field frames its interior points with zeros", () => {
  const { values } = gridField(layout(1, 2, 3), (k, p) => 10 * k + p + 1);
  expect([...values.subarray(12)]).toEqual([0, 0, 0, 0, 0, 11, 12, 0, 0, 0, 0, 0]);
});

test("a very long run keeps some of its levels, the last among them", () => {
  const { time, values } = gridField(layout(2_000_000, 3), (k) => k);
  expect([time.values.length, time.values.at(-1), values.at(-2)]).toEqual([1_000_001, 2e6, 2e6]);
});
