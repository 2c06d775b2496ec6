// A nonlinear or time-varying problem, all at once within each of some windows of time.
import { SingularPreconditioner, iterate } from "../../analysis/solve";
import type { KrylovMethod } from "../../model/system";
import { combine, copy } from "../../numerics/dense/vector";
import type { KrylovResult, StopReason } from "../../numerics/krylov/types";
import { allocate, checkpoint, quietly, withTemporaries } from "../../runtime/workspace";
import type { GridFunction } from "../../spacetime/evolution/gridFunction";
import { residualScale, type Evolution } from "../../spacetime/evolution/stepping";
import { windowOf, type TimeWindow } from "../../spacetime/evolution/window";
import { linearSystem } from "./linearSystem";
import type { OwnParams } from "./parameters";

const MOST_NEWTON_STEPS = 25;
const SHORTEST_DAMPING = 1 / 16;
/** With `auto`, a window is too long if one of its linear solves takes more steps than this. */
const PATIENCE = 40;
/** The loosest tolerance of a linear solve. */
const FORCING = 0.01;
/** A preconditioner that costs many of its own solves to make is kept while a step with it gains this factor. */
const KEEPS_FACTORS = 0.2;

export const windowBounds = (nt: number, windows: number): number[] =>
  Array.from({ length: windows + 1 }, (_, w) => Math.round((w * nt) / windows));

/** A window has two steps at least. */
export const mostWindows = (nt: number): number => Math.floor(nt / 2);

export function newtonSystem(p: OwnParams, problem: Evolution, window: TimeWindow, residual: Float64Array) {
  const { A, mean, linearise } = window.jacobian();
  const frozen = { ...problem, nt: window.nt, stencil: window.stencil, pencil: { ...problem.pencil, stiffness: mean } };
  return { ...linearSystem(p, frozen, A, residual), label: "the first Newton step", linearise };
}

export interface NewtonRun extends KrylovResult {
  newtonIterations: number;
  windows: number;
  /** Where the window that failed begins. */
  failedAt?: number;
}

/** Inexact Newton, damped. The history has each linear solve's residuals, and ends each with the true one. */
function solveWindow(
  p: OwnParams,
  problem: Evolution,
  window: TimeWindow,
  target: number,
  scale: number,
  run: NewtonRun,
): StopReason {
  const { u } = window;
  const [residual, change] = [0, 1].map(() => allocate(u.length));
  const first = window.residual(residual);
  if (run.iterations === 0) run.residuals[0] = first / scale;
  const isCostly = problem.plan.work > 20 * problem.plan.fill;
  let size = first;
  let steps = 0;

  /** Returns why to stop, or else `stale` where the next step needs a new preconditioner. */
  function stepsWith(system: ReturnType<typeof newtonSystem>): StopReason | "stale" {
    for (; ; system.linearise()) {
      if (steps++ === MOST_NEWTON_STEPS) return "iteration-limit";
      const tol = Math.max(problem.rate?.isAffine ? 0 : Math.min(FORCING, size / first), (0.3 * target) / size);
      const inner = quietly(() => iterate({ ...system, method: { ...(system.method as KrylovMethod), tol } }, change));
      run.newtonIterations++;
      run.iterations += inner.iterations;
      run.residuals.push(...inner.residuals.slice(1).map((value) => (value * size) / scale));
      if (inner.stop === "iteration-limit" || inner.stop === "memory-limit") return inner.stop;
      const before = size;
      combine(u, [1, u], [1, change]);
      for (let damping = 1; !((size = window.residual(residual)) < before);) {
        if (damping <= SHORTEST_DAMPING) return before < 1e-7 * scale ? "stagnation" : "diverged";
        combine(u, [1, u], [-(damping /= 2), change]);
      }
      run.residuals[run.residuals.length - 1] = size / scale;
      checkpoint({ residuals: run.residuals });
      if (size <= target) return "converged";
      if (!isCostly || KEEPS_FACTORS ** inner.iterations < tol) return "stale";
    }
  }

  if (!(first < Infinity)) return "diverged";
  let stop: StopReason | "stale" = first <= target ? "converged" : "stale";
  while (stop === "stale") stop = withTemporaries(() => stepsWith(newtonSystem(p, problem, window, residual)));
  return stop;
}

function attempt(p: OwnParams, problem: Evolution, windows: number, x: Float64Array, scale: number): NewtonRun {
  const run: NewtonRun = {
    x,
    windows,
    stop: "converged",
    iterations: 0,
    newtonIterations: 0,
    residuals: [0],
    stride: 1,
  };
  const bounds = windowBounds(p.nt, windows);
  for (let w = 0; w < windows && run.failedAt === undefined; w++) {
    const stop = withTemporaries(() => {
      const window = windowOf(problem, problem.rate as GridFunction, x, bounds[w], bounds[w + 1]);
      try {
        return solveWindow(p, problem, window, (p.tol * scale) / Math.sqrt(windows), scale, run);
      } catch (error) {
        if (error instanceof SingularPreconditioner) return "breakdown";
        throw error;
      }
    });
    if (stop !== "converged") run.stop = stop;
    if (stop !== "converged" && stop !== "stagnation") run.failedAt = bounds[w] * problem.step;
  }
  return run;
}

/** With `auto`, the number of windows is doubled until all converge. Only the last attempt is counted. */
export function solveByNewton(p: OwnParams, problem: Evolution): NewtonRun {
  const x = allocate(problem.b.length);
  const scale = residualScale(problem);
  const most = mostWindows(p.nt);
  if (p.windows !== "auto" || p.method === "none")
    return attempt(p, problem, Math.min(most, Number(p.windows) || 1), x, scale);
  for (let windows = 1; ; windows = Math.min(most, 2 * windows)) {
    const maxIterations = windows < most ? Math.min(p.maxIterations, PATIENCE) : p.maxIterations;
    const run = attempt({ ...p, maxIterations }, problem, windows, x, scale);
    if (run.failedAt === undefined || windows === most) return run;
  }
}

/** ‖b − A(u)‖ over the whole interval, on the scale of the stopping tests. */
export const nonlinearResidual = (problem: Evolution, u: Float64Array): number =>
  withTemporaries(() => {
    const whole = windowOf(problem, problem.rate as GridFunction, allocate(u.length), 0, problem.nt);
    copy(u, whole.u);
    return whole.residual(allocate(u.length)) / residualScale(problem);
  });
