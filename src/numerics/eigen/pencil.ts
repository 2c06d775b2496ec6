import { matrixOf, productOf, transpose } from "../dense/matrix";
import { allocateFrom } from "../../runtime/workspace";
import { symmetricEigen, type SymmetricEigen } from "./symmetric";

/** L⁻¹ for the Cholesky factor of a symmetric positive definite matrix, in 2n³/3 operations. */
function inverseCholesky(M: Float64Array, n: number): Float64Array {
  const [L, inverse] = [new Float64Array(n * n), matrixOf(n, n, (i, j) => Number(i === j))];
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = M[i * n + j];
      for (let k = 0; k < j; k++) rest -= L[i * n + k] * L[j * n + k];
      const entry = (L[i * n + j] = i === j ? Math.sqrt(rest) : rest / L[j * n + j]);
      if (i === j) for (let k = 0; k <= i; k++) inverse[i * n + k] /= entry;
      else if (entry) for (let k = 0; k <= j; k++) inverse[i * n + k] -= entry * inverse[j * n + k];
    }
  }
  return inverse;
}

/** Kv = λMv for symmetric K and positive definite M. The rows of `vectors` are M-orthonormal. */
export function definitePencil(K: Float64Array, M: Float64Array, n: number): SymmetricEigen {
  const inverse = inverseCholesky(M, n);
  const { values, vectors } = symmetricEigen(productOf(productOf(inverse, K, n), transpose(inverse, n), n), n);
  return { values, vectors: productOf(allocateFrom(vectors), inverse, n) };
}
