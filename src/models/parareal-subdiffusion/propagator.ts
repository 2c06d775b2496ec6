import { matrixOf, multiply } from "../../numerics/dense/matrix";
import { allocate, allocateFrom, checkpoint, quietly, threadLocal } from "../../runtime/workspace";
import { row } from "../../numerics/dense/vector";
import { l1Weight, uniformL1 } from "../../spacetime/fractional";
import { marchWithMemory, toeplitzMemory } from "../../spacetime/history";
import { implicitStep } from "../../spacetime/chebyshevDiffusion";
import type { Serial } from "./parameters";
import { sourceOf, type Problem, type Source } from "./problem";

/**
 * L1 steps across one slice, which see the time before it only through the slice ends. With one step it is the
 * coarse propagator G, and with M = `fineSteps` the fine one F. With all of time as one slice it is the plain L1 scheme.
 */
export interface Propagator {
  problem: Problem;
  slices: number;
  steps: number;
  /** The L1 formula within the slice, as in `UniformL1`. */
  weights: Float64Array;
  column: Float64Array;
  /** Row r − 1 ends with minus the weights that step r gives the increments of the earlier slices, oldest first. */
  past: Float64Array;
}

export function propagatorOf(problem: Problem, slices: number, steps: number): Propagator {
  const { timeOrder, finalTime } = problem.p;
  const { weights, column } = uniformL1(timeOrder, finalTime / (slices * steps), steps);
  const weight = l1Weight(timeOrder, finalTime / slices);
  const past = matrixOf(steps, slices - 1, (r, i) => -weight(slices - 2 - i + (r + 1) / steps));
  return { problem, slices, steps, weights: allocateFrom(weights), column: allocateFrom(column), past };
}

/** Values at the slice ends, one level after another: U_0 … U_Nt, and U_1 − U_0 … U_Nt − U_(Nt−1). */
export interface Path {
  levels: Float64Array;
  increments: Float64Array;
}

export function startPath({ initial, p }: Problem): Path {
  const path = { increments: allocate(p.nt * initial.length), levels: allocate((p.nt + 1) * initial.length) };
  path.levels.set(initial);
  return path;
}

/** Sets U_(n+1). */
export function extendPath({ levels, increments }: Path, n: number, value: Float64Array): void {
  const size = value.length;
  levels.set(value, (n + 1) * size);
  for (let i = 0; i < size; i++) increments[n * size + i] = value[i] - levels[n * size + i];
}

/** For each step of slice n, the source and what the L1 formula takes from the slice's first level. */
function fillRightSides(propagator: Propagator, source: Source, n: number, start: Float64Array, out: Float64Array) {
  const { problem, slices, steps, weights } = propagator;
  const { p, sine, cosine } = problem;
  for (let r = 0, at = 0; r < steps; r++) {
    const { ofSine, ofCosine } = source((p.finalTime * (n + r / steps)) / slices);
    const weight = weights[r];
    for (let i = 0; i < start.length; i++) out[at++] = ofSine * sine[i] + ofCosine * cosine[i] + weight * start[i];
  }
}

/** From this size on, one step takes long enough to ask after each whether the run is still wanted. */
const SLOW_SIZE = 64;

/**
 * Gives this thread's function that crosses slice n from the path's levels 0 … n. It returns the levels after each
 * step, which the next crossing overwrites. The diffusivity and the source lag by one step, so each step is linear.
 */
export function crossing(propagator: Propagator) {
  const { problem, slices, steps, weights, column, past } = propagator;
  const { p, space } = problem;
  const { size } = space;
  const [solve, source] = [implicitStep(space, p.nonlinearity, weights[0]), sourceOf(p)];
  const { inside, reach, memory } = threadLocal(
    `slice ${size} ${steps} ${slices} ${p.timeOrder} ${p.finalTime}`,
    () => ({
      inside: allocate(steps * size),
      reach: allocate(past.length),
      memory: toeplitzMemory(column),
    }),
  );
  return ({ levels, increments }: Path, n: number): Float64Array => {
    let previous = row(levels, n, size);
    fillRightSides(propagator, source, n, previous, inside);
    if (n > 0) {
      for (let r = 0; r < steps; r++)
        reach.set(past.subarray((r + 1) * (slices - 1) - n, (r + 1) * (slices - 1)), r * n);
      const [a, b] = [reach.subarray(0, steps * n), increments.subarray(0, n * size)];
      multiply({ a, b, c: inside, depth: n, columns: size, accumulate: true });
    }
    marchWithMemory(inside, size, memory, (level) => {
      if (size >= SLOW_SIZE) checkpoint();
      solve(previous, level);
      previous = level;
    });
    return inside;
  };
}

/** The levels U_0 … U_Nt of a method that runs from the start to the end in order. */
export function stepSerially(problem: Problem, method: Serial): Float64Array {
  const [{ nt, fineSteps }, { size }, path] = [problem.p, problem.space, startPath(problem)];
  if (method === "sequential") {
    const all = crossing(propagatorOf(problem, 1, nt * fineSteps))(path, 0);
    for (let n = 0; n < nt; n++) extendPath(path, n, row(all, (n + 1) * fineSteps - 1, size));
    return path.levels;
  }
  const cross = crossing(propagatorOf(problem, nt, method === "coarse" ? 1 : fineSteps));
  for (let n = 0; n < nt; n++) {
    checkpoint({ fraction: n / nt });
    extendPath(path, n, quietly(() => cross(path, n)).subarray(-size));
  }
  return path.levels;
}
