import { expect, test } from "vitest";
import { matrix, randomVector, times, withKernels } from "../../testing/helpers";
import { leadingSingularValues, rankOf } from "./singular";

/** Orthonormal sine vectors on both sides of the given singular values. */
function withSingularValues(rows, columns, value) {
  const sine = (n, i, k) => Math.sqrt(2 / (n + 1)) * Math.sin((Math.PI * (i + 1) * (k + 1)) / (n + 1));
  return times(
    matrix(rows, (i, k) => sine(rows, i, k) * value(k)),
    matrix(rows, (k, j) => sine(columns, j, k), columns),
  );
}

test("singular values are found down to round-off, and a truncation keeps only those that it cannot have spoilt", () =>
  withKernels(() => {
    const A = withSingularValues(30, 45, (k) => 5 ** -k);
    const [all, few] = [30, 8].map((most) => leadingSingularValues(A, 45, most));
    expect(all.length).toBeGreaterThan(19);
    all.forEach((value, k) => expect(Math.abs(value - 5 ** -k)).toBeLessThan(1e-15 + 1e-12 * value));
    expect(few.length).toBeGreaterThan(5);
    few.forEach((value, k) => expect(value * 5 ** k).toBeCloseTo(1, 1));
  }));

test("the rank counts independent rows", () => {
  expect(
    rankOf(
      withSingularValues(12, 20, (k) => (k < 5 ? 1 + k : 0)),
      20,
    ),
  ).toBe(5);
  expect([rankOf(randomVector(60), 4), rankOf(new Float64Array(6), 3)]).toEqual([4, 0]);
});
