import { describe, expect, test } from "vitest";
import { PATHS, expectClose, matrix, randomVector, withKernels } from "../../testing/helpers";
import { createBand, factorBand, setShifted, solveBand } from "../sparse/banded";
import { complex } from "./complex";
import { multiply } from "./matrix";
import { gaussLegendre, integrate } from "../functions/quadrature";
import { normalSource } from "../functions/random";
import { allocate, allocateFrom, withTemporaries } from "../../runtime/workspace";
import { addSparseProduct, assembleSparse } from "../sparse/matrix";
import { combine, dot, subtractThenDot } from "./vector";

function randomBand(order, lower, upper, diagonal) {
  const random = normalSource(order);
  return assembleSparse(order, 1, (i, add) => {
    for (let j = Math.max(0, i - lower); j <= Math.min(order - 1, i + upper); j++)
      add(j, i === j ? diagonal : random());
  });
}

describe.each(PATHS)("%s", (_, run) => {
  test.each([1, 2, 7, 8193, 20001])("vector kernels of length %i match plain loops", (n) =>
    run(() => {
      const vectors = [1, 2, 3, 4, 5].map((seed) => randomVector(n, seed));
      for (let count = 1; count <= 5; count++) {
        const out = allocate(n);
        combine(out, ...vectors.slice(0, count).map((x, t) => [t + 1, x]));
        expectClose(
          out,
          out.map((_, i) => vectors.slice(0, count).reduce((sum, x, t) => sum + (t + 1) * x[i], 0)),
          1e-15,
        );
      }
      const [w, x, y] = vectors;
      const after = w.map((value, i) => value - 0.5 * x[i]);
      expect(subtractThenDot(w, 0.5, x, y)).toBeCloseTo(
        after.reduce((sum, value, i) => sum + value * y[i], 0),
        10,
      );
      expect(dot(w, w) / after.reduce((sum, value) => sum + value * value, 0)).toBeCloseTo(1, 13);
    }),
  );

  test.each([
    [1, 1, 1],
    [5, 3, 7],
    [130, 300, 101],
  ])("a batched %i × %i × %i product matches the triple loop", (rows, depth, columns) =>
    run(() => {
      const [a, b, c] = [
        randomVector(rows * depth),
        randomVector(2 * depth * columns, 2),
        allocate(2 * rows * columns).fill(9),
      ];
      const entry = (i, j) =>
        a
          .subarray((i % rows) * depth, ((i % rows) + 1) * depth)
          .reduce((sum, v, k) => sum + v * b[(Math.floor(i / rows) * depth + k) * columns + j], 0);
      const expected = matrix(2 * rows, entry, columns);
      multiply({ a, b, c, depth, columns });
      expectClose(c, expected, 1e-14);
      multiply({ a, b, c, depth, columns, accumulate: true });
      expectClose(
        c,
        expected.map((value) => 2 * value),
        1e-14,
      );
    }),
  );

  // A zero diagonal cannot be factored without row exchanges.
  test.each([
    [1, 0, 0, 2, false],
    [40, 7, 2, 12, false],
    [41, 4, 5, 0, true],
  ])("banded LU of order %i solves real and complex systems", (order, lower, upper, diagonal, pivoting) =>
    run(() => {
      const {
        pattern,
        values: [values],
      } = randomBand(order, lower, upper, diagonal);
      for (const parts of [1, 2]) {
        const slope = complex(1, parts - 1);
        const band = createBand({ ...pattern, complex: parts === 2, pivoting });
        setShifted(band, pattern, values, complex(0), slope);
        expect(factorBand(band)).toBe(true);
        // A real x gives the right side slope·Ax.
        const [x, image] = [randomVector(order), allocate(order)];
        addSparseProduct(pattern, values, 1, x, image);
        const b = allocateFrom(matrix(order, (i) => image[i], parts));
        solveBand(band, b);
        expectClose(
          b,
          matrix(order, (i, part) => (part ? 0 : x[i]), parts),
          1e-11,
        );
      }
    }),
  );

  test("a singular band is reported", () =>
    run(() =>
      expect(factorBand(createBand({ order: 3, lower: 1, upper: 1, complex: true, pivoting: true }))).toBe(false),
    ));
});

test("memory that is used again arrives zeroed", () =>
  withKernels(() => {
    const first = withTemporaries(() => allocate(100).fill(7).byteOffset);
    const again = allocate(100);
    expect([again.byteOffset, Math.max(...again)]).toEqual([first, 0]);
  }));

test.each([1, 2, 8, 16])("the %i-point Gauss rule is exact up to degree 2n − 1", (n) => {
  expect(integrate((x) => x ** (2 * n - 1), 0, 1, gaussLegendre(n))).toBeCloseTo(1 / (2 * n), 14);
});
