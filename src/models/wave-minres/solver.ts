import { minres } from "../../numerics/krylov/minres";
import { trueResidual } from "../../numerics/krylov/types";
import { extent } from "../../numerics/dense/vector";
import { levelErrors } from "../../spacetime/separable";
import { dirichletFields, linearOutcome, logResidual, uniformAxis, type Solution } from "../../model/solution";
import { RESONANT, isResonant, preconditioner, stepInTime, symmetrisedOperator } from "./operators";
import { isPreconditioned, levelSize, type WaveParams } from "./parameters";
import { assemble, stiffness } from "./problem";

export { spectrum } from "./spectrum";

export function solve(p: WaveParams): Solution {
  const unknowns = p.nt * levelSize(p);
  if (isPreconditioned(p) && isResonant(p)) return { stop: "singular", metrics: { unknowns }, warnings: [RESONANT] };
  const K = stiffness(p);
  const { exact, reversedRightSide } = assemble(p, K);
  const A = symmetrisedOperator(K);
  const precondition = isPreconditioned(p) ? preconditioner(p) : undefined;
  const run = p.method === "sequential" ? undefined : minres(A, reversedRightSide, { ...p, precondition });
  const u = run?.x ?? stepInTime(p, K, reversedRightSide);
  const residual = trueResidual(A, u, reversedRightSide);
  return {
    ...linearOutcome(run, p.tol, residual),
    metrics: {
      iterations: run?.iterations ?? 0,
      error: extent(levelErrors(u, exact).euclidean)[1] / p.nx,
      logResidual: logResidual(residual),
      unknowns,
    },
    fields() {
      const space = ["x", "y"].map((label) => uniformAxis(label, 0, 1, p.nx));
      return dirichletFields(uniformAxis("t", 0, p.finalTime, p.nt), space, u, exact, exact.shape);
    },
  };
}
