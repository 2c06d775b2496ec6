import FFT from "fft.js";
import { tabulate } from "../dense/vector";

/** Transforms n interleaved complex numbers in place: X_j = Σ x_k exp(−2πi jk/n). */
export type Fft = (data: Float64Array) => void;

function powerOfTwoFft(n: number): Fft {
  const fft = new FFT(n);
  const out = new Float64Array(2 * n);
  return (data) => {
    fft.transform(out, data);
    data.set(out);
  };
}

/** x_k ← x_k y_k on the first n interleaved complex numbers. */
export function multiplyPointwise(x: Float64Array, y: Float64Array, n: number): void {
  for (let k = 0; k < 2 * n; k += 2) {
    const re = x[k] * y[k] - x[k + 1] * y[k + 1];
    x[k + 1] = x[k] * y[k + 1] + x[k + 1] * y[k];
    x[k] = re;
  }
}

/** Σ X_j exp(+2πi jk/n), without the factor 1/n. */
export function backward(fft: Fft, data: Float64Array): void {
  for (let k = 1; k < data.length; k += 2) data[k] = -data[k];
  fft(data);
  for (let k = 1; k < data.length; k += 2) data[k] = -data[k];
}

/** The chirp exp(−πi k²/n), and the FFT of its conjugate wrapped to length m ≥ 2n − 1, divided by m. */
export function bluesteinTables(n: number, m: number): { chirp: Float64Array; spectrum: Float64Array } {
  const chirp = tabulate(2 * n, (i) => {
    const angle = (-Math.PI * ((i >> 1) ** 2 % (2 * n))) / n; // reduced exactly, to keep all digits at large k
    return i % 2 ? Math.sin(angle) : Math.cos(angle);
  });
  const spectrum = new Float64Array(2 * m);
  for (let k = 1 - n; k < n; k++) {
    spectrum[2 * ((k + m) % m)] = chirp[2 * Math.abs(k)] / m;
    spectrum[2 * ((k + m) % m) + 1] = -chirp[2 * Math.abs(k) + 1] / m;
  }
  createFft(m)(spectrum);
  return { chirp, spectrum };
}

/** The portable FFT of any length, in O(n log n): fft.js for powers of two, and Bluestein's chirp on top of it. */
export function createFft(n: number): Fft {
  if (n === 1) return () => {};
  if ((n & (n - 1)) === 0) return powerOfTwoFft(n);
  const m = 2 ** Math.ceil(Math.log2(2 * n - 1));
  const { chirp, spectrum } = bluesteinTables(n, m);
  const [inner, work] = [powerOfTwoFft(m), new Float64Array(2 * m)];
  const head = work.subarray(0, 2 * n);
  return (data) => {
    work.fill(0, 2 * n).set(data);
    multiplyPointwise(work, chirp, n);
    inner(work);
    multiplyPointwise(work, spectrum, m);
    backward(inner, work);
    multiplyPointwise(work, chirp, n);
    data.set(head);
  };
}

/** The FFT of a real sequence, interleaved. */
export function fftOfReal(values: ArrayLike<number>): Float64Array {
  const data = tabulate(2 * values.length, (i) => (i % 2 ? 0 : values[i / 2]));
  createFft(values.length)(data);
  return data;
}
