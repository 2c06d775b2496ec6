import { describe, expect, test } from "vitest";
import { denseOf } from "../numerics/dense/matrix";
import { shiftedMatrix } from "../numerics/sparse/shiftedLu";
import { assembleSparse, sparseToDense } from "../numerics/sparse/matrix";
import { PATHS, circulant, expectClose, identity, kron, plus, randomVector, times } from "../testing/helpers";
import { byFrequency, halfSymbol } from "./alphaCirculant";
import { backwardEulerCirculant, backwardEulerOperator } from "./backwardEuler";
import { exactSolver } from "./frequencySolvers";

const [ORDER, TAU, ALPHA] = [30, 0.2, 0.3];

describe.each(PATHS)("%s", (_, inPath) => {
  test.each([
    ["tridiagonal", 1, 9],
    ["banded", 4, 4],
    ["sparse", 27, 3],
  ])("the %s route inverts the α-circulant of backward Euler, with a mass matrix", (route, reach, nt) =>
    inPath(() => {
      const random = randomVector(4 * ORDER);
      const { pattern, values } = assembleSparse(ORDER, 2, (i, add) => {
        add(i, 5 + random[4 * i]);
        add(i, Math.abs(random[4 * i + 1]), 1);
        if (i >= reach) add(i - reach, random[4 * i + 2]);
        if (i + reach < ORDER) add(i + reach, random[4 * i + 3]);
      });
      const [K, M] = values.map((entries) => sparseToDense(pattern, entries));
      const dense = (alpha, mass) => plus(kron(identity(nt), K), kron(circulant(nt, [1, -1], alpha), mass), 1 / TAU);
      const A = backwardEulerOperator({ pattern, values: values[0] }, TAU);
      expectClose(denseOf(nt * ORDER, A), dense(0, identity(ORDER)), 1e-15);

      const [C, matrix] = [backwardEulerCirculant(nt, ALPHA, TAU), shiftedMatrix(pattern, values[0])];
      expect(!!matrix.plan).toBe(route === "sparse");
      const inverse = byFrequency(C, ORDER, exactSolver({ ...matrix, mass: values[1] }, halfSymbol(C, C.shift)));
      const [x, b, out] = [1, 2, 3].map((seed) => randomVector(nt * ORDER, seed));
      b.set(times(dense(ALPHA, M), x));
      inverse(b, out);
      expectClose(out, x, 1e-13);
    }),
  );
});
