// Products and solves with a square matrix that is held by columns, real or complex. Complex vectors are interleaved.
import { allocate, allocateIndices } from "../../runtime/workspace";
import { complex } from "../dense/complex";
import type { Operator } from "../dense/matrix";
import { planSparseLu } from "./lu/plan";
import type { SparsePattern } from "./matrix";
import { createFactors, factorShifted, solveFactored } from "./shiftedLu";

/** Without `sparse`, `values` holds every entry. With it, column j has the entries from starts[j] to starts[j + 1]. */
export interface Columns {
  rows: number;
  width: number;
  values: Float64Array;
  imaginary?: Float64Array;
  sparse?: { starts: Int32Array; indices: Int32Array };
}

/** A band up to this wide is faster than the sparse LU. */
const WIDEST_BAND = 75;

/** One multiplication for each stored entry. */
export function columnProduct({ rows, width, values, imaginary, sparse }: Columns, isComplex: boolean): Operator {
  const { starts, indices } = sparse ?? {};
  return (x, out) => {
    out.fill(0);
    for (let j = 0, p = 0; j < width; j++) {
      const first = p;
      const end = starts ? starts[j + 1] : p + rows;
      if (!isComplex) {
        const factor = x[j];
        if (factor === 0) p = end;
        else if (indices) for (; p < end; p++) out[indices[p]] += values[p] * factor;
        else for (; p < end; p++) out[p - first] += values[p] * factor;
        continue;
      }
      const re = x[2 * j];
      const im = x[2 * j + 1];
      if (re === 0 && im === 0) p = end;
      for (; p < end; p++) {
        const i = 2 * (indices ? indices[p] : p - first);
        const part = imaginary ? imaginary[p] : 0;
        out[i] += values[p] * re - part * im;
        out[i + 1] += values[p] * im + part * re;
      }
    }
  };
}

/** The nonzero entries by rows, with the imaginary parts as `mass`. */
function byRows({ rows: order, values: re, imaginary: im, sparse }: Columns) {
  const eachEntry = (take: (i: number, j: number, p: number) => void) => {
    for (let j = 0, p = 0; j < order; j++)
      for (const end = sparse ? sparse.starts[j + 1] : p + order; p < end; p++)
        if (re[p] !== 0 || im?.[p]) take(sparse ? sparse.indices[p] : p - j * order, j, p);
  };
  const starts = allocateIndices(order + 1);
  eachEntry((i) => starts[i + 1]++);
  for (let i = 0; i < order; i++) starts[i + 1] += starts[i];
  const next = starts.slice();
  const pattern: SparsePattern = { order, starts, columns: allocateIndices(starts[order]), lower: 0, upper: 0 };
  const values = allocate(starts[order]);
  const mass = im && allocate(starts[order]);
  eachEntry((i, j, p) => {
    const place = next[i]++;
    pattern.columns[place] = j;
    values[place] = re[p];
    if (mass) mass[place] = im[p];
    pattern.lower = Math.max(pattern.lower, i - j);
    pattern.upper = Math.max(pattern.upper, j - i);
  });
  return { pattern, values, mass };
}

/** Factors the matrix as a band or by the sparse LU, and gives x ← A⁻¹x, or nothing if a pivot is zero. */
export function columnSolver(matrix: Columns, isComplex: boolean): ((x: Float64Array) => void) | undefined {
  const rows = byRows(matrix);
  const { order, lower, upper } = rows.pattern;
  const isBand = 2 * lower + upper < Math.max(WIDEST_BAND, (8 * rows.values.length) / order);
  const shifted = { ...rows, plan: isBand ? undefined : planSparseLu(rows.pattern) };
  const factors = createFactors(shifted, isComplex);
  if (!factorShifted(shifted, factors, complex(0, rows.mass ? 1 : 0))) return undefined;
  return (x) => solveFactored(factors, x);
}

/** re₀, im₀, re₁, im₁, … */
export function interleaved(re: Float64Array, im?: Float64Array, out = allocate(2 * re.length)): Float64Array {
  for (let i = 0; i < re.length; i++) {
    out[2 * i] = re[i];
    out[2 * i + 1] = im ? im[i] : 0;
  }
  return out;
}

export function separated(x: Float64Array): { values: Float64Array; imaginary: Float64Array } {
  const values = new Float64Array(x.length / 2);
  const imaginary = new Float64Array(x.length / 2);
  for (let i = 0; i < values.length; i++) {
    values[i] = x[2 * i];
    imaginary[i] = x[2 * i + 1];
  }
  return { values, imaginary };
}
