// The paper's baseline: the whole space-time matrix, assembled and handed to a sparse LU.
import { row } from "../../numerics/dense/vector";
import { createSparseLu, factorSparse } from "../../numerics/sparse/lu/factor";
import { planSparseLu } from "../../numerics/sparse/lu/plan";
import { solveSparse } from "../../numerics/sparse/lu/solve";
import { assembleSparse } from "../../numerics/sparse/matrix";
import { allocate, timed } from "../../runtime/workspace";
import { dimensionOf, type SourceParams } from "./parameters";
import type { Problem, Recovered } from "./problem";

/** The unknowns are (f, u¹, …, uⁿ), and the final condition comes first, with the data alone on its right. */
export function spaceTimeMatrix(p: SourceParams, { data, tau, q, alpha, beta }: Problem) {
  const [n, stiffness] = [data.length, ((p.nx + 1) / Math.PI) ** 2];
  return assembleSparse((p.nt + 1) * n, 1, (unknown, add) => {
    const [level, node] = [Math.floor(unknown / n), unknown % n];
    const addMinusLaplacian = (factor: number) => {
      for (const stride of dimensionOf(p) === 2 ? [1, p.nx] : [1]) {
        const index = Math.floor(node / stride) % p.nx;
        add(unknown, 2 * factor * stiffness);
        if (index > 0) add(unknown - stride, -factor * stiffness);
        if (index < p.nx - 1) add(unknown + stride, -factor * stiffness);
      }
    };
    if (level === 0) {
      add(p.nt * n + node, 1);
      add(node, p.method === "qbvm" ? beta : beta * alpha);
      if (p.method !== "qbvm") addMinusLaplacian(beta);
      return;
    }
    add(unknown, 1 / tau);
    if (level > 1) add(unknown - n, -1 / tau);
    add(node, -q[level - 1]);
    addMinusLaplacian(1);
  });
}

export function solveBySparseLu(p: SourceParams, problem: Problem): Recovered {
  const { pattern, values } = spaceTimeMatrix(p, problem);
  const [plan, u, n] = [planSparseLu(pattern), allocate(pattern.order), problem.data.length];
  const lu = createSparseLu(plan, false);
  u.set(problem.data);
  timed("stepping", () => (factorSparse(plan, lu, { values: values[0] }) ? solveSparse(lu, u) : u.fill(NaN)));
  return { source: row(u, 0, n), fitted: row(u, p.nt, n) };
}
