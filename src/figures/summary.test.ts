import { expect, test } from "vitest";
import { chartSummary } from "./summary";

test("a summary names the axes, the ends of each curve and what is marked", () => {
  const summary = chartSummary({
    x: { label: "iteration" },
    y: { label: "‖r_{k}‖", log: true },
    series: [
      { name: "GMRES", x: [0, 1, 2, 3], y: [1, 0.5, 0.125, NaN], style: "line", colour: 0 },
      { name: "Strays", x: [4, 2], y: [3, 3], style: "points", colour: 1 },
    ],
    regions: [{ kind: "horizontal", at: 0.1, name: "tolerance" }],
  });
  expect(summary).toBe(
    "A plot of ‖r_k‖ (logarithmic) against iteration. GMRES: from (0, 1) to (2, 0.125), and ‖r_k‖ lies between 0.125 and 1. " +
      "Strays: iteration lies between 2 and 4, and ‖r_k‖ is 3. Marked: tolerance.",
  );
});

test("a map is summed up by the values that are not blank", () => {
  const raster = { label: "u", x: [0, 1], y: [0, 1], values: Float64Array.of(-2, NaN, 0, 5), range: [-9, 9] };
  expect(chartSummary({ x: { label: "x" }, y: { label: "t" }, series: [], raster })).toBe(
    "A map of u over x and t, which lies between -2 and 5.",
  );
});
