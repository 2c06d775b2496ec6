// The field of values W(M) = {xᴴMx : ‖x‖ = 1}, from its supporting lines. Johnson, SIAM J. Numer. Anal. 15 (1978).
import { checkpoint, withTemporaries } from "../../runtime/workspace";
import { complex, mul, polar, tabulateComplex, type ComplexArray } from "../dense/complex";
import { hermitianEigenvalues } from "./hermitian";
import type { DenseMatrix } from "./schur";

/** The least and the greatest real part of e^(−iθ) W(M): the ends of the spectrum of that matrix's Hermitian part. */
export function extentAlong({ order: n, re, im }: DenseMatrix, angle: number): [number, number] {
  const { re: cos, im: sin } = angle ? polar(1, angle) : complex(1);
  const turnedRe = (i: number, j: number) => cos * re[i * n + j] + sin * (im?.[i * n + j] ?? 0);
  const turnedIm = (i: number, j: number) => cos * (im?.[i * n + j] ?? 0) - sin * re[i * n + j];
  const values = withTemporaries(() =>
    hermitianEigenvalues(
      n,
      (i, j) => (turnedRe(i, j) + turnedRe(j, i)) / 2,
      im || angle ? (i, j) => (turnedIm(i, j) - turnedIm(j, i)) / 2 : undefined,
    ),
  );
  return [values[0], values[n - 1]];
}

/** How far W of a direct sum reaches in each of `count` directions, a multiple of four, from the real axis round. */
export function supportOf(blocks: DenseMatrix[], count: number): Float64Array {
  const support = new Float64Array(count).fill(-Infinity);
  const reach = (k: number, value: number) =>
    (support[(k + count) % count] = Math.max(support[(k + count) % count], value));
  for (const block of blocks) {
    checkpoint();
    // A real matrix has a field that is symmetric about the real axis.
    for (let k = 0; k < (block.im ? count / 2 : count / 4 + 1); k++) {
      const [least, greatest] = extentAlong(block, (2 * Math.PI * k) / count);
      for (const direction of block.im ? [k] : [k, -k]) {
        reach(direction, greatest);
        reach(direction + count / 2, -least);
      }
    }
  }
  return support;
}

/** The closed polygon in which neighbouring supporting lines meet. It contains W. */
export function enclosingPolygon(support: Float64Array): ComplexArray {
  const step = (2 * Math.PI) / support.length;
  return tabulateComplex(support.length + 1, (k) => {
    const [here, next] = [k, k + 1].map((index) => support[index % support.length]);
    return mul(polar(1, k * step), complex(here, (next - here * Math.cos(step)) / Math.sin(step)));
  });
}
