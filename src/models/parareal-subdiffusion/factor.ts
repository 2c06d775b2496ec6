// For κ = 0 a sweep multiplies the error in each spatial mode by a strictly lower triangular Toeplitz matrix E.
// Its eigenvalues are all zero and say nothing about the speed, so its norm takes their place.
import { matrixOf } from "../../numerics/dense/matrix";
import { systemWidth } from "../../numerics/dense/solve";
import { eigenvalues } from "../../numerics/eigen/general";
import { memoize } from "../../runtime/memo";
import { checkpoint, withTemporaries } from "../../runtime/workspace";
import { gamma } from "../../numerics/functions/special";
import { tabulate } from "../../numerics/dense/vector";
import { l1Weight } from "../../spacetime/fractional";
import { collocation } from "../../spacetime/chebyshevDiffusion";
import type { PararealParams } from "./parameters";

const spaceModes = memoize((degree: number) =>
  withTemporaries(() => {
    const { size, second } = collocation(degree);
    const negated = matrixOf(size, size, (i, j) => -second[i * systemWidth(size) + j]);
    return Float64Array.from(eigenvalues(negated, size).re).sort();
  }),
);

/** z = λ ΔT^β Γ(2 − β) for each eigenvalue λ of −∂ₓ², in ascending order. */
export function stiffnesses(p: PararealParams): Float64Array {
  const scale = (p.finalTime / p.nt) ** p.timeOrder * gamma(2 - p.timeOrder);
  return spaceModes(p.nx).map((lambda) => scale * lambda);
}

/** Gives the first column of E as a function of z, in O(M² + N_t M + N_t²) for each z. */
export function errorColumns({ timeOrder, nt, fineSteps: M }: PararealParams): (z: number) => Float64Array {
  const weight = l1Weight(timeOrder, 1);
  const b = (age: number) => weight(age) / weight(0);
  const whole = tabulate(Math.max(nt, M) + 1, b);
  const between = tabulate(nt * M, (k) => b((k + 1) / M));
  const ratio = M ** -timeOrder;
  return (z) => {
    checkpoint();
    // What the right side of fine step r + 1 adds to the end of the slice: Σ_(r≥j) (b(r − j) + y) s_r = 1.
    const [y, s] = [z * ratio, new Float64Array(M)];
    let total = 0;
    for (let j = M - 1; j >= 0; j--) {
      let rest = 1 - y * total;
      for (let r = j + 1; r < M; r++) rest -= whole[r - j] * s[r];
      total += s[j] = rest / (1 + y);
    }
    // g_q and f_q multiply U_(n−q) in G and in F.
    const [g, e] = [tabulate(nt, (q) => (whole[q] - whole[q + 1]) / (1 + z)), new Float64Array(nt)];
    for (let q = 0, older = y * total - 1; q < nt - 1; q++) {
      let memory = 0;
      for (let r = 0; r < M; r++) memory -= ratio * s[r] * between[q * M + r];
      let entry = memory - older - g[q];
      for (let i = 0; i < q; i++) entry += g[i] * e[q - i];
      e[q + 1] = entry;
      older = memory;
    }
    return e;
  };
}

/** The maximum norm of a lower triangular Toeplitz matrix, from its first column. */
export const columnNorm = (column: Float64Array): number => column.reduce((sum, entry) => sum + Math.abs(entry), 0);

/** The column of E for the mode in which its norm is largest. */
export function worstColumn(p: PararealParams): Float64Array {
  const columnAt = errorColumns(p);
  let worst: Float64Array = new Float64Array(p.nt);
  for (const z of stiffnesses(p)) {
    const column = columnAt(z);
    if (!(columnNorm(column) <= columnNorm(worst))) worst = column;
  }
  return worst;
}

/** ‖E^k‖ for k = 0 … count − 1. The products are summed directly, since an FFT would drown the small powers. */
export function powerNorms(column: Float64Array, count: number): Float64Array {
  let power = tabulate(column.length, (i) => Number(i === 0));
  return tabulate(count, () => {
    checkpoint();
    const last = power;
    power = last.map((_, i) => {
      let sum = 0;
      for (let j = 1; j <= i; j++) sum += column[j] * last[i - j];
      return sum;
    });
    return columnNorm(last);
  });
}
