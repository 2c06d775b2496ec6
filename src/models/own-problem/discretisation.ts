import type { SparseLu } from "../../numerics/sparseLu/factor";
import { planSparseLu, type SparsePlan } from "../../numerics/sparseLu/plan";
import type { OwnParams } from "./parameters";
import { balanceRows, dataOf, pencilOf } from "./problem";
import { stencilOf, type Stencil } from "./schemes";
import { addStart, copyOf, factorStep, loadsOf, stepThrough, type Matrices } from "./system";

/** All that the methods share. */
export interface Discretisation {
  pencil: Matrices;
  plan: SparsePlan;
  stencil: Stencil;
  /** Of one time step. */
  lu: SparseLu;
  b: Float64Array;
  initial: Float64Array;
  /** The solution by time stepping, which every method is held against. */
  stepped: Float64Array;
}

/** Throws `SingularStep` where the scheme cannot take a step. */
export function discretise(p: OwnParams): Discretisation {
  const [assembled, stencil] = [pencilOf(p), stencilOf(p)];
  const data = dataOf(p, assembled, balanceRows(assembled));
  const b = loadsOf(p, assembled, stencil, data);
  const { pattern, stiffness, mass } = assembled;
  const [pencil, plan] = [{ pattern, stiffness, mass }, planSparseLu(pattern)];
  addStart(p, assembled, plan, stencil, data, b);
  const lu = factorStep(pencil, plan, stencil);
  return { pencil, plan, stencil, lu, b, initial: data.initial, stepped: stepThrough(pencil, stencil, lu, copyOf(b)) };
}
