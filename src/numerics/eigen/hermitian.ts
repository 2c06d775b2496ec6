// Eigenvalues of large Hermitian matrices, with the row operations of the reduction in the SIMD kernels.
import { allocate, checkpoint, kernelsFor } from "../../runtime/workspace";
import { tabulate } from "../dense/vector";
import { assertFinite } from "./common";
import { diagonaliseTridiagonal } from "./symmetric";

/** A row shorter than this is left as it is, since its square would underflow. */
const NEGLIGIBLE = 1e-145;

/** Operations on stretches of one array, given by their first index. */
interface Stretches {
  dot(x: number, y: number, n: number): number;
  /** y += a·x */
  add(y: number, a: number, x: number, n: number): void;
  /** z += a·x + b·y */
  addTwo(z: number, a: number, x: number, b: number, y: number, n: number): void;
}

function stretchesOf(array: Float64Array): Stretches {
  const kernels = kernelsFor(array);
  const base = array.byteOffset;
  if (kernels) {
    return {
      dot: (x, y, n) => kernels.dot(base + 8 * x, base + 8 * y, n),
      add: (y, a, x, n) => kernels.addScaled(base + 8 * y, a, base + 8 * x, n),
      addTwo: (z, a, x, b, y, n) =>
        kernels.combine3(base + 8 * z, 1, base + 8 * z, a, base + 8 * x, b, base + 8 * y, n),
    };
  }
  const addTwo: Stretches["addTwo"] = (z, a, x, b, y, n) => {
    for (let i = 0; i < n; i++) array[z + i] += a * array[x + i] + b * array[y + i];
  };
  const dot: Stretches["dot"] = (x, y, n) => {
    let sum = 0;
    for (let i = 0; i < n; i++) sum += array[x + i] * array[y + i];
    return sum;
  };
  return { dot, add: (y, a, x, n) => addTwo(y, a, x, 0, x, n), addTwo };
}

/**
 * The eigenvalues, in ascending order, of the Hermitian matrix whose upper triangle has these entries, by Householder
 * reduction: 16n³/3 operations, or a quarter of that for a real matrix, which has no `im`.
 */
export function hermitianEigenvalues(
  n: number,
  re: (i: number, j: number) => number,
  im?: (i: number, j: number) => number,
): Float64Array {
  // The real parts of A, then of the vector p, and `gap` further on their imaginary parts.
  const [p, gap] = [n * n, n * n + n];
  const a = allocate(im ? 2 * gap : gap);
  for (let i = 0; i < n; i++) {
    for (let j = i; j < n; j++) {
      a[i * n + j] = re(i, j);
      if (im && j > i) a[gap + i * n + j] = im(i, j);
    }
  }
  assertFinite(a);
  const { dot, add, addTwo } = stretchesOf(a);
  const offDiagonal = new Float64Array(n);
  for (let k = 0; k < n - 1; k++) {
    if (k % 32 === 31) checkpoint();
    // Row k becomes the row vector v, of squared length 2, for which I − vᴴv clears that row beyond its first entry.
    const [v, first, count] = [k * n, k * n + k + 1, n - k - 1];
    const product = (x: number, y: number) =>
      dot(x + k + 1, y + k + 1, count) + (im ? dot(gap + x + k + 1, gap + y + k + 1, count) : 0);
    const [length, head] = [Math.sqrt(product(v, v)), Math.hypot(a[first], im ? a[gap + first] : 0)];
    offDiagonal[k] = length;
    if (length < NEGLIGIBLE) continue;
    const scale = 1 / Math.sqrt(length * (length + head));
    for (const part of im ? [0, gap] : [0]) {
      a[part + first] = head ? a[part + first] + (a[part + first] / head) * length : part ? 0 : length;
      for (let j = k + 1; j < n; j++) {
        a[part + v + j] *= scale;
        a[part + p + j] = 0;
      }
    }
    // p = vA, from the upper triangle alone.
    for (let i = k + 1; i < n; i++) {
      const row = i * n + i,
        rest = n - i - 1;
      add(p + i, a[v + i], row, rest + 1);
      a[p + i] += dot(v + i + 1, row + 1, rest);
      if (!im) continue;
      add(p + i, -a[gap + v + i], gap + row, rest + 1);
      addTwo(gap + p + i, a[v + i], gap + row, a[gap + v + i], row, rest + 1);
      a[p + i] += dot(gap + v + i + 1, gap + row + 1, rest);
      a[gap + p + i] += dot(gap + v + i + 1, row + 1, rest) - dot(v + i + 1, gap + row + 1, rest);
    }
    const half = product(p, v) / 2;
    for (const part of im ? [0, gap] : [0]) add(part + p + k + 1, -half, part + first, count);
    // A −= vᴴp + pᴴv
    for (let i = k + 1; i < n; i++) {
      const row = i * n + i;
      addTwo(row, -a[v + i], p + i, -a[p + i], v + i, n - i);
      if (!im) continue;
      addTwo(row, -a[gap + v + i], gap + p + i, -a[gap + p + i], gap + v + i, n - i);
      addTwo(gap + row + 1, -a[v + i], gap + p + i + 1, -a[p + i], gap + v + i + 1, n - i - 1);
      addTwo(gap + row + 1, a[gap + v + i], p + i + 1, a[gap + p + i], v + i + 1, n - i - 1);
    }
  }
  // The phases of the off-diagonal entries do not affect the eigenvalues.
  const diagonal = tabulate(n, (i) => a[i * n + i]);
  diagonaliseTridiagonal(diagonal, offDiagonal);
  return diagonal.sort();
}
