// A small dense system that is solved once: row i holds a_i0 … a_i(n−1) and b_i, padded to an even width.
import { kernelsFor } from "../../runtime/workspace";
import { row } from "./vector";

export const systemWidth = (n: number): number => 2 * Math.ceil((n + 1) / 2);

function solvePortably(system: Float64Array, x: Float64Array): void {
  const [n, width] = [x.length, systemWidth(x.length)];
  for (let k = 0; k < n; k++) {
    let best = k;
    for (let i = k + 1; i < n; i++) if (Math.abs(system[i * width + k]) > Math.abs(system[best * width + k])) best = i;
    if (best > k) {
      const kept = row(system, k, width).slice();
      system.copyWithin(k * width, best * width, (best + 1) * width).set(kept, best * width);
    }
    for (let i = k + 1; i < n; i++) {
      const multiplier = system[i * width + k] / system[k * width + k];
      for (let j = k + 1; j <= n; j++) system[i * width + j] -= multiplier * system[k * width + j];
    }
  }
  for (let k = n - 1; k >= 0; k--) {
    let rest = system[k * width + n];
    for (let j = k + 1; j < n; j++) rest -= system[k * width + j] * x[j];
    x[k] = rest / system[k * width + k];
  }
}

/** Writes the solution to x by elimination with row exchanges, in ⅔n³ operations. The system is overwritten. */
export function solveDense(system: Float64Array, x: Float64Array): void {
  const kernels = kernelsFor(system, x);
  if (kernels) kernels.solveDense(system.byteOffset, x.length, systemWidth(x.length), x.byteOffset);
  else solvePortably(system, x);
}
