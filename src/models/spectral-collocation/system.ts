import { SingularPreconditioner } from "../../analysis/solve";
import { InputError } from "../../formats/errors";
import { equalBlocks, type LinearSystem } from "../../model/system";
import { allocate } from "../../runtime/workspace";
import { cellFactoriser, type Cells } from "./cellSolves";
import {
  atNode,
  discretise,
  slabData,
  slabOf,
  slabOperator,
  slabVector,
  writeResidual,
  type Slab,
  type SlabVector,
} from "./equations";
import { CELL_ORDERING, expandedSystem } from "./expanded";
import { isExpanded, isNonlinear, type CollocationParams } from "./parameters";
import { exactSolution } from "./problem";
import { directSolver } from "./schur";

/** The first slab, and the exact solution at its nodes. */
export function atExactSolution(p: CollocationParams): { slab: Slab; u: SlabVector; cells?: Cells } {
  const slab = slabOf(discretise(p), 0);
  const { size } = slab.reference;
  const u = slabVector(slab);
  u.cells.forEach((_, q) => (u.cells[q] = atNode(slab, Math.floor(q / size), q % size, exactSolution)));
  return { slab, u, cells: cellFactoriser(slab)(slab, u.cells) };
}

/** For Allen–Cahn it is the Newton step from the exact solution, with the ghost values still zero. */
export function system(p: CollocationParams): LinearSystem {
  const { slab, u, cells } = atExactSolution(p);
  if (!cells) throw new SingularPreconditioner("A cell's matrix is singular.");
  const r = slabVector(slab);
  writeResidual(slab, slabData(slab), isNonlinear(p) ? u : slabVector(slab), r);
  const H = slabOperator(slab, u.cells);
  if (isExpanded(p)) return expandedSystem(p, cells, r, H);
  const split = (v: Float64Array) => ({ cells: v.subarray(0, r.cells.length), ghosts: v.subarray(r.cells.length) });
  const joined = ({ cells, ghosts }: SlabVector) => {
    const v = allocate(cells.length + ghosts.length);
    v.set(cells);
    v.set(ghosts, cells.length);
    return v;
  };
  const solve = () => {
    const direct = directSolver(cells);
    if (!direct) throw new InputError("The Schur complement is singular.");
    return joined(direct(r));
  };
  return {
    label: "the saddle-point system of the first slab",
    ordering: `The Legendre coefficients u1 cell after cell, then the ghost values u2. ${CELL_ORDERING}`,
    blocks: [...equalBlocks(cells.count, slab.reference.size), r.ghosts.length],
    A: (v, out) => H(split(v), split(out)),
    b: joined(r),
    side: "none",
    method: { name: "direct", solve },
  };
}
