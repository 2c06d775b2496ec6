import { solveSystem } from "../../analysis/solve";
import type { Solution } from "../../model/solution";
import { copy, norm } from "../../numerics/dense/vector";
import { allocate, withTemporaries } from "../../runtime/workspace";
import { shiftsFilm } from "./charts";
import { errorNorm, fieldsOf } from "./fields";
import type { Search } from "./greedy";
import { dimensionOf, levelSize, type RomParams } from "./parameters";
import { discretise } from "./problem";
import { system } from "./system";

export { charts } from "./charts";
export { spectrum } from "./spectrum";
export { system };

const NO_ERROR =
  "No error is shown: at this ratio of wind to diffusion, the series for the exact solution cancels beyond double precision.";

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
  const u = allocate(p.nt * levelSize(p));
  const { run, outcome, searches } = withTemporaries(() => {
    const stated = system(p, problem);
    const solved = solveSystem(stated, u);
    if (!solved.run) copy(solved.x, u);
    return { ...solved, searches: stated.searches.slice(0, solved.run?.iterations) };
  });

  const { nodes, example } = problem;
  const exact = example.exact?.(nodes.slice(1, -1), tau);
  const weight = Math.sqrt(tau * (nodes[1] - nodes[0]) ** dimensionOf(p));
  if (!exact && p.example === "convection-1d") outcome.warnings.push(NO_ERROR);
  return {
    ...outcome,
    metrics: {
      iterations: run?.iterations ?? 0,
      ...basisMetrics(p, searches),
      ...(exact ? { error: weight * errorNorm(p, u, exact) } : {}),
      solutionNorm: weight * norm(u),
      residual: outcome.trueResidual,
      unknowns: u.length,
    },
    fields: () => fieldsOf(p, problem, u, exact),
    films: () => ({ shifts: searches.length ? [shiftsFilm(p, searches)] : [] }),
  };
}
