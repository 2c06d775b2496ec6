// Solves with the diagonal blocks of H, and with their transposes.
import { complex } from "../../numerics/dense/complex";
import { realCycle, repeatCycles } from "../../numerics/multigrid/cycle";
import { createMultigrid, transposedMultigrid } from "../../numerics/multigrid/hierarchy";
import { createSparseLu, factorSparseAll } from "../../numerics/sparse/lu/factor";
import { planFronts } from "../../numerics/sparse/lu/plan";
import { solveSparse } from "../../numerics/sparse/lu/solve";
import { dissect } from "../../spacetime/finiteElements/dissection";
import type { ControlParams } from "./parameters";
import type { Block } from "./scheme";
import { spaceOf, type Space } from "./space";

/** In place. The second is the transpose of the first, which keeps the preconditioner symmetric. */
export type SolvePair = ((x: Float64Array) => void)[];

const CYCLES = 3;

/** The symmetric part of a block is positive definite, so it is singular only if its entries overflow. */
export function exactSolves({ numbering, M, L, transposed }: Space): (block: Block) => SolvePair {
  const side = Math.sqrt(numbering.unknowns.length / numbering.local);
  const plan = planFronts(L.pattern, dissect({ columns: side, rows: side }, numbering));
  return ({ mass, operator }) => {
    const systems = [L, transposed].map(({ values }) => ({
      values,
      slope: complex(operator),
      shift: complex(mass),
      mass: M.values,
    }));
    const lus = systems.map(() => createSparseLu(plan, false));
    const isRegular = factorSparseAll(plan, lus, systems);
    return lus.map((lu) => (x) => (isRegular ? solveSparse(lu, x) : x.fill(NaN)));
  };
}

/** Geometric V-cycles, with the block discretised afresh on each grid. ILU(0) smoothing copes with the wind. */
export function multigridSolves(p: ControlParams): (block: Block) => SolvePair {
  return ({ mass, operator }) => {
    const discretise = (nx: number) => {
      const { M, L } = spaceOf({ ...p, nx });
      return { pattern: L.pattern, values: L.values.map((entry, q) => operator * entry + mass * M.values[q]) };
    };
    const forward = createMultigrid({
      dimension: 2,
      intervals: p.nx,
      discretise,
      smoother: "ilu",
      coarsest: 4,
      restriction: 1,
    });
    return [forward, transposedMultigrid(forward)].map((multigrid) => {
      const cycle = realCycle(multigrid);
      return (x) => repeatCycles(multigrid, cycle, x, CYCLES);
    });
  };
}
