// The mass matrix M = (h/6)² T ⊗ T, T = tridiag(1, 4, 1), of bilinear elements on the n × n inner nodes of a grid.
import { allocate, kernelsFor, threadLocal } from "../../runtime/workspace";
import { clear, combine, tabulate } from "../../numerics/dense/vector";

export interface SquareGrid {
  /** Inner nodes a side. */
  n: number;
  h: number;
}

const workOf = (n: number) => threadLocal(`bilinear mass ${n}`, () => [n + 2, n * n, n * n].map(allocate));

/** out = a·out + b·r + c·x + d·Mx in one pass of about 13n² operations. `out` is not `x`. */
function massStep(
  { n, h }: SquareGrid,
  line: Float64Array,
  out: Float64Array,
  r: Float64Array,
  x: Float64Array,
  [a, b, c, d]: number[],
): void {
  const scale = (d * h * h) / 36;
  const kernels = kernelsFor(out, r, x, line);
  if (kernels) {
    kernels.massStep(out.byteOffset, a, r.byteOffset, b, x.byteOffset, c, scale, n, line.byteOffset);
    return;
  }
  for (let i = 0; i < n; i++) {
    for (let j = 0, p = i * n; j < n; j++, p++)
      line[j + 1] = 4 * x[p] + (i > 0 ? x[p - n] : 0) + (i + 1 < n ? x[p + n] : 0);
    for (let j = 0, p = i * n; j < n; j++, p++) {
      out[p] = a * out[p] + b * r[p] + c * x[p] + scale * (line[j] + 4 * line[j + 1] + line[j + 2]);
    }
  }
}

/** out += factor·Mx */
export function addMass(grid: SquareGrid, out: Float64Array, factor: number, x: Float64Array): void {
  massStep(grid, workOf(grid.n)[0], out, x, x, [1, 0, 0, factor]);
}

/**
 * x ← factor·M⁻¹x, approximately, by Chebyshev semi-iteration on Jacobi's method, whose spectrum lies in [1/4, 9/4].
 * Each step halves the error, and the map is linear, symmetric and positive definite.
 * Wathen and Rees, Electron. Trans. Numer. Anal. 34 (2009).
 */
export function chebyshevMassSolve(grid: SquareGrid, x: Float64Array, steps: number, factor = 1): void {
  const [line, ...iterates] = workOf(grid.n);
  let [previous, current] = iterates;
  const sigma = 0.8 / ((2 * grid.h) / 3) ** 2;
  clear(previous);
  combine(current, [sigma, x]);
  for (let k = 1, omega = 2; k < steps; k++) {
    omega = 1 / (1 - 0.16 * omega);
    massStep(grid, line, previous, x, current, [1 - omega, omega * sigma, omega, -omega * sigma]);
    [previous, current] = [current, previous];
  }
  combine(x, [factor, current]);
}

/** The eigenvalues of the mass and the stiffness matrix of one axis, for the sine modes. */
export function linearModes({ n, h }: SquareGrid): { mass: Float64Array; stiffness: Float64Array } {
  const squares = tabulate(n, (i) => Math.sin(((i + 1) * Math.PI) / (2 * n + 2)) ** 2);
  return {
    mass: squares.map((square) => h * (1 - (2 * square) / 3)),
    stiffness: squares.map((square) => (4 * square) / h),
  };
}
