import { describe, test } from "vitest";
import { PATHS, expectClose, matrix, randomVector } from "../../testing/helpers";
import { complex } from "../dense/complex";
import { realForm } from "./general";
import { hermitianEigenvalues } from "./hermitian";
import { symmetricEigenvalues } from "./symmetric";

describe.each(PATHS)("%s", (_, inPath) => {
  test.each([1, 2, 17])("a Hermitian matrix of order %i has the eigenvalues of its real form, once each", (n) =>
    inPath(() => {
      const [x, y] = [randomVector(n * n, 1), randomVector(n * n, 2)];
      const re = (i, j) => x[i * n + j] + x[j * n + i];
      const im = (i, j) => y[i * n + j] - y[j * n + i];
      const doubled = symmetricEigenvalues(
        realForm(n, (i, j) => complex(re(i, j), im(i, j))),
        2 * n,
      );
      expectClose(
        hermitianEigenvalues(n, re, im),
        doubled.filter((_, k) => k % 2),
        1e-14,
      );
      expectClose(hermitianEigenvalues(n, re), symmetricEigenvalues(matrix(n, re), n), 1e-14);
    }),
  );

  test("rows that are zero, or begin with a zero, are reduced too", () =>
    inPath(() => {
      const im = (i, j) => +(i === 1 && j === 3);
      expectClose(
        hermitianEigenvalues(4, () => 0, im),
        [-1, 0, 0, 1],
        1e-15,
      );
    }));
});
