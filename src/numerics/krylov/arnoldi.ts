// The Arnoldi process with all that it builds kept, for looking at a Krylov method from inside.
import { allocate, allocateFrom, checkpoint } from "../../runtime/workspace";
import type { Operator } from "../dense/matrix";
import { combine, dot, tabulate } from "../dense/vector";

export interface Arnoldi {
  basis: Float64Array[];
  /** Column k of the Hessenberg matrix, with its k + 2 entries. */
  columns: Float64Array[];
  /** The norm of the first vector. */
  length: number;
}

/**
 * At most `steps` steps, orthogonalised twice: `steps` products and 4·steps²·n operations.
 * @param weight W of the inner product xᵀWy, where that is not the Euclidean one.
 * @param isDone Is asked after each step.
 */
export function arnoldi(
  A: Operator,
  start: Float64Array,
  steps: number,
  { weight, isDone }: { weight?: Operator; isDone?(columns: Float64Array[]): boolean } = {},
): Arnoldi {
  const basis: Float64Array[] = [];
  const duals: Float64Array[] = [];
  const normalise = (v: Float64Array) => {
    const dual = weight ? allocate(v.length) : v;
    weight?.(v, dual);
    const length = Math.sqrt(Math.max(0, dot(v, dual)));
    for (const vector of new Set([v, dual])) combine(vector, [1 / (length || 1), vector]);
    basis.push(v);
    duals.push(dual);
    return length;
  };
  const length = normalise(allocateFrom(start));
  const columns: Float64Array[] = [];
  for (let k = 0; k < steps && length > 0; k++) {
    checkpoint({ fraction: k / steps });
    const w = allocate(start.length);
    const h = new Float64Array(k + 2);
    A(basis[k], w);
    for (let pass = 0; pass < 2; pass++) {
      for (let i = 0; i <= k; i++) {
        const share = dot(w, duals[i]);
        h[i] += share;
        combine(w, [1, w], [-share, basis[i]]);
      }
    }
    h[k + 1] = normalise(w);
    columns.push(h);
    if (!(h[k + 1] > 1e-14 * Math.hypot(...h)) || isDone?.(columns)) break;
  }
  return { basis, columns, length };
}

/** The leading k × k part of the Hessenberg matrix, by rows. */
export const projection = (columns: Float64Array[], k = columns.length): Float64Array =>
  tabulate(k * k, (index) => columns[index % k][Math.floor(index / k)] ?? 0);
