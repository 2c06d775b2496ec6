import { allocate, allocateFrom } from "../../runtime/workspace";
import { matrixOf, productOf, transpose } from "../dense/matrix";
import { symmetricEigen, type SymmetricEigen } from "./symmetric";

/** L⁻¹ for the Cholesky factor of a symmetric positive definite matrix, in 2n³/3 operations. */
function inverseCholesky(M: Float64Array, n: number): Float64Array {
  const L = cholesky(M, n);
  const inverse = matrixOf(n, n, (i, j) => Number(i === j));
  if (!L) return inverse.fill(NaN);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < i; j++) {
      const entry = L[i * n + j];
      if (entry) for (let k = 0; k <= j; k++) inverse[i * n + k] -= entry * inverse[j * n + k];
    }
    for (let k = 0; k <= i; k++) inverse[i * n + k] /= L[i * n + i];
  }
  return inverse;
}

/** The lower triangular L with M = LLᵀ, in n³/3 operations, or nothing unless M is positive definite. */
export function cholesky(M: Float64Array, n: number): Float64Array | undefined {
  const L = allocate(n * n);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = M[i * n + j];
      for (let k = 0; k < j; k++) rest -= L[i * n + k] * L[j * n + k];
      if (i === j && !(rest > 0)) return undefined;
      L[i * n + j] = i === j ? Math.sqrt(rest) : rest / L[j * n + j];
    }
  }
  return L;
}

/** Kv = λMv for symmetric K and positive definite M. The rows of `vectors` are M-orthonormal. */
export function definitePencil(K: Float64Array, M: Float64Array, n: number): SymmetricEigen {
  const inverse = inverseCholesky(M, n);
  const { values, vectors } = symmetricEigen(productOf(productOf(inverse, K, n), transpose(inverse, n), n), n);
  return { values, vectors: productOf(allocateFrom(vectors), inverse, n) };
}
