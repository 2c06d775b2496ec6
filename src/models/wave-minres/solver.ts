import { solveSystem, unlessSingular } from "../../analysis/solve";
import { dirichletFields, logResidual, uniformAxis, type Solution } from "../../model/solution";
import { extent } from "../../numerics/dense/vector";
import { levelErrors } from "../../spacetime/separable";
import { levelSize, type WaveParams } from "./parameters";
import { assemble, stiffness } from "./problem";
import { system } from "./system";

export { spectrum } from "./spectrum";
export { system };

export const solve = (p: WaveParams): Solution =>
  unlessSingular({ unknowns: p.nt * levelSize(p) }, () => solveRegular(p));

function solveRegular(p: WaveParams): Solution {
  const K = stiffness(p);
  const { exact, reversedRightSide } = assemble(p, K);
  const { x: u, run, outcome } = solveSystem(system(p, K, reversedRightSide));
  return {
    ...outcome,
    metrics: {
      iterations: run?.iterations ?? 0,
      error: extent(levelErrors(u, exact).euclidean)[1] / p.nx,
      logResidual: logResidual(outcome.trueResidual),
      unknowns: u.length,
    },
    fields() {
      const space = ["x", "y"].map((label) => uniformAxis(label, 0, 1, p.nx));
      return dirichletFields(uniformAxis("t", 0, p.finalTime, p.nt), space, u, exact, exact.shape);
    },
  };
}
