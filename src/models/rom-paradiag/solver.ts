import { gmres } from "../../numerics/krylov/gmres";
import { trueResidual } from "../../numerics/krylov/types";
import { allocate, withTemporaries } from "../../runtime/workspace";
import { norm } from "../../numerics/dense/vector";
import type { Operator } from "../../numerics/dense/matrix";
import { linearOutcome, type Solution } from "../../model/solution";
import { shiftsFilm } from "./charts";
import { errorNorm, fieldsOf } from "./fields";
import { greedyPreconditioner, type Search } from "./greedy";
import { circulantOf, fullOrderPreconditioner, stepInTime, systemOperator } from "./operators";
import { dimensionOf, isPreconditioned, isReduced, type RomParams } from "./parameters";
import { discretise, rightSide, type Problem } from "./problem";

export { charts } from "./charts";
export { spectrum } from "./spectrum";

const NO_ERROR =
  "No error is shown: at this ratio of wind to diffusion, the series for the exact solution cancels beyond double precision.";

function iterate(p: RomParams, problem: Problem, A: Operator, b: Float64Array) {
  const into = allocate(b.length);
  return withTemporaries(() => {
    const { precondition, searches } = isReduced(p)
      ? greedyPreconditioner(p, problem, circulantOf(p))
      : { precondition: isPreconditioned(p) ? fullOrderPreconditioner(p, problem) : undefined, searches: [] };
    return { ...gmres(A, b, { ...p, precondition, flexible: true, into }), searches };
  });
}

function basisMetrics(p: RomParams, searches: Search[]): Record<string, number> {
  if (searches.length === 0) return {};
  const total = (part: (search: Search) => number) => searches.reduce((sum, search) => sum + part(search), 0);
  const vCycles = total((search) => search.cycles) / total((search) => search.chosen.length);
  return {
    basisSize: total((search) => search.size) / searches.length,
    firstBasisSize: searches[0].size,
    ...(p.snapshotSolver === "multigrid" ? { vCycles } : {}),
  };
}

export function solve(p: RomParams): Solution {
  const [problem, tau] = [discretise(p), p.finalTime / p.nt];
  const [A, b] = [systemOperator(p, problem), rightSide(p, problem)];
  const run = p.method === "sequential" ? undefined : iterate(p, problem, A, b);
  const u = run?.x ?? stepInTime(p, problem, b);
  const residual = trueResidual(A, u, b);

  const { nodes, example } = problem;
  const exact = example.exact?.(nodes.slice(1, -1), tau);
  const weight = Math.sqrt(tau * (nodes[1] - nodes[0]) ** dimensionOf(p));
  const outcome = linearOutcome(run, p.tol, residual);
  if (!exact && p.example === "convection-1d") outcome.warnings.push(NO_ERROR);
  return {
    ...outcome,
    metrics: {
      iterations: run?.iterations ?? 0,
      ...basisMetrics(p, run?.searches ?? []),
      ...(exact ? { error: weight * errorNorm(p, u, exact) } : {}),
      solutionNorm: weight * norm(u),
      residual,
      unknowns: u.length,
    },
    fields: () => fieldsOf(p, problem, u, exact),
    films: () => ({ shifts: run?.searches.length ? [shiftsFilm(p, run.searches)] : [] }),
  };
}
