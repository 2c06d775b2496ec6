// A(w) = the interior block of D diag(1 + w) D, which collocates ((1 + w) u_x)_x on [0, 1] with zero boundary values.
import { chebyshevDerivative, chebyshevGap } from "../numerics/functions/chebyshev";
import { matrixOf, productOf } from "../numerics/dense/matrix";
import { solveDense, systemWidth } from "../numerics/dense/solve";
import { allocate, allocateFrom, kernelsFor, threadLocal } from "../runtime/workspace";
import { row } from "../numerics/dense/vector";

/** Matrices on the interior points. Their rows are padded with zeros to `systemWidth`. */
export interface Collocation {
  size: number;
  first: Float64Array;
  /** The interior of D², which is not the square of the interior of D. */
  second: Float64Array;
  /** 1/(x_i − x_j), with a zero diagonal. */
  cauchy: Float64Array;
}

export function collocation(degree: number): Collocation {
  const [D, size] = [allocateFrom(chebyshevDerivative(degree)), degree - 1];
  const inner = (f: (i: number, j: number) => number) =>
    matrixOf(size, systemWidth(size), (i, j) => (j < size ? f(i + 1, j + 1) : 0));
  const square = productOf(D, D, degree + 1);
  return {
    size,
    first: inner((i, j) => D[i * (degree + 1) + j]),
    second: inner((i, j) => square[i * (degree + 1) + j]),
    cauchy: inner((i, j) => (i === j ? 0 : 1 / chebyshevGap(degree, i, j))),
  };
}

/**
 * Writes shift·I − A(w) in O(N²), and not by a matrix product. Off its diagonal D_ij = ±1/(x_i − x_j), so partial
 * fractions give, with s_i = Σ_(k≠i) w_k/(x_i − x_k),
 *
 *     (D diag(w) D)_ij = D_ij [(s_i + D_ii w_i) − (s_j − D_jj w_j) − (w_i + w_j)/(x_i − x_j)],
 *     (D diag(w) D)_ii = D_ii² w_i − Σ_(k≠i) w_k/(x_i − x_k)².
 */
function assemblePortably(space: Collocation, shift: number, vectors: Float64Array, system: Float64Array): void {
  const [{ size, first, second, cauchy }, width] = [space, systemWidth(space.size)];
  const [w, byRow, byColumn, diagonal] = [0, 1, 2, 3].map((index) => row(vectors, index, width));
  for (let i = 0; i < size; i++) {
    let sum = 0,
      squares = 0;
    for (let k = 0, at = i * width; k < size; k++, at++) {
      sum += cauchy[at] * w[k];
      squares += cauchy[at] * w[k] * cauchy[at];
    }
    const own = first[i * width + i];
    byRow[i] = sum + own * w[i];
    byColumn[i] = sum - own * w[i];
    diagonal[i] = own * own * w[i] - squares;
  }
  for (let i = 0; i < size; i++) {
    for (let j = 0, at = i * width; j < size; j++, at++) {
      system[at] = first[at] * (byColumn[j] - byRow[i] + (w[i] + w[j]) * cauchy[at]) - second[at];
    }
    system[i * width + i] = shift - second[i * width + i] - diagonal[i];
  }
}

/** Gives this thread's solver of (shift·I − A(κw)) v = u, which works in place on u. */
export function implicitStep(space: Collocation, kappa: number, shift: number) {
  const [{ size, first, second, cauchy }, width] = [space, systemWidth(space.size)];
  const [system, vectors] = threadLocal(`collocation ${size}`, () => [allocate(size * width), allocate(4 * width)]);
  const kernels = kernelsFor(system, first, second, cauchy, vectors);
  const [to, a, b, c, room] = [system, first, second, cauchy, vectors].map((array) => array.byteOffset);
  return (w: Float64Array, u: Float64Array): void => {
    for (let i = 0; i < size; i++) vectors[i] = kappa * w[i];
    if (kernels) kernels.collocateDiffusion(to, a, b, c, room, size, width, shift);
    else assemblePortably(space, shift, vectors, system);
    for (let i = 0; i < size; i++) system[i * width + size] = u[i];
    solveDense(system, u);
  };
}
