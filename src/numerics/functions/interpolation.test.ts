import { expect, test } from "vitest";
import { catmullRom, cubicSpline } from "./interpolation";

test.each([4, 5, 11])("on %i points the spline reproduces a cubic, and Catmull-Rom a parabola", (length) => {
  const [parabola, cubic] = [0, 0.4].map((lead) => (x) => 2 - x + 0.3 * x ** 2 - lead * x ** 3);
  const at = (f) => Array.from({ length }, (_, i) => f(i));
  for (const x of [0, 0.3, 1.5, length - 1.2, length - 1]) {
    expect(cubicSpline(at(cubic), x)).toBeCloseTo(cubic(x), 11);
    expect(catmullRom(at(parabola), x)).toBeCloseTo(parabola(x), 12);
  }
  expect(cubicSpline(at(cubic), -3)).toBe(cubic(0));
});
