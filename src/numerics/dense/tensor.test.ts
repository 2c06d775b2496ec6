import { describe, expect, test } from "vitest";
import { PATHS, expectClose, identity, matrix, randomVector, times } from "../../testing/helpers";
import { allocate } from "../../runtime/workspace";
import { addSparseProduct, assembleSparse, sparseToDense } from "../sparse/matrix";
import { alongAxis, axisMatrix } from "./tensor";

describe.each(PATHS)("%s", (_, inPath) => {
  test.each([
    [1, 1, 1, 1],
    [2, 3, 5, 3],
    [3, 7, 9, 9],
    [5, 9, 7, 1],
    [4, 2, 6, 1],
    [1, 4, 4, 16],
  ])(
    "with %i outer indices, a %i × %i matrix and %i inner ones, an axis product is the plain sum",
    (outer, rows, depth, inner) =>
      inPath(() => {
        const [M, x, out] = [
          randomVector(rows * depth),
          randomVector(outer * depth * inner, 2),
          allocate(outer * rows * inner + 1),
        ];
        alongAxis(axisMatrix(M, depth), outer, inner, x, out);
        const sum = (q, j) =>
          M.subarray((q % rows) * depth, ((q % rows) + 1) * depth).reduce(
            (total, m, k) => total + m * x[(Math.floor(q / rows) * depth + k) * inner + j],
            0,
          );
        expectClose(out.subarray(0, -1), matrix(outer * rows, sum, inner), 1e-15);
        expect(out.at(-1)).toBe(0);
      }),
  );

  test("a sparse product is the dense one for rows of every length", () =>
    inPath(() => {
      const entries = randomVector(144);
      const { pattern, values } = assembleSparse(12, 1, (i, add) => {
        for (let j = 0; j < i; j++) add((5 * j + i) % 12, entries[12 * i + j]);
      });
      const [x, out] = [randomVector(12, 2), randomVector(12, 2)];
      addSparseProduct(pattern, values[0], -2, x, out);
      const dense = sparseToDense(pattern, values[0]);
      expectClose(
        out,
        times(
          identity(12).map((one, k) => one - 2 * dense[k]),
          x,
        ),
        1e-15,
      );
    }));
});
