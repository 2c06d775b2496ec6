// The right side b of the all-at-once system.
import { clear, combine, row, tabulate } from "../../numerics/dense/vector";
import { allocate, allocateFrom } from "../../runtime/workspace";
import { backwardEuler, type Stencil } from "../../spacetime/evolution/pencil";
import { addOperator, solveStep, stepOf, type Evolution } from "../../spacetime/evolution/stepping";
import type { OwnParams } from "./parameters";
import type { Data, Pencil } from "./problem";

/** What f and the Dirichlet values add to each level. The boundary is weighted in time just as K u is. */
export function loadsOf(
  p: OwnParams,
  { pattern, couplings }: Pencil,
  { ofStiffness }: Stencil,
  data: Data,
): Float64Array {
  const [size, step] = [pattern.order, p.finalTime / p.nt];
  const times = (first: number, count: number) => tabulate(count, (n) => (first + n) * step);
  const isCentred = ofStiffness.length === 2;
  const f =
    data.source?.(isCentred ? times(0, p.nt + 1) : times(p.scheme === "leapfrog" ? 0 : 1, p.nt)) ??
    allocate(p.nt * size);
  for (let n = 0; data.source && n < p.nt; n++) {
    const weight = p.scheme === "leapfrog" && n > 0 ? step ** 2 : ofStiffness[ofStiffness.length - 1];
    const level = row(f, n, size);
    combine(level, [weight, level], ...(isCentred ? [[ofStiffness[0], row(f, n + 1, size)] as const] : []));
  }
  const first = ofStiffness.length > 1 ? 0 : 1;
  const g = data.boundary?.(times(first, p.nt + 1 - first));
  for (let n = 1; g && n <= p.nt; n++) {
    for (let j = 0; j < ofStiffness.length && j <= n; j++) {
      const values = row(g, n - j - first, couplings.length);
      couplings.forEach(({ row: i, weight }, k) => (f[(n - 1) * size + i] -= ofStiffness[j] * weight * values[k]));
    }
  }
  const forced = allocate(size);
  for (let n = first; data.forcing && n <= p.nt; n++) {
    data.forcing(n * step, clear(forced));
    for (let j = n ? 0 : 1; j < ofStiffness.length && n + j <= p.nt; j++) {
      const level = row(f, n + j - 1, size);
      combine(level, [1, level], [ofStiffness[j], forced]);
    }
  }
  return f.subarray(0, p.nt * size);
}

/** Adds the initial state to the loads in `problem.b`. */
export function addStart(p: OwnParams, problem: Evolution, velocity: Float64Array): void {
  const { stencil, step, b, initial } = problem;
  const { ofMass, ofStiffness } = stencil;
  const size = initial.length;
  const add = (n: number, a: number, c: number, x = initial, t = 0) =>
    addOperator(problem, a, c, x, t, row(b, n, size));
  if (p.scheme === "l1") {
    for (let n = 0, sum = 0; n < p.nt; n++) add(n, (sum += ofMass[n]), 0);
    return;
  }
  if (ofMass.length === 2) return add(0, 1, -(ofStiffness[1] ?? 0));
  add(0, 1, 0);
  add(1, -ofMass[2], -(ofStiffness[2] ?? 0));
  if (p.scheme === "leapfrog") return add(0, step, 0, velocity);
  // BDF2 takes its backward Euler step here and now, so that the first block row can be like all the others.
  const first = allocateFrom(row(b, 0, size));
  solveStep(problem, stepOf(problem, backwardEuler(step)), first, initial, step, { iterations: 0 });
  clear(row(b, 0, size));
  add(0, ofMass[0], ofStiffness[0], first, step);
}
