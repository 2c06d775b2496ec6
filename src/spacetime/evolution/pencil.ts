// Every scheme is Σ_j (ofMass[j] M + ofStiffness[j] K) u^(n−j) = bⁿ for n = 1 … nt: block Toeplitz, with u⁰ in b.
import { complex } from "../../numerics/dense/complex";
import type { Operator } from "../../numerics/dense/matrix";
import { clear, combine, row, type Term } from "../../numerics/dense/vector";
import { createSparseLu, factorSparse } from "../../numerics/sparse/lu/factor";
import type { SparsePlan } from "../../numerics/sparse/lu/plan";
import type { SparseLu } from "../../numerics/sparse/lu/types";
import { addSparseProduct, type SparsePattern } from "../../numerics/sparse/matrix";
import { lowerToeplitz, toeplitzProduct } from "../../numerics/structured/toeplitz";
import { parallelLoop } from "../../runtime/parallel";
import { allocate, threadLocal } from "../../runtime/workspace";

export interface Stencil {
  ofMass: readonly number[];
  ofStiffness: readonly number[];
}

export const backwardEuler = (step: number): Stencil => ({ ofMass: [1, -1], ofStiffness: [step] });

export interface Matrices {
  pattern: SparsePattern;
  stiffness: Float64Array;
  /** On the same pattern. Absent for the identity. */
  mass?: Float64Array;
}

/** A matrix that the scheme must invert is singular. */
export class SingularStep extends Error {}

/** out += (a M + b K) x */
export function addPencilProduct(
  { pattern, stiffness, mass }: Matrices,
  a: number,
  b: number,
  x: Float64Array,
  out: Float64Array,
) {
  if (a && mass) addSparseProduct(pattern, mass, a, x, out);
  else if (a) combine(out, [1, out], [a, x]);
  if (b) addSparseProduct(pattern, stiffness, b, x, out);
}

/** The factors of the matrix that multiplies the newest level. */
export function factorStep(
  { stiffness, mass }: Matrices,
  plan: SparsePlan,
  { ofMass, ofStiffness }: Stencil,
): SparseLu {
  const lu = createSparseLu(plan, false);
  if (factorSparse(plan, lu, { values: stiffness, mass, shift: complex(ofMass[0]), slope: complex(ofStiffness[0]) }))
    return lu;
  throw new SingularStep();
}

interface LevelProducts {
  matrices: Matrices;
  stencil: Stencil;
  x: Float64Array;
  /** The history sums of a scheme with memory, which take the place of `stencil.ofMass`. */
  sums?: Float64Array;
  out: Float64Array;
}

const multiplyLevels = parallelLoop(
  "multiplyLevels",
  ({ matrices, stencil, x, sums, out }: LevelProducts, from, to) => {
    const size = matrices.pattern.order;
    const mixed = threadLocal(`level ${size}`, () => allocate(size));
    const mix = (weights: readonly number[], n: number) => {
      combine(mixed, ...weights.slice(0, n + 1).map((weight, j): Term => [weight, row(x, n - j, size)]));
      return mixed;
    };
    for (let n = from; n < to; n++) {
      const level = clear(row(out, n, size));
      addPencilProduct(matrices, 1, 0, sums ? row(sums, n, size) : mix(stencil.ofMass, n), level);
      if (stencil.ofStiffness.length > 0) addPencilProduct(matrices, 0, 1, mix(stencil.ofStiffness, n), level);
    }
  },
);

export const hasMemory = ({ ofMass }: Stencil) => ofMass.length > 3;

/** The product with the whole system. A history sum is taken by FFT. */
export function allAtOnce(matrices: Matrices, stencil: Stencil, nt: number): Operator {
  const size = matrices.pattern.order;
  const history = hasMemory(stencil) ? lowerToeplitz(Float64Array.from(stencil.ofMass)) : undefined;
  const sums = history && allocate(nt * size);
  return (x, out) => {
    if (history && sums) toeplitzProduct(history, x, sums, size);
    multiplyLevels({ matrices, stencil, x, sums, out }, nt, 4 * matrices.stiffness.length + 8 * size);
  };
}
