// The inverse of a lower triangular Toeplitz matrix is again one. Its first column is the reciprocal of a power
// series, which Newton's iteration finds by FFTs. Commenges and Monsion, IEEE Trans. Automat. Control 29 (1984).
import { allocate, allocateIndices, checkpoint, withTemporaries } from "../../runtime/workspace";
import { cyclicKernel } from "./toeplitz";
import { convolveEachLine, convolveLines, spectraOfLines } from "../transforms/lines";
import { fastLength } from "../transforms/plan";

const spectrumLength = (m: number) => 2 * (Math.floor(m / 2) + 1);

/** The series 1/(c + shift) for each shift, as [term, shift]. `spectra` is room for the kernels on the way. */
function reciprocals(c: Float64Array, shifts: Float64Array, spectra: Float64Array): Float64Array {
  const inner = shifts.length;
  const [g, defect, kernelOf] = [allocate(c.length * inner), allocate(c.length * inner), allocateIndices(inner)];
  shifts.forEach((shift, i) => {
    g[i] = 1 / (c[0] + shift);
    kernelOf[i] = i;
  });
  const terms = (series: Float64Array, from: number, to: number) => series.subarray(from * inner, to * inner);
  const extendTo = (n: number) => {
    if (n === 1) return;
    const [k, m] = [Math.ceil(n / 2), fastLength(n)];
    extendTo(k);
    checkpoint();
    // With k correct terms, g ← g + g (1 − c g) gives 2k. Terms k and up of c g do not involve the shift, and
    // wrapping round spoils only those below k.
    const spectrum = cyclicKernel(m, (i) => (i > 0 && i < n ? -c[i] : 0));
    convolveLines({ axis: { length: n, inner }, source: terms(g, 0, n), target: defect, spectrum, accumulate: false });
    spectraOfLines({ axis: { length: k, inner }, source: terms(g, 0, k), target: spectra, m });
    const [source, target] = [terms(defect, k, n), terms(g, k, n)];
    convolveEachLine({ axis: { length: n - k, inner }, source, target, m, spectra, kernelOf, transposed: false });
  };
  extendTo(c.length);
  return g;
}

/** Works in place too. */
export type ShiftedInverse = (source: Float64Array, target: Float64Array, transposed?: boolean) => void;

/**
 * Solves (T + shifts[i] I) x = b on line i of an array [n, shifts.length], where T is lower triangular Toeplitz with
 * this first column. Both the set-up and a solve take O(n log n) a line, and equal shifts share one inverse.
 */
export function shiftedToeplitzInverse(column: Float64Array, shifts: Float64Array): ShiftedInverse {
  const [length, m] = [column.length, fastLength(2 * column.length - 1)];
  const [places, kernelOf] = [new Map<number, number>(), allocateIndices(shifts.length)];
  shifts.forEach((shift, i) => {
    if (!places.has(shift)) places.set(shift, places.size);
    kernelOf[i] = places.get(shift) ?? 0;
  });
  const spectra = allocate(places.size * spectrumLength(m));
  withTemporaries(() => {
    const source = reciprocals(column, Float64Array.from(places.keys()), spectra);
    spectraOfLines({ axis: { length, inner: places.size }, source, target: spectra, m });
  });
  const job = { axis: { length, inner: shifts.length }, m, spectra, kernelOf };
  return (source, target, transposed = false) => convolveEachLine({ ...job, source, target, transposed });
}
