import { describe, expect, test } from "vitest";
import { PATHS, expectSameSpectrum, matrix, randomVector } from "../../testing/helpers";
import { complex, tabulateComplex } from "../dense/complex";
import { minimaxValues } from "../functions/minimax";
import { enclosingPolygon, supportOf } from "./fieldOfValues";
import { eigenvalues, realForm } from "./general";
import { smallestSingularValues } from "./resolvent";
import { complexSchur, diagonalOf } from "./schur";
import { symmetricEigenvalues } from "./symmetric";

const grcar = (n) => ({ order: n, re: matrix(n, (i, j) => (j === i - 1 ? -1 : +(j >= i && j <= i + 3))) });
const jordan = (n) => ({ order: n, re: matrix(n, (i, j) => +(j === i + 1)) });
const random = (n) => ({ order: n, re: randomVector(n * n, 1).slice(), im: randomVector(n * n, 2).slice() });
const pointsOf = (list) => tabulateComplex(list.length, (k) => complex(...list[k]));

/** From the eigenvalues ±σ of [0 B; Bᵀ 0], for the real form B of zI − M. */
function denseSigma({ order: n, re, im }, x, y) {
  const B = realForm(n, (i, j) => complex((i === j) * x - re[i * n + j], (i === j) * y - (im?.[i * n + j] ?? 0)));
  const m = 2 * n;
  return Math.min(
    ...symmetricEigenvalues(
      matrix(2 * m, (i, j) => (i < m && j >= m ? B[i * m + j - m] : 0)),
      2 * m,
    ).map(Math.abs),
  );
}

test("the complex Schur form is triangular, and keeps the eigenvalues and the Frobenius norm", () => {
  for (const M of [
    grcar(12),
    random(9),
    { order: 4, re: matrix(4, (i, j) => +(j === (i + 1) % 4)), im: new Float64Array(16) },
  ]) {
    const T = complexSchur(M);
    const n = M.order;
    expect(T.re.every((value, k) => k % n >= Math.floor(k / n) || (value === 0 && T.im[k] === 0))).toBe(true);
    expect(Math.hypot(...T.re, ...T.im)).toBeCloseTo(Math.hypot(...M.re, ...(M.im ?? [])), 11);
    const { re, im } = diagonalOf(T);
    const paired = eigenvalues(
      realForm(n, (i, j) => complex(M.re[i * n + j], M.im?.[i * n + j] ?? 0)),
      2 * n,
    );
    expectSameSpectrum({ re: [...re, ...re], im: [...im, ...im.map((y) => -y)] }, paired, 1e-9);
  }
});

describe.each(PATHS)("%s", (_, within) => {
  test.each([grcar(24), random(15), random(2), jordan(9)])(
    "σ_min agrees with a dense solve to 1%, at order $order",
    (M) =>
      within(() => {
        const list = Array.from({ length: 70 }, (_, k) => [3 * Math.cos(k * k) + 1, 3.5 * Math.sin(3 * k)]);
        smallestSingularValues(complexSchur(M), pointsOf(list)).forEach((sigma, k) =>
          expect(Math.abs(sigma / denseSigma(M, ...list[k]) - 1)).toBeLessThan(0.01),
        );
      }),
  );

  test("a normal matrix has discs, a Jordan block has |z|ⁿ, and an eigenvalue gives zero", () =>
    within(() => {
      const cycle = { order: 8, re: matrix(8, (i, j) => +(j === (i + 1) % 8)) };
      const [near, centre, on] = smallestSingularValues(
        complexSchur(cycle),
        pointsOf([
          [0, 1.25],
          [0, 0],
          [1, 0],
        ]),
      );
      expect([near, centre, on]).toEqual([0.25, 1, 0].map((value) => expect.closeTo(value, 5)));
      const [inside, origin, deep] = smallestSingularValues(
        complexSchur(jordan(30)),
        pointsOf([
          [0.3, 0.4],
          [0, 0],
          [1e-9, 0],
        ]),
      );
      expect(inside / (0.5 ** 30 * (1 - 0.25))).toBeCloseTo(1, 4);
      expect([origin, deep]).toEqual([0, 0]);
    }));
});

test("a Jordan block's field of values is the disc of radius cos(π/(n + 1)), on which zᵏ is the best polynomial", () => {
  const radius = Math.cos(Math.PI / 7);
  const support = supportOf([jordan(6)], 32);
  expect([...support]).toEqual(Array(32).fill(expect.closeTo(radius, 12)));
  const { re, im } = enclosingPolygon(support);
  const best = minimaxValues({ re: re.slice(1).map((x) => x + 2), im: im.slice(1) }, 8);
  best.forEach((value, k) => expect(value / (radius / Math.cos(Math.PI / 32) / 2) ** k).toBeCloseTo(1, 1));
});
