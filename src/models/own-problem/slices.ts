// The time grids of parareal and MGRIT.
import type { MgritOptions } from "../../spacetime/evolution/mgrit";
import type { OwnParams } from "./parameters";

export const sliceCount = (p: OwnParams): number => Math.min(p.slices, p.nt);

/** Coarsening stops where a level has no more than one interval. The last interval of a level may be short. */
function mgritHierarchy({ nt, levels, coarsening }: OwnParams): number[][] {
  const hierarchy = [];
  for (let steps = nt; steps > 1 && hierarchy.length < levels - 1; steps = Math.ceil(steps / coarsening))
    hierarchy.push(
      Array.from({ length: Math.ceil(steps / coarsening) + 1 }, (_, s) => Math.min(s * coarsening, steps)),
    );
  return hierarchy;
}

export function mgritOptions(p: OwnParams): MgritOptions {
  const { tol, maxIterations } = p;
  if (p.method === "mgrit") return { tol, maxIterations, hierarchy: mgritHierarchy(p), relaxation: p.relaxation };
  const slices = sliceCount(p);
  const bounds = Array.from({ length: slices + 1 }, (_, s) => Math.round((s * p.nt) / slices));
  return {
    tol,
    maxIterations,
    hierarchy: [bounds],
    relaxation: "f",
    alpha: p.method === "alpha-parareal" ? p.alpha : undefined,
  };
}
