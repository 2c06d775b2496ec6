import type { Operator } from "../numerics/dense";
import { parallelLoop } from "../numerics/runtime/parallel";
import { timed } from "../numerics/runtime/workspace";
import { createSparseLu, factorSparseAll, type SparseLu } from "../numerics/sparseLu/factor";
import type { SparsePlan } from "../numerics/sparseLu/plan";
import { smallestPivot, solveSparse } from "../numerics/sparseLu/solve";
import { row } from "../numerics/vector";
import { byFrequency, halfSymbol, type AlphaCirculant } from "./alphaCirculant";

const solveFrequencies = parallelLoop(
  "solveSparseFrequencies",
  (data: { lus: SparseLu[]; spectrum: Float64Array }, from, to) => {
    for (let j = from; j < to; j++) solveSparse(data.lus[j], row(data.spectrum, j, 2 * data.lus[j].scales.length));
  },
);

/**
 * The inverse of the matrix for any sparse K, or nothing if it is singular. Its ⌊nt/2⌋ + 1 complex systems are
 * factored once, with pivoting, and are shared out over the threads. `mass` takes the place of the identity.
 */
export function sparseInverse(circulant: AlphaCirculant, plan: SparsePlan, values: Float64Array, mass?: Float64Array) {
  const slopes = halfSymbol(circulant, circulant.slope);
  const systems = halfSymbol(circulant, circulant.shift).map((shift, j) => ({ values, mass, shift, slope: slopes[j] }));
  const lus = systems.map(() => createSparseLu(plan, true));
  if (!timed("shiftedSolves", () => factorSparseAll(plan, lus, systems))) return undefined;
  const inverse: Operator = byFrequency(circulant, plan.pattern.order, (spectrum) =>
    solveFrequencies({ lus, spectrum }, lus.length, 8 * plan.fill),
  );
  return { inverse, smallestPivot: () => lus.reduce((least, lu) => Math.min(least, smallestPivot(lu)), Infinity) };
}
