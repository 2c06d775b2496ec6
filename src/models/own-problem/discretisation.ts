import { combine, extent } from "../../numerics/dense/vector";
import type { SparseLu } from "../../numerics/sparse/lu/factor";
import { planSparseLu, type SparsePlan } from "../../numerics/sparse/lu/plan";
import { addStart, copyOf, factorStep, loadsOf, stepThrough, type Matrices } from "./allAtOnce";
import type { OwnParams } from "./parameters";
import { balanceRows, dataOf, pencilOf } from "./problem";
import { stencilOf, type Stencil } from "./schemes";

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
  /** A power of two in which `b`, `initial` and `stepped` are measured. It is 1 unless the data are tiny or huge. */
  unit: number;
}

/** Beyond this, or its inverse, the squares in a norm would leave the range of a double. */
const EXTREME = 1e50;

export const largest = (values: Float64Array): number =>
  values.includes(NaN) ? NaN : Math.max(0, ...extent(values).map(Math.abs));

/** Throws `SingularStep` where the scheme cannot take a step. */
export function discretise(p: OwnParams): Discretisation {
  const stencil = stencilOf(p);
  const { pencil: assembled, scales } = balanceRows(pencilOf(p), stencil.ofStiffness[0]);
  const data = dataOf(p, assembled);
  const b = loadsOf(p, assembled, stencil, data);
  for (let i = 0; scales && i < b.length; i++) b[i] *= scales[i % scales.length];
  const { pattern, stiffness, mass } = assembled;
  const pencil = { pattern, stiffness, mass };
  const plan = planSparseLu(pattern);
  addStart(p, assembled, plan, stencil, data, b);
  const size = largest(b);
  const isExtreme = (size > 0 && size < 1 / EXTREME) || (size > EXTREME && size < Infinity);
  const unit = isExtreme ? 2 ** Math.max(-1022, Math.floor(Math.log2(size))) : 1;
  if (isExtreme) for (const vector of [b, data.initial]) combine(vector, [1 / unit, vector]);
  const lu = factorStep(pencil, plan, stencil);
  const stepped = stepThrough(pencil, stencil, lu, copyOf(b));
  return { pencil, plan, stencil, lu, b, initial: data.initial, stepped, unit };
}

/** A vector of a discretisation in the user's own scale. */
export const unscaled = ({ unit }: Pick<Discretisation, "unit">, u: Float64Array): Float64Array =>
  unit === 1 ? u : u.map((value) => value * unit);
