// The sparse factorisations behind the preconditioners.
import { allocate, timed } from "../../runtime/workspace";
import { assembleSparse, type SparsePattern } from "../../numerics/sparse/matrix";
import { createSparseLu, factorSparse, factorSparseAll, type SparseLu } from "../../numerics/sparse/lu/factor";
import { planFronts, planSparseLu } from "../../numerics/sparse/lu/plan";
import { dot, tabulate } from "../../numerics/dense/vector";
import { planAssembly, type Numbering, type SparseMatrix } from "../../spacetime/finiteElements/assembly";
import { dissect } from "../../spacetime/finiteElements/dissection";
import { assembleBilinear, integrateForm } from "../../spacetime/finiteElements/forms";
import { levelOf, stiffness, type Discretisation } from "./discretisation";
import type { Blocks } from "./equations";

function patternOfSquare({ order, starts, columns }: SparsePattern): SparsePattern {
  return assembleSparse(order, 1, (i, add) => {
    for (let p = starts[i]; p < starts[i + 1]; p++)
      for (let q = starts[columns[p]]; q < starts[columns[p] + 1]; q++) add(columns[q], 0);
  }).pattern;
}

function inverseDiagonal({ pattern: { order, starts, columns }, values }: SparseMatrix): Float64Array {
  return tabulate(order, (i) => 1 / values[columns.indexOf(i, starts[i])]);
}

/** What is factored once for a whole solve, and the plans for what is factored at every Newton step. */
export function constantFactors(d: Discretisation) {
  const { mesh, matrices, plans } = d;
  const { P1, P2, potential, velocity } = d.spaces;
  const factored = ({ pattern, values }: SparseMatrix, space: Numbering) => {
    const plan = planFronts(pattern, dissect(mesh, space));
    const lu = createSparseLu(plan, false);
    factorSparse(plan, lu, { values });
    return lu;
  };
  // The Neumann Laplacian, with the last node held at zero.
  const pinned = { ...P2, count: P2.count - 1 };
  const Kp = assembleBilinear(mesh, planAssembly(pinned, pinned), integrateForm(mesh, 1, stiffness(P2)));
  return {
    Mj: factored(matrices.Mj, P1),
    Ma: factored(matrices.Ma, potential),
    Mp: factored(matrices.Mp, P2),
    Kp: factored(Kp, pinned),
    inverseD: inverseDiagonal(matrices.Ma),
    velocityPlan: planFronts(plans.uu.pattern, dissect(mesh, velocity)),
    wavePlan: planSparseLu(patternOfSquare(plans.aa.pattern)),
  };
}

export type ConstantFactors = ReturnType<typeof constantFactors>;

/** C = F D⁻¹F + weight·K, where F and K share a pattern. */
function waveMatrix({ inverseD, wavePlan }: ConstantFactors, F: SparseMatrix, K: SparseMatrix, weight: number) {
  const [{ order, starts, columns }, wide] = [F.pattern, wavePlan.pattern];
  const [values, sums] = [allocate(wide.columns.length), new Float64Array(order)];
  for (let i = 0; i < order; i++) {
    for (let p = starts[i]; p < starts[i + 1]; p++) {
      const m = columns[p];
      sums[m] += weight * K.values[p];
      for (let q = starts[m]; q < starts[m + 1]; q++) sums[columns[q]] += F.values[p] * inverseD[m] * F.values[q];
    }
    for (let p = wide.starts[i]; p < wide.starts[i + 1]; p++) {
      values[p] = sums[wide.columns[p]];
      sums[wide.columns[p]] = 0;
    }
  }
  return values;
}

export interface FactoredLevel extends Blocks {
  velocity: SparseLu;
  wave: SparseLu;
}

/** The LUs of F_u and C at each level of x, shared out over the threads, or nothing if one of them is singular. */
export function factorLevels(
  d: Discretisation,
  constant: ConstantFactors,
  x: Float64Array,
  blocks: Blocks[],
  waveScale: number,
): FactoredLevel[] | undefined {
  const plans = [constant.velocityPlan, constant.wavePlan];
  const [velocities, waves] = plans.map((plan) => blocks.map(() => createSparseLu(plan, false)));
  const waveSystems = blocks.map(({ Fa }, k) => {
    const [gx, gy] = d.meanGradient.map((weights) => dot(weights, levelOf(d, x, k).withTop));
    return { values: waveMatrix(constant, Fa, d.matrices.Ka, d.tau ** 2 * waveScale * (gx * gx + gy * gy)) };
  });
  const velocitySystems = blocks.map(({ Fu }) => ({ values: Fu.values }));
  const regular = timed(
    "shiftedSolves",
    () => factorSparseAll(plans[0], velocities, velocitySystems) && factorSparseAll(plans[1], waves, waveSystems),
  );
  return regular ? blocks.map((level, k) => ({ ...level, velocity: velocities[k], wave: waves[k] })) : undefined;
}
