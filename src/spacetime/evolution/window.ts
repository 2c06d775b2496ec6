// Newton's method on many time levels at once. The preconditioner is the α-circulant of the Jacobian averaged over
// time: Gander and Halpern, in Domain Decomposition Methods in Science and Engineering XXIII (2017).
import type { Operator } from "../../numerics/dense/matrix";
import { clear, combine, copy, norm, row, type Term } from "../../numerics/dense/vector";
import { addSparseProduct, type SparsePattern } from "../../numerics/sparse/matrix";
import { parallelLoop } from "../../runtime/parallel";
import { allocate, timed } from "../../runtime/workspace";
import { addRate, writeStiffness, type GridFunction } from "./gridFunction";
import { allAtOnce } from "./pencil";
import { pastOf, type Evolution } from "./stepping";

interface Levels {
  rate: GridFunction;
  pattern: SparsePattern;
  times: number[];
  u: Float64Array;
  out: Float64Array;
}

const rateLevels = parallelLoop("rateLevels", ({ rate, pattern: { order }, times, u, out }: Levels, from, to) => {
  for (let n = from; n < to; n++) addRate(rate, -1, row(u, n, order), times[n], clear(row(out, n, order)));
});

const stiffnessLevels = parallelLoop("stiffnessLevels", ({ rate, pattern, times, u, out }: Levels, from, to) => {
  for (let n = from; n < to; n++)
    writeStiffness(rate, row(u, n, pattern.order), times[n], row(out, n, pattern.columns.length));
});

const productLevels = parallelLoop(
  "productLevels",
  (
    { pattern, values, x, out }: { pattern: SparsePattern; values: Float64Array; x: Float64Array; out: Float64Array },
    from,
    to,
  ) => {
    const { order, columns } = pattern;
    for (let n = from; n < to; n++)
      addSparseProduct(pattern, row(values, n, columns.length), 1, row(x, n, order), clear(row(out, n, order)));
  },
);

/** Room for −∂F/∂u at each of these times and for its mean, and a function that computes them. */
export function linearisation(rate: GridFunction, pattern: SparsePattern, times: number[]) {
  const entries = pattern.columns.length;
  const levels = allocate(times.length * entries);
  const mean = allocate(entries);
  function update(u: Float64Array): void {
    timed("products", () => stiffnessLevels({ rate, pattern, times, u, out: levels }, times.length, 40 * entries));
    combine(mean, ...times.map((_, n): Term => [1 / times.length, row(levels, n, entries)]));
  }
  return { levels, mean, update };
}

/** The levels from … to − 1 of `solution`, given those before them. They start as copies of the last known one. */
export function windowOf(problem: Evolution, rate: GridFunction, solution: Float64Array, from: number, to: number) {
  const { pencil, initial } = problem;
  const { pattern } = pencil;
  const size = pattern.order;
  const nt = to - from;
  const times = Array.from({ length: nt }, (_, n) => (from + n + 1) * problem.step);
  const stencil = { ...problem.stencil, ofMass: problem.stencil.ofMass.slice(0, Math.max(nt, 3)) };
  const u = solution.subarray(from * size, to * size);
  const [b, images] = [0, 1].map(() => allocate(u.length));
  const subtractPast = pastOf(problem, solution);
  copy(problem.b.subarray(from * size, to * size), b);
  for (let n = 0; n < nt; n++) {
    copy(from ? row(solution, from - 1, size) : initial, row(u, n, size));
    subtractPast(from + n, from, row(b, n, size));
  }
  const massPart = allAtOnce(pencil, { ...stencil, ofStiffness: [] }, nt);
  /** The scheme's left side, where `images` holds the space operator at each level. */
  function leftSide(x: Float64Array, out: Float64Array): void {
    massPart(x, out);
    stencil.ofStiffness.forEach((weight, lag) => {
      const later = out.subarray(lag * size);
      if (weight && lag < nt) combine(later, [1, later], [weight, images.subarray(0, later.length)]);
    });
  }
  const work = 20 * pattern.columns.length;
  return {
    u,
    nt,
    stencil,
    /** Writes b − A(u), and returns its norm. */
    residual: (out: Float64Array): number =>
      timed("products", () => {
        rateLevels({ rate, pattern, times, u, out: images }, nt, work);
        leftSide(u, out);
        combine(out, [1, b], [-1, out]);
        return norm(out);
      }),
    /** The Jacobian, and the mean of its space operator, as they were at the last call of `linearise`. */
    jacobian() {
      const { levels, mean, update } = linearisation(rate, pattern, times);
      const A: Operator = (x, out) => {
        productLevels({ pattern, values: levels, x, out: images }, nt, work / 10);
        leftSide(x, out);
      };
      update(u);
      return { A, mean, linearise: () => update(u) };
    },
  };
}

export type TimeWindow = ReturnType<typeof windowOf>;
