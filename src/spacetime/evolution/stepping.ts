// Time stepping for M Du + S(u, t) = f, where S is Ku or, for a problem with a `rate`, −F(u, t).
import { complex } from "../../numerics/dense/complex";
import { clear, combine, copy, norm, row } from "../../numerics/dense/vector";
import { createSparseLu, factorSparse } from "../../numerics/sparse/lu/factor";
import type { SparsePlan } from "../../numerics/sparse/lu/plan";
import { solveSparse } from "../../numerics/sparse/lu/solve";
import type { SparseLu } from "../../numerics/sparse/lu/types";
import { allocate, checkpoint, threadLocal } from "../../runtime/workspace";
import { addHistory, toeplitzMemory } from "../history";
import { addRate, writeStiffness, type GridFunction } from "./gridFunction";
import { addPencilProduct, factorStep, hasMemory, type Matrices, type Stencil } from "./pencil";

/** Plain data, so that any thread can step. */
export interface Evolution {
  /** With a `rate`, M is the identity and K only lends its pattern. */
  pencil: Matrices;
  plan: SparsePlan;
  rate?: GridFunction;
  stencil: Stencil;
  nt: number;
  step: number;
  initial: Float64Array;
  /** The right sides of all levels, with the initial state's part. */
  b: Float64Array;
}

type Equation = Pick<Evolution, "pencil" | "plan" | "rate">;

/** out += a M x + b S(x, t) */
export function addOperator(
  { pencil, rate }: Equation,
  a: number,
  b: number,
  x: Float64Array,
  t: number,
  out: Float64Array,
) {
  addPencilProduct(pencil, a, rate ? 0 : b, x, out);
  if (rate && b) addRate(rate, -b, x, t, out);
}

/** One kind of step, as plain data: its stencil, and its factors where they never change. */
export interface Step {
  stencil: Stencil;
  lu?: SparseLu;
}

/** Throws `SingularStep`. */
export const stepOf = ({ pencil, plan, rate }: Equation, stencil: Stencil): Step => ({
  stencil,
  lu: rate ? undefined : factorStep(pencil, plan, stencil),
});

/** Newton's count over a run of steps, and the step whose Jacobian this thread still holds factored. */
export interface NewtonState {
  iterations: number;
  factored?: Step;
}

const MOST_NEWTON_STEPS = 50;
const SHORTEST_DAMPING = 2 ** -12;
/** Relative to the solution: what is left when Newton stops, and below which a correction may be round-off. */
const EXACT = 1e-14;
const NOISE = 1e-9;
/** A factorisation that costs many solves is kept for as long as the corrections shrink by this factor. */
const KEEPS_JACOBIAN = 0.05;

/** Damped Newton for m u + s S(u, t) = level, from `guess`. It leaves NaN where it fails. */
function solveByNewton(
  equation: Equation,
  rate: GridFunction,
  step: Step,
  level: Float64Array,
  guess: Float64Array,
  t: number,
  state: NewtonState,
) {
  const { plan } = equation;
  const [m, s] = [step.stencil.ofMass[0], step.stencil.ofStiffness[0]];
  const entries = plan.pattern.columns.length;
  const { lu, values, vectors } = threadLocal(
    `newton ${[level.length, entries, plan.fill, plan.pivots.length]}`,
    () => ({
      lu: createSparseLu(plan, false),
      values: allocate(entries),
      vectors: [0, 1, 2].map(() => allocate(level.length)),
    }),
  );
  const [u, residual, change] = vectors;
  const misfit = () => {
    copy(level, residual);
    addOperator(equation, -m, -s, u, t, residual);
    return norm(residual);
  };
  const isCostly = plan.work > 8 * plan.fill;
  copy(guess, u);
  for (let k = 0, before = misfit(), last = NaN; k < MOST_NEWTON_STEPS && before < Infinity; k++) {
    if (before === 0) return copy(u, level);
    const isFresh = !isCostly || state.factored !== step;
    if (isFresh) {
      writeStiffness(rate, u, t, values);
      state.factored = step;
      if (!factorSparse(plan, lu, { values, shift: complex(m), slope: complex(s) })) break;
    }
    state.iterations++;
    copy(residual, change);
    solveSparse(lu, change);
    combine(u, [1, u], [1, change]);
    const size = norm(change) / (norm(u) || 1);
    const contraction = size / last;
    const isNoise = size < NOISE && isFresh && contraction > 0.5;
    if ((rate.isAffine && isFresh) || size < EXACT || isNoise || (size < 1e-6 && size * contraction < EXACT))
      return copy(u, level);
    let after = misfit();
    const mayDamp = size > NOISE || Number.isNaN(after);
    let damping = 1;
    for (; mayDamp && !(after < before) && damping > SHORTEST_DAMPING; after = misfit())
      combine(u, [1, u], [-(damping /= 2), change]);
    if (damping <= SHORTEST_DAMPING && isFresh) break;
    if (damping < 1 || contraction > KEEPS_JACOBIAN) state.factored = undefined;
    before = after;
    last = damping < 1 ? NaN : size;
  }
  state.factored = undefined;
  level.fill(NaN);
}

/** Turns the right side of the newest level, at time t, into that level. */
export function solveStep(
  equation: Equation,
  step: Step,
  level: Float64Array,
  guess: Float64Array,
  t: number,
  state: NewtonState,
): void {
  if (equation.rate) solveByNewton(equation, equation.rate, step, level, guess, t, state);
  else solveSparse(step.lu as SparseLu, level);
}

/** Returns a function that takes from level n's right side what the first `known` levels of u contribute. */
export function pastOf(problem: Evolution, u: Float64Array) {
  const { stencil, step, initial } = problem;
  const size = initial.length;
  const memory = hasMemory(stencil) && toeplitzMemory(Float64Array.from(stencil.ofMass));
  const past = allocate(size);
  return (n: number, known: number, level: Float64Array): void => {
    if (memory) {
      addHistory(clear(past), 1, memory(n).subarray(0, known), u);
      return addPencilProduct(problem.pencil, -1, 0, past, level);
    }
    for (let j = n - known + 1; j <= n && j < stencil.ofMass.length; j++)
      addOperator(
        problem,
        -stencil.ofMass[j],
        -(stencil.ofStiffness[j] ?? 0),
        row(u, n - j, size),
        (n - j + 1) * step,
        level,
      );
  };
}

/** One level after another. `reached` counts those before the first at which Newton's method failed. */
export function stepThrough(problem: Evolution, step: Step) {
  const { nt, initial, b } = problem;
  const u = allocate(b.length);
  const subtractPast = pastOf(problem, u);
  const state = { iterations: 0 };
  copy(b, u);
  let reached = 0;
  for (let previous = initial; reached < nt; reached++) {
    const level = row(u, reached, initial.length);
    subtractPast(reached, reached, level);
    solveStep(problem, step, level, previous, (reached + 1) * problem.step, state);
    if (problem.rate && !(norm(level) < Infinity)) break;
    previous = level;
    checkpoint();
  }
  return { u, reached, newtonIterations: state.iterations };
}

/** What residuals are relative to: ‖b‖ or, where a source hides in F and is larger, its norm at the initial state. */
export function residualScale(problem: Evolution): number {
  const { rate, nt, step, initial, stencil, b } = problem;
  const values = allocate(initial.length);
  const weight = stencil.ofStiffness.reduce((sum, part) => sum + part);
  let squares = 0;
  for (let n = 1; rate && n <= nt; n++) {
    addRate(rate, weight, initial, n * step, clear(values));
    squares += norm(values) ** 2 || 0;
  }
  return Math.max(norm(b), squares < Infinity ? Math.sqrt(squares) : 0) || 1;
}
