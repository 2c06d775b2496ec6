import { gmres } from "../../numerics/krylov/gmres";
import { stationary } from "../../numerics/krylov/stationary";
import { residualNorm } from "../../numerics/krylov/types";
import { normalSource } from "../../numerics/functions/random";
import { allocate, allocateFrom } from "../../runtime/workspace";
import { extent, norm, tabulate } from "../../numerics/dense/vector";
import { expand, levelErrors } from "../../spacetime/separable";
import {
  PRECONDITIONED_RESIDUAL,
  dirichletFields,
  linearOutcome,
  uniformAxis,
  type Solution,
} from "../../model/solution";
import { preconditioner, systemOperator } from "./operators";
import { usesSplitting, type BvmParams } from "./parameters";
import { assemble } from "./problem";
import { boundChart, psi } from "./spectrum";

export { spectrum } from "./spectrum";
export const charts = { bound: boundChart };

const LEFT = {
  label: PRECONDITIONED_RESIDUAL,
  factor: 1000,
  cause: "left preconditioning, which tests P⁻¹r in place of r",
};

function firstIterate(p: BvmParams, initial: Float64Array): Float64Array | undefined {
  if (p.initialGuess === "random") return allocateFrom(tabulate(p.nt * initial.length, normalSource(p.seed)));
  return p.initialGuess === "zero" ? undefined : expand({ amplitudes: new Float64Array(p.nt).fill(1), shape: initial });
}

export function solve(p: BvmParams): Solution {
  const { exact, initial, rightSide } = assemble(p);
  const [Q, precondition, start] = [systemOperator(p), preconditioner(p), firstIterate(p, initial)];
  if (!precondition && p.method !== "none") return { stop: "singular", metrics: { converged: 0 }, warnings: [] };
  const work = allocate(rightSide.length);
  const firstResidual = start ? residualNorm(Q, start, rightSide, work) : norm(rightSide);
  const options = { ...p, precondition, start, side: "left" as const, restart: p.restart || undefined };
  const run = (p.method === "kps-iteration" ? stationary : gmres)(Q, rightSide, options);
  const residual = residualNorm(Q, run.x, rightSide, work) / firstResidual;
  return {
    ...linearOutcome(run, p.tol, residual, p.method === "kps" || p.method === "strang" ? LEFT : {}),
    metrics: {
      iterations: run.iterations,
      converged: Number(run.stop === "converged"),
      error: extent(levelErrors(run.x, exact).max)[1],
      residual,
      ...(usesSplitting(p) ? { theta: p.theta, psi: psi(p) } : {}),
    },
    fields: () =>
      dirichletFields(uniformAxis("t", 0, p.finalTime, p.nt), [uniformAxis("x", 0, 1, p.nx)], run.x, exact, initial),
  };
}
