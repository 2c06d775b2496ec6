import { expect, test } from "vitest";
import { followEigenvalues } from "./trails";

test("trails follow a ring that shrinks and moves along its rays, in whatever order it is listed", () => {
  const radii = [0.01, 0.1, 1, 0.3];
  const clouds = radii.map((radius, k) => {
    const angles = Float64Array.from({ length: 24 }, (_, i) => (Math.PI * (i + 5 * k)) / 12);
    return {
      re: angles.map((angle) => k + radius * Math.cos(angle)),
      im: angles.map((angle) => radius * Math.sin(angle)),
    };
  });
  const paths = followEigenvalues(clouds);
  expect(paths).toHaveLength(24);
  for (const { re, im } of paths) {
    radii.forEach((radius, k) => {
      expect((re[k] - k) / radius).toBeCloseTo(re[2] - 2, 9);
      expect(im[k] / radius).toBeCloseTo(im[2], 9);
    });
  }
});
