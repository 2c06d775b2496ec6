import { describe, expect, test } from "vitest";
import { PATHS, expectClose, randomVector } from "../../testing/helpers";
import { allocate } from "../../runtime/workspace";
import { addToeplitzProduct, lowerToeplitz, transposeToeplitz } from "./toeplitz";
import { shiftedToeplitzInverse } from "./toeplitzInverse";
import { tabulate } from "../dense/vector";

describe.each(PATHS)("%s", (_, inPath) => {
  test.each([1, 2, 3, 7, 16, 33, 100])("shifted triangular Toeplitz matrices of order %i are inverted", (n) =>
    inPath(() => {
      const column = tabulate(n, (k) => (k ? -(k ** -1.5) : 3));
      for (const lines of [1, 11, 43]) {
        const shifts = tabulate(lines, (i) => (i % 19) ** 2 / 7);
        const [solve, T] = [shiftedToeplitzInverse(column, shifts), lowerToeplitz(column)];
        for (const transposed of [false, true]) {
          const [b, x] = [randomVector(n * lines), allocate(n * lines)];
          solve(b, x, transposed);
          const image = x.map((value, k) => value * shifts[k % lines]);
          addToeplitzProduct(transposed ? transposeToeplitz(T) : T, x, image, lines);
          expectClose(image, b, 1e-13);
          solve(b, b, transposed);
          expect(b).toEqual(x);
        }
      }
    }),
  );
});
