import { allocate, allocateFrom } from "../../runtime/workspace";
import { addToeplitzProduct, lowerToeplitz } from "../../numerics/structured/toeplitz";
import { shiftedToeplitzInverse } from "../../numerics/structured/toeplitzInverse";
import { combine, norm } from "../../numerics/dense/vector";
import type { TwoSidedParams } from "./parameters";
import { axisEigenvalues, timeFormula } from "./problem";

/**
 * In the first example the scheme reproduces the initial polynomial exactly, so all of the error is in the mode
 * sin x sin y. This solves that mode's scalar system, which reaches sizes whose full solution fits no memory.
 */
export function lowestMode(p: TwoSidedParams, source: Float64Array): { amplitudes: Float64Array; residual: number } {
  const [{ column }, shift] = [timeFormula(p), 2 * axisEigenvalues(p)[0]];
  const [b, amplitudes] = [allocateFrom(source), allocate(p.nt)];
  shiftedToeplitzInverse(column, Float64Array.of(shift))(b, amplitudes);
  const scale = norm(b);
  combine(b, [-1, b], [shift, amplitudes]);
  addToeplitzProduct(lowerToeplitz(column), amplitudes, b);
  return { amplitudes, residual: norm(b) / scale };
}
