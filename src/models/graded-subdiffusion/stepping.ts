import { matrixOf, multiply, productOf, transpose } from "../../numerics/dense/matrix";
import type { StopReason } from "../../numerics/krylov/types";
import { allocate, allocateFrom, checkpoint, timed } from "../../runtime/workspace";
import { copy, norm, subtractThenDot } from "../../numerics/dense/vector";
import { denseMemory, marchWithMemory } from "../../spacetime/history";
import { kroneckerSum, sineBasis } from "../../spacetime/modalBasis";
import { expandSum } from "../../spacetime/separable";
import { locate } from "../../spacetime/stencils";
import { isSemilinear, levelSize, type GradedParams } from "./parameters";
import { addReaction, axisEigenvalues, problemOf, type Problem } from "./problem";

/** Turns the right side u into the solution, one level after another. Each linear solve is a pass. */
export function stepInTime(p: GradedParams, { matrix, initial }: Problem, u: Float64Array) {
  const [size, basis] = [levelSize(p), sineBasis(p.nx - 1, 2)];
  const modes = kroneckerSum([axisEigenvalues(p), axisEigenvalues(p)]);
  const [known, guess] = [allocate(size), allocateFrom(initial)];
  const outcome = { passes: 0, stop: "converged" as StopReason };
  const solve = (level: Float64Array, k: number) => {
    const shift = matrix[k * p.nt + k];
    basis.toModes(level, level);
    for (let i = 0; i < size; i++) level[i] /= shift + modes[i];
    basis.fromModes(level, level);
    outcome.passes++;
  };
  const iterate = (level: Float64Array, k: number) => {
    const goal = p.outerTol * norm(guess);
    copy(level, known);
    for (let pass = 1; pass <= p.maxOuterIterations; pass++) {
      if (pass % 16 === 0) checkpoint();
      copy(known, level);
      addReaction(level, guess);
      solve(level, k);
      const change = Math.sqrt(subtractThenDot(guess, 1, level, guess));
      copy(level, guess);
      if (change <= goal) return;
    }
    outcome.stop = "iteration-limit";
  };
  timed("stepping", () => marchWithMemory(u, size, denseMemory(matrix, p.nt), isSemilinear(p) ? iterate : solve));
  return outcome;
}

/** The levels t₀ … t_M of a run by time stepping. */
export function steppedLevels(p: GradedParams): { times: Float64Array; levels: Float64Array } {
  const problem = problemOf(p);
  const [u, levels] = [expandSum(problem.rightSide), allocate((p.nt + 1) * levelSize(p))];
  stepInTime(p, problem, u);
  levels.set(problem.initial);
  levels.set(u, levelSize(p));
  return { times: problem.times, levels };
}

/** Writes the start of the outer iteration: a coarse run with a lagged reaction, interpolated linearly. */
export function coarseStart(p: GradedParams, times: Float64Array, u: Float64Array): void {
  const [c, m] = [p.coarseSize, p.nx - 1];
  // One pass from the level before is the lagged scheme.
  const coarse = steppedLevels({ ...p, nt: c, nx: c, maxOuterIterations: 1 });
  const hats = matrixOf(m, c - 1, (i, j) => Math.max(0, 1 - Math.abs(((i + 1) * c) / p.nx - (j + 1))));
  const [alongY, fine] = [productOf(coarse.levels, transpose(hats, c - 1), c - 1), allocate((c + 1) * m * m)];
  multiply({ a: hats, b: alongY, c: fine, depth: c - 1, columns: m });
  const a = allocate(p.nt * (c + 1));
  for (let k = 0; k < p.nt; k++) {
    const { cell, fraction } = locate(coarse.times, times[k + 1]);
    a.set([1 - fraction, fraction], k * (c + 1) + cell);
  }
  multiply({ a, b: fine, c: u, depth: c + 1, columns: m * m });
}
