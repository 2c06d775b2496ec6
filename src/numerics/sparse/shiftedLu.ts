// Exact solves with shift·M + A for many shifts, by whichever LU suits the pattern. Everything here is plain data.
import { createBand, factorBand, setShifted, solveBand, type Band } from "./banded";
import { complex, type Complex } from "../dense/complex";
import type { SparsePattern } from "./matrix";
import { createSparseLu, factorSparse, type SparseLu } from "./lu/factor";
import { planSparseLu, type SparsePlan } from "./lu/plan";
import { solveSparse } from "./lu/solve";

/** A and M on one pattern. M is the identity by default. */
export interface ShiftedMatrix {
  pattern: SparsePattern;
  values: Float64Array;
  mass?: Float64Array;
  /** The elimination order, where the band is too wide. */
  plan?: SparsePlan;
}

export type Factors = Band | SparseLu;

/** On a square grid, a band up to about this wide is faster than the sparse LU. */
const WIDEST_BAND = 24;

export function shiftedMatrix(pattern: SparsePattern, values: Float64Array): ShiftedMatrix {
  const isWide = pattern.lower * pattern.upper > WIDEST_BAND ** 2;
  return { pattern, values, plan: isWide ? planSparseLu(pattern) : undefined };
}

export function createFactors({ pattern, plan }: ShiftedMatrix, isComplex: boolean): Factors {
  return plan ? createSparseLu(plan, isComplex) : createBand({ ...pattern, complex: isComplex, pivoting: true });
}

/** The bytes of one complex factorisation, and about the operations that make it. */
export function factorCost({ pattern: { order, lower, upper }, plan }: ShiftedMatrix): { bytes: number; work: number } {
  if (plan) return { bytes: 16 * plan.fill, work: 8 * (plan.work + 10 * plan.fill) };
  return { bytes: 16 * order * (2 * lower + upper + 1), work: 8 * order * (lower * upper + 10) };
}

/** Returns false if the matrix is singular. Sparse factors may get new arrays, which only this thread then sees. */
export function factorShifted({ pattern, values, mass, plan }: ShiftedMatrix, factors: Factors, shift: Complex) {
  if (plan) return factorSparse(plan, factors as SparseLu, { values, mass, shift });
  setShifted(factors as Band, pattern, values, shift, complex(1), mass);
  return factorBand(factors as Band);
}

/** x ← (shift·M + A)⁻¹x */
export function solveFactored(factors: Factors, x: Float64Array): void {
  if ("width" in factors) solveBand(factors, x);
  else solveSparse(factors, x);
}
