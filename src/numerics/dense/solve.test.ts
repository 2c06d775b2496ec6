import { describe, expect, test } from "vitest";
import { PATHS, expectClose, randomVector, times } from "../../testing/helpers";
import { matrixOf } from "./matrix";
import { solveDense, systemWidth } from "./solve";
import { allocate } from "../../runtime/workspace";

function solved(a, b) {
  const [n, x] = [b.length, allocate(b.length)];
  solveDense(
    matrixOf(n, systemWidth(n), (i, j) => (j < n ? a[i * n + j] : b[i])),
    x,
  );
  return x;
}

describe.each(PATHS)("with the %s kernels", (_, within) => {
  test.each([1, 2, 3, 4, 5, 6, 23, 40])("a system of order %i is solved, though its diagonal is zero", (n) =>
    within(() => {
      const [a, b] = [
        randomVector(n * n, n).map((value, k) => (n > 1 && k % (n + 1) === 0 ? 0 : value)),
        randomVector(n),
      ];
      expectClose(times(a, solved(a, b)), b, 1e-12);
    }),
  );

  test("a singular system has no finite solution", () =>
    within(() => expect(solved([1, 2, 2, 4], [1, 1]).every(Number.isFinite)).toBe(false)));
});
