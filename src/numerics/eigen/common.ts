export class EigenvalueError extends Error {}

/** QR sweeps allowed for each eigenvalue, on average. Two or three are usual. */
export const MAX_SWEEPS = 40;

export function assertFinite(matrix: Float64Array): void {
  for (let i = 0; i < matrix.length; i++) {
    if (!Number.isFinite(matrix[i])) throw new EigenvalueError("The matrix has an entry that is not a finite number.");
  }
}

/**
 * Overwrites x[from … to) with v such that (I − v vᵀ) x = β e₁, and returns β. Where x is already a multiple of
 * e₁, v is zero.
 */
export function householder(x: Float64Array, from: number, to: number): number {
  const head = x[from];
  let largest = 0;
  for (let i = from + 1; i < to; i++) largest = Math.max(largest, Math.abs(x[i]));
  if (largest === 0) {
    x[from] = 0;
    return head;
  }
  largest = Math.max(largest, Math.abs(head));
  let squares = 0;
  for (let i = from; i < to; i++) squares += (x[i] /= largest) ** 2;
  const beta = (head < 0 ? 1 : -1) * Math.sqrt(squares);
  const scale = 1 / Math.sqrt(squares - beta * x[from]);
  x[from] -= beta;
  for (let i = from; i < to; i++) x[i] *= scale;
  return beta * largest;
}
