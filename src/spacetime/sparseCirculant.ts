import type { SparsePlan } from "../numerics/sparse/lu/plan";
import { smallestPivot } from "../numerics/sparse/lu/solve";
import { byFrequency, halfSymbol, type AlphaCirculant } from "./alphaCirculant";
import { factoredSolver, sparseFactors } from "./frequencySolvers";

/**
 * The inverse of the matrix for any sparse K, or nothing if it is singular. Its ⌊nt/2⌋ + 1 complex systems are
 * factored once, with pivoting, and are shared out over the threads. `mass` takes the place of the identity.
 */
export function sparseInverse(circulant: AlphaCirculant, plan: SparsePlan, values: Float64Array, mass?: Float64Array) {
  const [matrix, shifts] = [{ pattern: plan.pattern, plan, values, mass }, halfSymbol(circulant, circulant.shift)];
  const lus = sparseFactors(matrix, shifts, halfSymbol(circulant, circulant.slope));
  if (!lus) return undefined;
  const inverse = byFrequency(circulant, plan.pattern.order, factoredSolver(matrix, shifts, lus));
  return { inverse, smallestPivot: () => lus.reduce((least, lu) => Math.min(least, smallestPivot(lu)), Infinity) };
}
