// Multigrid reduction in time for a one-step scheme, in the full approximation form, which serves nonlinear problems
// too: Falgout, Friedhoff, Kolev, MacLachlan and Schroder, SIAM J. Sci. Comput. 36 (2014). Two levels with
// F-relaxation are parareal: Lions, Maday and Turinici, C. R. Acad. Sci. Paris 332 (2001). Its diagonalised coarse
// correction is Wu's, SIAM J. Sci. Comput. 40 (2018).
import { clear, combine, copy, norm, row } from "../../numerics/dense/vector";
import type { KrylovResult } from "../../numerics/krylov/types";
import { parallelLoop } from "../../runtime/parallel";
import { allocate, allocateFrom, checkpoint, timed, withTemporaries } from "../../runtime/workspace";
import { sparseInverse } from "../sparseCirculant";
import { addPencilProduct, backwardEuler } from "./pencil";
import { addOperator, residualScale, solveStep, stepOf, type Evolution, type NewtonState, type Step } from "./stepping";
import { linearisation } from "./window";

export interface MgritOptions {
  /** For each coarser level, the points of the level above it that it keeps. They include both ends. */
  hierarchy: number[][];
  relaxation: "f" | "fcf";
  /** Solve for the coarse correction by the α-circulant, and not step by step. For two levels. */
  alpha?: number;
  tol: number;
  maxIterations: number;
}

/** Point i + 1 follows from point i by `steps[kinds[i]]` with row i of `loads`, plus row i of `defects`. */
interface Level {
  /** In fine steps. */
  points: number[];
  steps: Step[];
  kinds: number[];
  loads: Float64Array;
  defects?: Float64Array;
  /** Row i is the value at point i + 1. */
  u: Float64Array;
}

/** Intervals of a level that are stepped side by side. Interval s starts from row s of `states`. */
interface Sweep {
  problem: Evolution;
  level: Level;
  bounds: number[];
  states: Float64Array;
  /** The intervals before it are exact already. */
  first: number;
  /** Newton's iterations, for each interval. */
  counts: Float64Array;
  /** 1 for each interval in which Newton's method failed in the last sweep. */
  failures: Float64Array;
}

/**
 * Returns whether Newton's method succeeded. Where it fails, as a long coarse step or a poor start can make it, the
 * state is held: any guess will do, since later cycles correct it.
 */
function advance(
  problem: Evolution,
  level: Level,
  i: number,
  from: Float64Array,
  to: Float64Array,
  state: NewtonState,
) {
  const step = level.steps[level.kinds[i]];
  copy(row(level.loads, i, to.length), to);
  addOperator(problem, 1, -(step.stencil.ofStiffness[1] ?? 0), from, level.points[i] * problem.step, to);
  solveStep(problem, step, to, from, level.points[i + 1] * problem.step, state);
  const failed = !!problem.rate && Number.isNaN(to[0]);
  if (failed) copy(from, to);
  if (level.defects) combine(to, [1, to], [1, row(level.defects, i, to.length)]);
  return !failed;
}

const sweepIntervals = parallelLoop(
  "sweepIntervals",
  ({ problem, level, bounds, states, first, counts, failures }: Sweep, from, to) => {
    const size = problem.initial.length;
    for (let s = first + from; s < first + to; s++) {
      const state = { iterations: 0 };
      failures[s] = 0;
      for (let i = bounds[s]; i < bounds[s + 1]; i++) {
        const succeeded = advance(
          problem,
          level,
          i,
          i > bounds[s] ? row(level.u, i - 1, size) : row(states, s, size),
          row(level.u, i, size),
          state,
        );
        if (!succeeded) failures[s] = 1;
        checkpoint();
      }
      counts[s] += state.iterations;
    }
  },
);

function sweep(job: Sweep): void {
  const { problem, level, bounds, first } = job;
  const work = ((problem.rate ? 20 : 2) * problem.plan.fill * level.kinds.length) / (bounds.length - 1);
  timed("shiftedSolves", () => sweepIntervals(job, bounds.length - 1 - first, work));
}

/** It takes one backward Euler step for each interval of `above`, with that interval's loads summed. */
function coarsened(problem: Evolution, above: Level, bounds: number[]): Level {
  const size = problem.initial.length;
  const points = bounds.map((i) => above.points[i]);
  const lengths = points.slice(1).map((point, s) => point - points[s]);
  const distinct = [...new Set(lengths)];
  const [loads, u] = [0, 1].map(() => allocate(lengths.length * size));
  lengths.forEach((_, s) => {
    const sum = row(loads, s, size);
    for (let i = bounds[s]; i < bounds[s + 1]; i++) combine(sum, [1, sum], [1, row(above.loads, i, size)]);
  });
  const steps = distinct.map((length) => stepOf(problem, backwardEuler(length * problem.step)));
  return { points, steps, kinds: lengths.map((length) => distinct.indexOf(length)), loads, u };
}

/**
 * Solves δ_(s+1) = G δ_s + jump_(s+1) with δ_0 = α δ_N, in place. G is a backward Euler step of the mean length, with
 * the Jacobian averaged over the states where the problem has one. NaN where that is singular.
 */
function circulantCorrection(problem: Evolution, coarse: Level, alpha: number) {
  const { pencil, plan, rate } = problem;
  const nt = coarse.kinds.length;
  const length = (problem.nt * problem.step) / nt;
  const size = pencil.pattern.order;
  const right = allocate(nt * size);
  const solverFor = (stiffness: Float64Array) => {
    const inverse = sparseInverse(
      { nt, alpha, shift: [1, -1], slope: [length] },
      plan,
      stiffness,
      pencil.mass,
    )?.inverse;
    return (jumps: Float64Array) => {
      for (let s = 0; s < nt; s++)
        addPencilProduct({ ...pencil, stiffness }, 1, length, row(jumps, s, size), clear(row(right, s, size)));
      if (inverse) inverse(right, jumps);
      else jumps.fill(NaN);
    };
  };
  if (!rate) return solverFor(pencil.stiffness);
  const times = coarse.points.slice(1).map((point) => point * problem.step);
  const { mean, update } = linearisation(rate, pencil.pattern, times);
  return (jumps: Float64Array, states: Float64Array) => {
    update(states);
    withTemporaries(() => solverFor(mean)(jumps));
  };
}

class Cycle {
  readonly sweeps: Sweep[] = [];
  private readonly levels: Level[];
  private readonly size: number;
  private readonly correct?: (jumps: Float64Array, states: Float64Array) => void;
  private readonly defects: Float64Array[];
  private readonly uncounted: Float64Array;

  constructor(
    private readonly problem: Evolution,
    fine: Step,
    private readonly options: MgritOptions,
  ) {
    const { nt, b, initial, stencil } = problem;
    const size = (this.size = initial.length);
    const loads = allocateFrom(b);
    addOperator(problem, -1, stencil.ofStiffness[1] ?? 0, initial, 0, row(loads, 0, size));
    const kinds = new Array<number>(nt).fill(0);
    this.levels = [{ points: [...Array(nt + 1).keys()], steps: [fine], kinds, loads, u: allocate(b.length) }];
    for (const [l, bounds] of options.hierarchy.entries()) {
      const states = allocate(bounds.length * size);
      copy(initial, row(states, 0, size));
      this.sweeps.push({
        problem,
        level: this.levels[l],
        bounds,
        states,
        first: 0,
        counts: allocate(bounds.length),
        failures: allocate(bounds.length),
      });
      this.levels.push(coarsened(problem, this.levels[l], bounds));
    }
    this.defects = this.levels.slice(1).map(({ u }) => allocate(u.length));
    this.uncounted = allocate(nt);
    if (options.alpha && this.levels[1].kinds.length > 1)
      this.correct = circulantCorrection(problem, this.levels[1], options.alpha);
  }

  /** The value that a sweep brought to the end of interval s. */
  private arrival({ level, bounds }: Sweep, s: number): Float64Array {
    return row(level.u, bounds[s + 1] - 1, this.size);
  }

  /** Solves level l + 1, into the states of level l. */
  private solveCoarse(l: number, solveBelow: () => void): void {
    const { states, first } = this.sweeps[l];
    const coarse = this.levels[l + 1];
    const below = this.sweeps.at(l + 1);
    if (below) {
      solveBelow();
      sweep(below);
      copy(coarse.u, states.subarray(this.size));
      return below.bounds.forEach((point, s) => copy(row(below.states, s, this.size), row(states, point, this.size)));
    }
    const state = { iterations: 0 };
    timed("stepping", () => {
      for (let s = first; s < coarse.kinds.length; s++)
        advance(this.problem, coarse, s, row(states, s, this.size), row(states, s + 1, this.size), state);
    });
  }

  /** The first guess: the coarsest level's solution, carried up. */
  start(l = 0): void {
    this.solveCoarse(l, () => this.start(l + 1));
  }

  /** The rest of a V-cycle, after level l's first F-relaxation. */
  finish(l = 0): void {
    const { size, problem } = this;
    const job = this.sweeps[l];
    const { states, first } = job;
    const coarse = this.levels[l + 1];
    const intervals = coarse.kinds.length;
    const defects = this.defects[l];
    if (this.options.relaxation === "fcf") {
      for (let s = first; s < intervals; s++) copy(this.arrival(job, s), row(states, s + 1, size));
      sweep(job);
    }
    const later = states.subarray(size);
    if (this.correct) {
      for (let s = 0; s < intervals; s++)
        combine(row(defects, s, size), [1, this.arrival(job, s)], [-1, row(later, s, size)]);
      this.correct(defects, later);
      if (!problem.rate || norm(defects) < Infinity) combine(later, [1, later], [1, defects]);
      for (let s = 0; this.settles && s <= first; s++) copy(this.arrival(job, s), row(later, s, size));
      return;
    }
    coarse.defects = undefined;
    sweep({
      problem,
      level: coarse,
      bounds: [...coarse.points.keys()],
      states,
      first,
      counts: this.uncounted,
      failures: this.uncounted,
    });
    for (let s = first; s < intervals; s++)
      combine(row(defects, s, size), [1, this.arrival(job, s)], [-1, row(coarse.u, s, size)]);
    coarse.defects = defects;
    this.solveCoarse(l, () => {
      const below = this.sweeps[l + 1];
      below.bounds.forEach((point, s) => copy(row(states, point, size), row(below.states, s, size)));
      sweep(below);
      this.finish(l + 1);
    });
  }

  /** The all-at-once residual is zero but where intervals meet, so it is measured there. A failed step counts as 1. */
  residual(image: Float64Array, scale: number): number {
    const { problem, size } = this;
    const [job] = this.sweeps;
    const slope = -(problem.stencil.ofStiffness[1] ?? 0);
    let squares = job.failures.includes(1) ? scale ** 2 : 0;
    for (let s = job.first + 1; s < job.bounds.length - 1; s++) {
      const t = job.bounds[s] * problem.step;
      addOperator(problem, 1, slope, this.arrival(job, s - 1), t, clear(image));
      addOperator(problem, -1, -slope, row(job.states, s, size), t, image);
      squares += norm(image) ** 2;
    }
    // No jump shows an overflow in the last interval.
    return norm(this.arrival(job, job.bounds.length - 2)) < Infinity ? Math.sqrt(squares) / scale : NaN;
  }

  /**
   * Stepping through the coarse level makes one more interval exact in each iteration. A linearised α-circulant may
   * be far off, so there too the exact intervals are kept.
   */
  get settles(): boolean {
    return this.levels.length === 2 && (!this.correct || !!this.problem.rate);
  }
}

/** An iteration is one V-cycle. It starts with a sweep of the scheme over all intervals side by side. */
export function mgrit(
  problem: Evolution,
  fine: Step,
  options: MgritOptions,
): KrylovResult & { newtonIterations: number } {
  const cycle = new Cycle(problem, fine, options);
  const [top] = cycle.sweeps;
  const scale = residualScale(problem);
  const image = allocate(problem.initial.length);
  const residuals = [1];
  for (cycle.start(); ; top.first = Math.min(top.first + Number(cycle.settles), top.bounds.length - 2)) {
    sweep(top);
    const residual = cycle.residual(image, scale);
    const iterations = residuals.length;
    if (residual < Infinity) residuals.push(residual);
    checkpoint({ residuals });
    const stop =
      residual <= options.tol
        ? "converged"
        : !(residual < Infinity)
          ? "diverged"
          : iterations >= options.maxIterations && "iteration-limit";
    const newtonIterations = top.counts.reduce((sum, count) => sum + count);
    if (stop) return { x: top.level.u, stop, iterations, residuals, stride: 1, newtonIterations };
    cycle.finish();
  }
}
