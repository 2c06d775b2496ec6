import { SingularPreconditioner } from "../../analysis/solve";
import { byLevels, gridOrdering, preconditioned, type LinearSystem } from "../../model/system";
import { isResonant, preconditioner, RESONANT, stepInTime, symmetrisedOperator } from "./operators";
import { isPreconditioned, levelSize, type WaveParams } from "./parameters";
import { assemble, stiffness } from "./problem";

export function system(p: WaveParams, K = stiffness(p), b = assemble(p, K).reversedRightSide): LinearSystem {
  if (isPreconditioned(p) && isResonant(p)) throw new SingularPreconditioner(RESONANT);
  const space = `${gridOrdering(2)}. The equations run from the last level to the first, which makes A symmetric`;
  return {
    ...byLevels(p.nt, levelSize(p), space),
    ...preconditioned("split", isPreconditioned(p) ? preconditioner(p) : undefined),
    A: symmetrisedOperator(K),
    b,
    method:
      p.method === "sequential"
        ? { name: "direct", solve: () => stepInTime(p, K, b) }
        : { name: "minres", tol: p.tol, maxIterations: p.maxIterations },
  };
}
