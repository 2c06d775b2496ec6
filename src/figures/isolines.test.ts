import { expect, test } from "vitest";
import { tabulate } from "../numerics/dense/vector";
import { expectClose } from "../testing/helpers";
import { layOut } from "./scene/layout";
import { valueAt } from "./scene/placement";
import { contour } from "../numerics/functions/contour";
import { resample } from "./resample";
import { LIGHT, PRINT, colourMap } from "./style";

function rasterOf(f, count, halfWidth = 1) {
  const y = tabulate(count, (j) => (2 * j) / (count - 1) - 1);
  const x = y.map((value) => halfWidth * value);
  const values = tabulate(count * count, (p) => f(x[Math.floor(p / count)], y[p % count]));
  return { label: "f", x, y, values, range: [-1, 1], style: "cubic" };
}

test("a level of x² + y² is one closed circle", () => {
  const [line, ...others] = contour(
    rasterOf((x, y) => x * x + y * y, 41),
    0.49,
  );
  expect(others).toEqual([]);
  expect([line.x.at(-1), line.y.at(-1)]).toEqual([line.x[0], line.y[0]]);
  for (const [i, x] of line.x.entries()) expect(Math.hypot(x, line.y[i])).toBeCloseTo(0.7, 2);
});

test.each([1e-4, -1e-4])("at a saddle, xy = %f has two branches that keep to their quadrants", (level) => {
  const lines = contour(
    rasterOf((x, y) => x * y, 10),
    level,
  );
  expect(lines).toHaveLength(2);
  for (const { x } of lines) expect(new Set(x.map(Math.sign)).size).toBe(1);
});

test("cubic resampling is exact for a quadratic inside, and for a plane up to the border", () => {
  for (const [f, end] of [
    [(x, y) => x * x - 3 * x * y + y * y, 0.5],
    [(x, y) => 1 + 2 * x - y, 1],
  ]) {
    const { values } = resample(rasterOf(f, 5), { x: [-end, end], y: [-end, end] }, 12, 12);
    expectClose(values, rasterOf((x, y) => f(end * x, end * y), 12).values, 1e-14);
  }
});

test("a wide map keeps equal scales, and prints with its isolines as vectors", () => {
  const ground = rasterOf((x, y) => x * y, 9, 3);
  const raster = { ...ground, glow: "fire", isolines: { label: "g", values: ground.values, levels: [0.5] } };
  const chart = { x: { label: "x" }, y: { label: "y" }, series: [], raster, equalAxes: true };
  for (const style of [LIGHT, PRINT]) {
    const [panel] = layOut(chart, { width: 500, height: 400, style }).panels;
    expect(panel.box.width / panel.box.height).toBeCloseTo(3, 1);
    const [x, y] = ["x", "y"].map((name) => panel.items.at(-1)[name].map(valueAt(panel, name)));
    expect(x.filter(Number.isNaN)).toHaveLength(2);
    for (const [i, at] of x.entries()) if (!Number.isNaN(at)) expect(at * y[i]).toBeCloseTo(0.5, 1);
  }
});

test("a glow is darkest at zero, wherever in the range that lies", () => {
  expect(colourMap([-1, 3], "fire")[16]).toBe(colourMap([0, 1], "ice")[0]);
});
