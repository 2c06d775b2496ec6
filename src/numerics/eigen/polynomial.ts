// All roots of a polynomial at once. Aberth, Math. Comp. 27 (1973).
import { tabulateComplex, polar, type ComplexArray } from "../dense/complex";
import { checkpoint } from "../../runtime/workspace";
import { EigenvalueError, assertFinite } from "./common";

const MOST_SWEEPS = 500;

/**
 * p′/p at z by Horner's rule, written to `out`. Returns whether p(z) is zero to working precision. Outside the unit
 * circle it evaluates the reversed polynomial at 1/z, so that no power overflows.
 */
function logarithmicDerivative(a: Float64Array, zRe: number, zIm: number, out: Float64Array): boolean {
  const [n, square] = [a.length - 1, zRe * zRe + zIm * zIm];
  const outside = square > 1;
  const re = outside ? zRe / square : zRe,
    im = outside ? -zIm / square : zIm,
    radius = Math.sqrt(re * re + im * im);
  let pRe = 0,
    pIm = 0,
    dRe = 0,
    dIm = 0,
    bound = 0;
  for (let k = 0; k <= n; k++) {
    const coefficient = a[outside ? k : n - k],
      nextD = dRe * re - dIm * im + pRe,
      nextP = pRe * re - pIm * im + coefficient;
    dIm = dRe * im + dIm * re + pIm;
    pIm = pRe * im + pIm * re;
    dRe = nextD;
    pRe = nextP;
    bound = bound * radius + Math.abs(pRe) + Math.abs(pIm);
  }
  const size = Math.hypot(pRe, pIm);
  const ratioRe = (dRe * (pRe / size) + dIm * (pIm / size)) / size,
    ratioIm = (dIm * (pRe / size) - dRe * (pIm / size)) / size;
  // With w = 1/z and the reversed polynomial r: p′/p = w (n − w r′/r).
  const [restRe, restIm] = [n - (re * ratioRe - im * ratioIm), -(re * ratioIm + im * ratioRe)];
  out[0] = outside ? re * restRe - im * restIm : ratioRe;
  out[1] = outside ? re * restIm + im * restRe : ratioIm;
  return size <= 4 * Number.EPSILON * bound;
}

/**
 * The roots of a₀ + a₁z + … + a_n zⁿ with a_n ≠ 0, in O(n²) a sweep. They start on a circle, and about ten sweeps
 * do where all but a few of them lie near one.
 */
export function polynomialRoots(a: Float64Array): ComplexArray {
  assertFinite(a);
  const n = a.length - 1;
  const radius = (a.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0) / Math.abs(a[n])) ** (1 / n);
  const { re, im } = tabulateComplex(n, (k) => polar(radius, (2 * Math.PI * (k + 0.7)) / n));
  const slope = new Float64Array(2);
  let moving = [...re.keys()];
  for (let sweep = 0; moving.length > 0; sweep++) {
    if (sweep === MOST_SWEEPS) throw new EigenvalueError("Aberth's iteration did not converge.");
    moving = moving.filter((k) => {
      if (k % 256 === 0) checkpoint();
      const [x, y] = [re[k], im[k]];
      const isRoot = logarithmicDerivative(a, x, y, slope);
      let sumRe = slope[0],
        sumIm = slope[1];
      for (let j = 0; j < n; j++) {
        if (j === k) continue;
        const dx = x - re[j],
          dy = y - im[j],
          scale = 1 / (dx * dx + dy * dy);
        sumRe -= dx * scale;
        sumIm += dy * scale;
      }
      const square = sumRe * sumRe + sumIm * sumIm;
      if (!(square > 0 && square < Infinity)) return square === 0;
      re[k] -= sumRe / square;
      im[k] += sumIm / square;
      return !isRoot && square * (x * x + y * y) < Number.EPSILON ** -2 / 4;
    });
  }
  return { re, im };
}
