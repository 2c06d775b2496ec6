// In the sine basis every method is one division a mode: f̂ = ĝ/(s + π), with the response s and the penalty π.
import { allocate, checkpoint } from "../../runtime/workspace";
import { row } from "../../numerics/dense/vector";
import type { SourceParams } from "./parameters";
import { finalResponse, type Problem, type Recovered } from "./problem";

export const penaltyOf = (p: SourceParams, beta: number, alpha: number, kappa: number): number =>
  p.method === "qbvm" ? beta : beta * (alpha + kappa);

export function solveByModes(p: SourceParams, problem: Problem): Recovered {
  const { modes, beta, alpha, transform } = problem;
  const response = finalResponse(problem, 1);
  const source = transform(problem.data).map((g, k) => g / (response[k] + penaltyOf(p, beta, alpha, modes[k])));
  return { source: transform(source), fitted: transform(source.map((f, k) => f * response[k])) };
}

/** The temperature that a source leads to, at these ascending levels, the first of which is 0. */
export function temperatures(
  { modes, tau, q, transform }: Problem,
  source: Float64Array,
  levels: Float64Array,
): Float64Array {
  const [f, u, all] = [transform(source), new Float64Array(modes.length), allocate(levels.length * modes.length)];
  const damping = modes.map((kappa) => 1 / (1 + tau * kappa));
  for (let kept = 1; kept < levels.length; kept++) {
    checkpoint();
    for (let j = levels[kept - 1]; j < levels[kept]; j++) {
      for (let k = 0; k < u.length; k++) u[k] = damping[k] * (u[k] + tau * q[j] * f[k]);
    }
    row(all, kept, u.length).set(u);
  }
  return transform(all);
}
