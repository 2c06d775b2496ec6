// The matrix B of order n + 1 that acts along (f, u¹, …, uⁿ), and its eigenvectors in closed form, in O(n²) in all.
import { abs, complex, div, entry, mul, sub, type Complex, type ComplexArray } from "../../numerics/dense/complex";
import { polynomialRoots } from "../../numerics/eigen/polynomial";
import { checkpoint } from "../../runtime/workspace";
import { extent, tabulate } from "../../numerics/dense/vector";
import type { Problem } from "./problem";

export type TimeMatrix = Pick<Problem, "tau" | "q" | "alpha" | "beta">;

/** The roots μ of c + c(ατ − 1)μ + q_n μ² + … + q₁μⁿ⁺¹, with c = β/τ². */
export function characteristicRoots({ tau, q, alpha, beta }: TimeMatrix): ComplexArray {
  const c = beta / tau ** 2;
  return polynomialRoots(tabulate(q.length + 2, (k) => (k > 1 ? q[q.length + 1 - k] : k ? c * (alpha * tau - 1) : c)));
}

export const eigenvalueOf = (mu: Complex, tau: number): Complex => div(sub(1, div(1, mu)), tau);

/** An eigenvalue, and what the solver needs of its vectors. A complex one stands for its conjugate too. */
export interface TimeMode {
  value: Complex;
  /** Its entry in the first column of V⁻¹. */
  load: Complex;
  /** Its entries in the first and the last row of V, doubled if they stand for a pair. */
  first: number;
  last: Complex;
}

/** The roots that are real or above the axis, with how many each stands for; or all, if rounding blurs which is which. */
function withoutConjugates(roots: ComplexArray): [Complex, number][] {
  const all = Array.from(roots.re, (_, k) => entry(roots, k));
  const counted = all.map((mu): [Complex, number] => [mu, Math.abs(mu.im) < 1e-9 * abs(mu) ? 1 : mu.im > 0 ? 2 : 0]);
  const isWhole = counted.reduce((sum, [, times]) => sum + times, 0) === all.length;
  return isWhole ? counted.filter(([, times]) => times > 0) : all.map((mu) => [mu, 1]);
}

/**
 * B = VΛV⁻¹. A right eigenvector is v₀ = 1/τ, v_j = μ(v_(j−1) + q_j) from v₁ = μq₁, and a left one is
 * w₀ = −βμ⁻ⁿ/τ, w_j = μ¹⁻ʲ. `condition` is ‖V‖₁‖V⁻¹‖₁ for columns of unit length.
 */
export function diagonalise(B: TimeMatrix): { modes: TimeMode[]; condition: number } {
  const { tau, q, beta } = B;
  const n = q.length;
  const [wRe, wIm, sizes, columnSums] = [0, 1, 2, 3].map(() => new Float64Array(n + 1));
  let longestColumn = 0;
  const modes = withoutConjugates(characteristicRoots(B)).map(([mu, times]): TimeMode => {
    checkpoint();
    // The powers run in the direction in which they shrink, so that none overflows.
    const isSmall = abs(mu) < 1;
    const ratio = isSmall ? mu : div(1, mu);
    for (let step = 0, re = 1, im = 0, size = 1, shrink = abs(ratio); step < n; step++, size *= shrink) {
      const j = isSmall ? n - step : step + 1,
        next = re * ratio.re - im * ratio.im;
      wRe[j] = re;
      wIm[j] = im;
      sizes[j] = size;
      im = re * ratio.im + im * ratio.re;
      re = next;
    }
    const w0 = div(mul(-beta / tau, complex(wRe[n], wIm[n])), mu);
    sizes[0] = abs(w0);
    let [re, im, sum, squares, dotRe, dotIm] = [0, 0, 1 / tau, 1 / tau ** 2, w0.re / tau, w0.im / tau];
    for (let j = 1; j <= n; j++) {
      const before = re + q[j - 1];
      re = mu.re * before - mu.im * im;
      im = mu.re * im + mu.im * before;
      squares += re * re + im * im;
      sum += Math.sqrt(re * re + im * im);
      dotRe += wRe[j] * re - wIm[j] * im;
      dotIm += wRe[j] * im + wIm[j] * re;
    }
    const scale = (times * Math.sqrt(squares)) / Math.hypot(dotRe, dotIm);
    for (let j = 0; j <= n; j++) columnSums[j] += scale * sizes[j];
    longestColumn = Math.max(longestColumn, sum / Math.sqrt(squares));
    return {
      value: eigenvalueOf(mu, tau),
      load: div(w0, complex(dotRe, dotIm)),
      first: times / tau,
      last: complex(times * re, times * im),
    };
  });
  return { modes, condition: longestColumn * extent(columnSums)[1] };
}
