import { parallelLoop } from "../../runtime/parallel";
import { allocate, allocateFrom, checkpoint, quietly, timed } from "../../runtime/workspace";
import { row } from "../../numerics/dense/vector";
import { spreadIndices } from "../../numerics/functions/sampling";
import type { Stop } from "../../model/solution";
import { FILMED_SWEEPS } from "./parameters";
import { largestChange, lastLevel, weightedSum, type Problem } from "./problem";
import { crossing, extendPath, propagatorOf, startPath, type Path, type Propagator } from "./propagator";

/** The fine steps of a slice, counted from 1, after which the value at x = ½ is kept for the pictures. */
export const tracedSteps = (fineSteps: number): Float64Array => spreadIndices(fineSteps + 1, 9).subarray(1);

interface FineSweep {
  fine: Propagator;
  path: Path;
  /** The slices before this one are exact already, and their results stand. */
  first: number;
  /** F_n of the path, slice by slice. */
  arrivals: Float64Array;
  traces: Float64Array;
}

const crossSlices = parallelLoop("crossSlices", ({ fine, path, first, arrivals, traces }: FineSweep, from, to) => {
  const [cross, traced] = [crossing(fine), tracedSteps(fine.steps)];
  const { middle, space } = fine.problem;
  for (let n = first + from; n < first + to; n++) {
    checkpoint();
    const inside = cross(path, n);
    arrivals.set(inside.subarray(-space.size), n * space.size);
    traced.forEach(
      (step, j) => (traces[n * traced.length + j] = weightedSum(middle, row(inside, step - 1, space.size))),
    );
  }
});

export interface PararealRun {
  stop: Stop;
  levels: Float64Array;
  /** d_1, d_2, …: the largest change that each sweep made. */
  changes: number[];
  /** The last level of each iterate, from the coarse guess on. */
  finals: Float64Array[];
  /** The first iterates, each with the fine runs that it was corrected by. */
  filmed: { levels: Float64Array; traces: Float64Array }[];
}

/** U^(k+1)_(n+1) = F_n(U^k) + G_n(U^(k+1)) − G_n(U^k), where each propagator reads its own iterate's whole past. */
export function parareal(problem: Problem): PararealRun {
  const [{ nt, fineSteps, tol, maxIterations }, { size }] = [problem.p, problem.space];
  const [path, fine] = [startPath(problem), propagatorOf(problem, nt, fineSteps)];
  const coarse = crossing(propagatorOf(problem, nt, 1));
  const [arrivals, guesses, before] = [allocate(nt * size), allocate(nt * size), allocateFrom(path.levels)];
  const [traces, corrected] = [allocate(nt * tracedSteps(fineSteps).length), allocate(size)];
  const run: PararealRun = { stop: "iteration-limit", levels: path.levels, changes: [], finals: [], filmed: [] };

  function correctFrom(first: number) {
    for (let n = first; n < nt; n++) {
      checkpoint();
      const guess = coarse(path, n);
      // The two coarse values go together, so that they cancel exactly once a slice's past has settled.
      for (let i = 0, at = n * size; i < size; i++, at++) corrected[i] = arrivals[at] + (guess[i] - guesses[at]);
      guesses.set(guess, n * size);
      extendPath(path, n, corrected);
    }
    run.finals.push(lastLevel(problem, path.levels).slice());
    if (run.filmed.length <= FILMED_SWEEPS) run.filmed.push({ levels: path.levels.slice(), traces: traces.slice() });
  }

  timed("stepping", () => correctFrom(0));
  const work = fineSteps * (1000 + size * (size * size + 10 * size + nt + fineSteps));
  for (let first = 0; first < Math.min(maxIterations, nt); first++) {
    before.set(path.levels);
    timed("stepping", () => {
      quietly(() => crossSlices({ fine, path, first, arrivals, traces }, nt - first, work));
      correctFrom(first);
    });
    const change = largestChange(path.levels, before);
    run.changes.push(change);
    if (!Number.isFinite(change)) return { ...run, stop: "diverged" };
    if (change < tol || first + 1 === nt) return { ...run, stop: "converged" };
    checkpoint({ residuals: run.changes, stage: `sweep ${first + 2}` });
  }
  return run;
}
