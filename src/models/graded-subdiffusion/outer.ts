import { residualInto, type StopReason } from "../../numerics/krylov/types";
import { allocate, checkpoint, quietly, withTemporaries } from "../../runtime/workspace";
import { combine, norm } from "../../numerics/dense/vector";
import { isSemilinear, type GradedParams } from "./parameters";
import { addReaction } from "./problem";
import { solveSubsystem, type Run, type Subsystem } from "./subsystems";

export interface PartRun {
  stop: StopReason;
  /** The linear solve of each pass. A linear problem has one. */
  solves: Run[];
  /** ‖δ‖/‖v₀‖ of each outer pass. */
  changes: number[];
}

/** r = c + g(u) − M u */
export function defectInto(p: GradedParams, { M }: Subsystem, u: Float64Array, c: Float64Array, r: Float64Array) {
  residualInto(r, M, u, c);
  if (isSemilinear(p)) addReaction(r, u);
}

/** The paper's modified Newton method for M u = c + g(u), in place on the start u. It leaves g′ out of the Jacobian. */
function iterateOuter(p: GradedParams, system: Subsystem, u: Float64Array, c: Float64Array): PartRun {
  const [delta, scale] = [allocate(u.length), norm(u)];
  const run: PartRun = { stop: "iteration-limit", solves: [], changes: [] };
  for (let pass = 1; pass <= p.maxOuterIterations; pass++) {
    checkpoint({ stage: `outer pass ${pass}` });
    defectInto(p, system, u, c, delta);
    const solve = quietly(() => solveSubsystem(p, system, delta));
    const change = norm(delta) / scale;
    run.solves.push(solve);
    run.changes.push(change);
    if (!(change < 1e50)) return { ...run, stop: "diverged" };
    combine(u, [1, u], [1, delta]);
    // A small change proves nothing if its linear solve fell short.
    if (change <= p.outerTol || solve.stop === "breakdown") return { ...run, stop: solve.stop };
  }
  return run;
}

/** Solves one part's equations with the right side c. u holds the start, or in the linear example is c itself. */
export function solvePart(p: GradedParams, system: Subsystem, u: Float64Array, c: Float64Array): PartRun {
  if (isSemilinear(p)) return withTemporaries(() => iterateOuter(p, system, u, c));
  const solve = solveSubsystem(p, system, u);
  return { stop: solve.stop, solves: [solve], changes: [] };
}
