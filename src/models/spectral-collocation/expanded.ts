// The dimension expanding preconditioner. Its vectors are (u₂, u₁, u₃), with u₁ as Legendre coefficients.
import type { Operator } from "../../numerics/dense/matrix";
import { gmres } from "../../numerics/krylov/gmres";
import type { KrylovResult } from "../../numerics/krylov/types";
import { allocate } from "../../runtime/workspace";
import { combine } from "../../numerics/dense/vector";
import { solveCells, type Cells } from "./cellSolves";
import type { SlabVector } from "./equations";
import type { CollocationParams } from "./parameters";

function blocksOf({ ghosts: { count } }: Cells, v: Float64Array): Float64Array[] {
  return [v.subarray(0, count), v.subarray(count, v.length - count), v.subarray(v.length - count)];
}

/** P⁻¹H̃, which takes one solve with A and no product with it. */
export function expandedOperator(cells: Cells, a: number): Operator {
  return (v, out) => {
    const [[v1, v2, v3], [y1, y2, y3]] = [blocksOf(cells, v), blocksOf(cells, out)];
    solveCells(cells, { ghostValues: v3, coefficients: y2, jumps: y3 }); // w = −A⁻¹Bv₃
    combine(y2, [1, y2], [1, v2]);
    combine(y3, [-1 / (1 - a), y3], [1 / (1 - a), v1], [1 / (1 - a), v3]); // y₃ = (v₁ + v₃ − Cw)/(1 − a)
    combine(y1, [1, v1], [1, v3], [-a, y3]);
  };
}

/** Solves H(u₁, u₂) = r by left-preconditioned GMRES on the expanded system. */
export function solveExpanded(
  p: CollocationParams,
  cells: Cells,
  r: SlabVector,
): { run: KrylovResult; solution: SlabVector } {
  const a = p.expansion;
  const b = allocate(r.cells.length + 2 * r.ghosts.length);
  const [b1, b2, b3] = blocksOf(cells, b);
  solveCells(cells, { rightSide: r.cells, coefficients: b2, jumps: b3 }); // b = P⁻¹(0, r₁, r₂)
  combine(b3, [-1 / (1 - a), b3], [1 / (1 - a), r.ghosts]);
  combine(b1, [-a, b3]);
  const run = gmres(expandedOperator(cells, a), b, {
    tol: p.tol,
    maxIterations: p.maxIterations,
    restart: p.restart || Infinity,
  });
  const [ghosts, coefficients] = blocksOf(cells, run.x);
  return { run, solution: { cells: coefficients, ghosts } };
}
