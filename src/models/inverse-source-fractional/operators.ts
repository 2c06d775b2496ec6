// A, the preconditioner P, and their transposes, all of the form [K, column ⊗ I; rowᵀ ⊗ I, R].
import { transpose, type Operator } from "../../numerics/dense/matrix";
import { operatorNorm } from "../../numerics/eigen/norm";
import { invert } from "../../numerics/dense/inverse";
import { allocate, quietly } from "../../runtime/workspace";
import { combine, copy, dot, row } from "../../numerics/dense/vector";
import {
  finalMap,
  forwardInverse,
  forwardOperator,
  lastLevelWeights,
  penaltyInverse,
  penaltyMatrix,
  sourceWeights,
  type Problem,
} from "./blocks";
import { orderOf } from "./parameters";

export interface Which {
  problem: Problem;
  lambda: number;
  /** P is A without the source's column. */
  matrix: "A" | "P";
  transposed?: boolean;
}

/** The last block column and the last block row, where they are not zero, and how to cut a vector in two. */
function borders({ problem, matrix, transposed }: Which) {
  const [source, last] = [matrix === "A" ? sourceWeights(problem) : undefined, lastLevelWeights(problem)];
  const [column, bottom] = transposed ? [last, source] : [source, last];
  const n = problem.p.nx;
  const each = (weights: Float64Array | undefined, act: (weight: number, s: number) => void) =>
    weights?.forEach((weight, s) => weight && act(weight, s));
  return {
    column,
    bottom,
    split: (y: Float64Array) => [y.subarray(0, y.length - n), y.subarray(y.length - n)],
    addColumn: (sign: number, f: Float64Array, v: Float64Array) =>
      each(column, (weight, s) => combine(row(v, s, n), [1, row(v, s, n)], [sign * weight, f])),
    addBottom: (sign: number, v: Float64Array, g: Float64Array) =>
      each(bottom, (weight, s) => combine(g, [1, g], [sign * weight, row(v, s, n)])),
  };
}

function denseOperator({ problem, transposed }: Which, matrix: Float64Array): Operator {
  const n = problem.p.nx;
  const entries = transposed ? transpose(matrix, n) : matrix;
  const rows = Array.from({ length: n }, (_, i) => row(entries, i, n));
  return (x, out) => rows.forEach((entry, i) => (out[i] = dot(entry, x)));
}

export function productWith(which: Which): Operator {
  const K = forwardOperator(which.problem, which.transposed);
  const R = denseOperator(which, penaltyMatrix(which.problem, which.lambda));
  const { split, addColumn, addBottom } = borders(which);
  return (y, out) => {
    const [[v, f], [levels, last]] = [split(y), split(out)];
    K(v, levels);
    addColumn(1, f, levels);
    R(f, last);
    addBottom(1, v, last);
  };
}

/** Block elimination. The Schur complement is R for P, whose inverse is then one sweep, and F + R for A. */
export function inverseOf(which: Which): Operator {
  const { problem, lambda } = which;
  const complement = () => {
    const sum = finalMap(problem);
    combine(sum, [1, sum], [1, penaltyMatrix(problem, lambda)]);
    return sum;
  };
  const schur = denseOperator(
    which,
    which.matrix === "P" ? penaltyInverse(problem, lambda) : invert(complement(), problem.p.nx),
  );
  const sweep = forwardInverse(problem, which.transposed);
  const { column, bottom, split, addColumn, addBottom } = borders(which);
  const [work, reduced] = split(allocate(orderOf(problem.p)));
  return (z, out) => {
    const [[levels, last], [v, f]] = [split(z), split(out)];
    copy(last, reduced);
    if (bottom) sweep(levels, v);
    addBottom(-1, v, reduced);
    schur(reduced, f);
    if (!column) return;
    copy(levels, work);
    addColumn(-1, f, work);
    sweep(work, v);
  };
}

/** σ_max/σ_min of P⁻¹A or of A, as the norms of that matrix and its inverse, by the Lanczos process at any size. */
export function conditionNumber(problem: Problem, lambda: number, preconditioned: boolean): number {
  const order = orderOf(problem.p);
  const work = allocate(order);
  const after =
    (second: Operator, first: Operator): Operator =>
    (x, out) => {
      first(x, work);
      second(work, out);
    };
  /** The norm of below⁻¹·above, where either may be missing. */
  const normOf = (below?: Which["matrix"], above?: Which["matrix"]) => {
    const [straight, transposed] = [false, true].map((transposed) => {
      const inverse = below ? inverseOf({ problem, lambda, matrix: below, transposed }) : copy;
      const product = above ? productWith({ problem, lambda, matrix: above, transposed }) : copy;
      return transposed ? after(product, inverse) : after(inverse, product);
    });
    return quietly(() => operatorNorm(straight, transposed, order));
  };
  const P = preconditioned ? "P" : undefined;
  return normOf(P, "A") * normOf("A", P);
}
