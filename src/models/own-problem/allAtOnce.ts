// The all-at-once system: its product, its right side, and its solution by stepping.
import { complex } from "../../numerics/dense/complex";
import type { Operator } from "../../numerics/dense/matrix";
import { clear, combine, copy, row, tabulate, type Term } from "../../numerics/dense/vector";
import { createSparseLu, factorSparse, type SparseLu } from "../../numerics/sparse/lu/factor";
import type { SparsePlan } from "../../numerics/sparse/lu/plan";
import { solveSparse } from "../../numerics/sparse/lu/solve";
import { addSparseProduct } from "../../numerics/sparse/matrix";
import { lowerToeplitz, toeplitzProduct } from "../../numerics/structured/toeplitz";
import { parallelLoop } from "../../runtime/parallel";
import { allocate, allocateFrom, checkpoint, threadLocal } from "../../runtime/workspace";
import { addHistory, toeplitzMemory } from "../../spacetime/history";
import type { OwnParams } from "./parameters";
import type { Data, Pencil } from "./problem";
import { backwardEuler, type Stencil } from "./schemes";

export type Matrices = Omit<Pencil, "couplings">;

/** A matrix that the scheme must invert is singular. */
export class SingularStep extends Error {}

/** out += (a M + b K) x */
export function addPencilProduct(
  { pattern, stiffness, mass }: Matrices,
  a: number,
  b: number,
  x: Float64Array,
  out: Float64Array,
) {
  if (a && mass) addSparseProduct(pattern, mass, a, x, out);
  else if (a) combine(out, [1, out], [a, x]);
  if (b) addSparseProduct(pattern, stiffness, b, x, out);
}

/** The factors of the matrix that multiplies the newest level. */
export function factorStep(
  { stiffness, mass }: Matrices,
  plan: SparsePlan,
  { ofMass, ofStiffness }: Stencil,
): SparseLu {
  const lu = createSparseLu(plan, false);
  if (factorSparse(plan, lu, { values: stiffness, mass, shift: complex(ofMass[0]), slope: complex(ofStiffness[0]) }))
    return lu;
  throw new SingularStep();
}

interface LevelProducts {
  matrices: Matrices;
  stencil: Stencil;
  x: Float64Array;
  /** The history sums of a scheme with memory, which take the place of `stencil.ofMass`. */
  sums?: Float64Array;
  out: Float64Array;
}

const multiplyLevels = parallelLoop(
  "multiplyLevels",
  ({ matrices, stencil, x, sums, out }: LevelProducts, from, to) => {
    const size = matrices.pattern.order;
    const mixed = threadLocal(`level ${size}`, () => allocate(size));
    const mix = (weights: readonly number[], n: number) => {
      combine(mixed, ...weights.slice(0, n + 1).map((weight, j): Term => [weight, row(x, n - j, size)]));
      return mixed;
    };
    for (let n = from; n < to; n++) {
      const level = clear(row(out, n, size));
      addPencilProduct(matrices, 1, 0, sums ? row(sums, n, size) : mix(stencil.ofMass, n), level);
      addPencilProduct(matrices, 0, 1, mix(stencil.ofStiffness, n), level);
    }
  },
);

const hasMemory = ({ ofMass }: Stencil) => ofMass.length > 3;

/** The product with the whole system. A history sum is taken by FFT. */
export function allAtOnce(matrices: Matrices, stencil: Stencil, nt: number): Operator {
  const size = matrices.pattern.order;
  const history = hasMemory(stencil) ? lowerToeplitz(Float64Array.from(stencil.ofMass)) : undefined;
  const sums = history && allocate(nt * size);
  return (x, out) => {
    if (history && sums) toeplitzProduct(history, x, sums, size);
    multiplyLevels({ matrices, stencil, x, sums, out }, nt, 4 * matrices.stiffness.length + 8 * size);
  };
}

/** Turns right sides into the solution in place, one level after another. */
export function stepThrough(matrices: Matrices, stencil: Stencil, lu: SparseLu, u: Float64Array): Float64Array {
  const size = matrices.pattern.order;
  const memory = hasMemory(stencil) && toeplitzMemory(Float64Array.from(stencil.ofMass));
  const past = threadLocal(`level ${size}`, () => allocate(size));
  for (let n = 0; n < u.length / size; n++) {
    const level = row(u, n, size);
    if (memory) {
      addHistory(clear(past), 1, memory(n), u);
      addPencilProduct(matrices, -1, 0, past, level);
    }
    for (let j = 1; !memory && j <= n && j < stencil.ofMass.length; j++)
      addPencilProduct(matrices, -stencil.ofMass[j], -(stencil.ofStiffness[j] ?? 0), row(u, n - j, size), level);
    solveSparse(lu, level);
    checkpoint();
  }
  return u;
}

/** What f and the Dirichlet values add to each level. The boundary is weighted in time just as K u is. */
export function loadsOf(
  p: OwnParams,
  { pattern, couplings }: Pencil,
  { ofStiffness }: Stencil,
  data: Data,
): Float64Array {
  const [size, step] = [pattern.order, p.finalTime / p.nt];
  const times = (first: number, count: number) => tabulate(count, (n) => (first + n) * step);
  const isCentred = p.scheme === "crank-nicolson";
  const f = data.source(isCentred ? times(0, p.nt + 1) : times(p.scheme === "leapfrog" ? 0 : 1, p.nt));
  for (let n = 0; n < p.nt; n++) {
    const weight = p.scheme === "leapfrog" && n > 0 ? step ** 2 : ofStiffness[0];
    const level = row(f, n, size);
    combine(level, [weight, level], ...(isCentred ? [[weight, row(f, n + 1, size)] as const] : []));
  }
  const first = ofStiffness.length > 1 ? 0 : 1;
  const g = data.boundary(times(first, p.nt + 1 - first));
  for (let n = 1; n <= p.nt; n++) {
    for (let j = 0; j < ofStiffness.length && j <= n; j++) {
      const values = row(g, n - j - first, couplings.length);
      couplings.forEach(({ row: i, weight }, k) => (f[(n - 1) * size + i] -= ofStiffness[j] * weight * values[k]));
    }
  }
  return f.subarray(0, p.nt * size);
}

/** Adds the initial state to the loads, in place. */
export function addStart(
  p: OwnParams,
  pencil: Pencil,
  plan: SparsePlan,
  stencil: Stencil,
  data: Data,
  b: Float64Array,
): void {
  const { ofMass, ofStiffness } = stencil;
  const [size, step] = [pencil.pattern.order, p.finalTime / p.nt];
  const add = (n: number, a: number, c: number, x = data.initial) => addPencilProduct(pencil, a, c, x, row(b, n, size));
  if (p.scheme === "l1") {
    for (let n = 0, sum = 0; n < p.nt; n++) add(n, (sum += ofMass[n]), 0);
    return;
  }
  if (ofMass.length === 2) return add(0, 1, -(ofStiffness[1] ?? 0));
  add(0, 1, 0);
  add(1, -ofMass[2], -(ofStiffness[2] ?? 0));
  if (p.scheme === "leapfrog") return add(0, step, 0, data.initialVelocity);
  // BDF2 takes its backward Euler step here and now, so that the first block row can be like all the others.
  const first = allocateFrom(row(b, 0, size));
  solveSparse(factorStep(pencil, plan, backwardEuler(step)), first);
  clear(row(b, 0, size));
  add(0, ofMass[0], ofStiffness[0], first);
}

export function copyOf(source: Float64Array): Float64Array {
  const values = allocate(source.length);
  copy(source, values);
  return values;
}
