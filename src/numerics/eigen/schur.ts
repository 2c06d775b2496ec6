// The complex Schur form, by plane rotations.
import { checkpoint } from "../../runtime/workspace";
import {
  abs,
  add,
  complex,
  div,
  mul,
  polar,
  sqrt,
  sub,
  tabulateComplex,
  type Complex,
  type ComplexArray,
} from "../dense/complex";
import { extent } from "../dense/vector";
import { EigenvalueError, MAX_SWEEPS, assertFinite } from "./common";
import { realSchur } from "./general";

/** A square matrix by rows. A real one has no `im`. */
export interface DenseMatrix {
  order: number;
  re: Float64Array;
  im?: Float64Array;
}

export type ComplexMatrix = Required<DenseMatrix>;

export interface SchurForm extends ComplexMatrix {
  /** For a real matrix, the same before its 2 × 2 blocks were made triangular. A solve with it is half the work. */
  real?: Float64Array;
}

/** H ← G H Gᴴ on rows and columns k and k + 1, for the rotation G that takes (x, y) to (r, 0). */
function rotate(
  { order: n, re, im }: ComplexMatrix,
  k: number,
  x: Complex,
  y: Complex,
  firstColumn: number,
  lastRow: number,
) {
  const length = Math.hypot(x.re, x.im, y.re, y.im);
  if (length === 0) return;
  // G = [c̄ s̄; −s c]
  const cRe = x.re / length,
    cIm = x.im / length,
    sRe = y.re / length,
    sIm = y.im / length;
  for (let p = k * n + firstColumn, q = p + n, end = (k + 1) * n; p < end; p++, q++) {
    const aRe = re[p],
      aIm = im[p],
      bRe = re[q],
      bIm = im[q];
    re[p] = cRe * aRe + cIm * aIm + sRe * bRe + sIm * bIm;
    im[p] = cRe * aIm - cIm * aRe + sRe * bIm - sIm * bRe;
    re[q] = cRe * bRe - cIm * bIm - sRe * aRe + sIm * aIm;
    im[q] = cRe * bIm + cIm * bRe - sRe * aIm - sIm * aRe;
  }
  for (let p = k, end = lastRow * n + k; p <= end; p += n) {
    const aRe = re[p],
      aIm = im[p],
      bRe = re[p + 1],
      bIm = im[p + 1];
    re[p] = cRe * aRe - cIm * aIm + sRe * bRe - sIm * bIm;
    im[p] = cRe * aIm + cIm * aRe + sRe * bIm + sIm * bRe;
    re[p + 1] = cRe * bRe + cIm * bIm - sRe * aRe - sIm * aIm;
    im[p + 1] = cRe * bIm - cIm * bRe - sRe * aIm + sIm * aRe;
  }
}

const entryOf = ({ order, re, im }: ComplexMatrix, i: number, j: number) =>
  complex(re[i * order + j], im[i * order + j]);

function setZero({ order, re, im }: ComplexMatrix, i: number, j: number): void {
  re[i * order + j] = im[i * order + j] = 0;
}

/** λ − d for the eigenvalue λ of the 2 × 2 block that ends at `last` which is nearer to its last entry d. */
function nearerShift(H: ComplexMatrix, last: number): Complex {
  const half = mul(0.5, sub(entryOf(H, last - 1, last - 1), entryOf(H, last, last)));
  const coupling = mul(entryOf(H, last, last - 1), entryOf(H, last - 1, last));
  const root = sqrt(add(mul(half, half), coupling));
  const far = half.re * root.re + half.im * root.im < 0 ? sub(half, root) : add(half, root);
  return abs(far) === 0 ? far : div(mul(-1, coupling), far);
}

/** The QR iteration with single shifts on an upper Hessenberg matrix, in place. */
function triangularise(H: ComplexMatrix): void {
  const n = H.order;
  const size = (i: number, j: number) => Math.abs(H.re[i * n + j]) + Math.abs(H.im[i * n + j]);
  const floor = Number.EPSILON * Math.max(...[H.re, H.im].flatMap(extent).map(Math.abs));
  const isCoupled = (i: number) => size(i, i - 1) > Number.EPSILON * Math.max(size(i, i) + size(i - 1, i - 1), floor);
  for (let last = n - 1, sweeps = 0, stuck = 0; last > 0;) {
    let first = last;
    while (first > 0 && isCoupled(first)) first--;
    if (first > 0) setZero(H, first, first - 1);
    if (first === last) {
      last--;
      stuck = 0;
      continue;
    }
    if (++sweeps > MAX_SWEEPS * n) throw new EigenvalueError("The QR iteration did not converge.");
    if (sweeps % 32 === 0) checkpoint();
    // A shift off the matrix's own symmetry breaks the cycles that shift matrices cause.
    const offset = ++stuck % 10 ? nearerShift(H, last) : polar(size(last, last - 1), stuck);
    const head = sub(sub(entryOf(H, first, first), entryOf(H, last, last)), offset);
    rotate(H, first, head, entryOf(H, first + 1, first), first, Math.min(first + 2, last));
    for (let k = first + 1; k < last; k++) {
      rotate(H, k, entryOf(H, k, k - 1), entryOf(H, k + 1, k - 1), k - 1, Math.min(k + 2, last));
      setZero(H, k + 1, k - 1);
    }
  }
}

/**
 * An upper triangular T that is unitarily similar to the matrix. A real matrix takes about 15n³ operations, by way of
 * its real Schur form, and a complex one about 70n³.
 */
export function complexSchur({ order: n, re, im }: DenseMatrix): SchurForm {
  if (im) [re, im].forEach(assertFinite);
  const real = im ? undefined : realSchur(re, n, false).T;
  const T = { order: n, real, re: (real ?? re).slice(), im: im?.slice() ?? new Float64Array(n * n) };
  for (let j = 0; im && j < n - 2; j++) {
    if (j % 16 === 15) checkpoint();
    for (let i = n - 1; i > j + 1; i--) {
      if (T.re[i * n + j] === 0 && T.im[i * n + j] === 0) continue;
      rotate(T, i - 1, entryOf(T, i - 1, j), entryOf(T, i, j), j, n - 1);
      setZero(T, i, j);
    }
  }
  triangularise(T);
  return T;
}

export const diagonalOf = (T: ComplexMatrix): ComplexArray => tabulateComplex(T.order, (i) => entryOf(T, i, i));
