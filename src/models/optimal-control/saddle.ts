// The symmetric saddle-point system. A vector holds all levels of the state, and then all of the adjoint.
import { matrixOf, type Operator } from "../../numerics/dense/matrix";
import { clear, combine, row, type Term } from "../../numerics/dense/vector";
import { parallelLoop } from "../../runtime/parallel";
import { allocate, threadLocal } from "../../runtime/workspace";
import { addProduct } from "../../spacetime/finiteElements/assembly";
import { addMass } from "../../spacetime/finiteElements/bilinearMass";
import { isEuler, levelCount, levelSize, type ControlParams } from "./parameters";
import type { Problem } from "./problem";
import { REACH, type Block, type Scheme, type TimeMatrix } from "./scheme";
import type { Space } from "./space";

const WIDTH = 2 * REACH + 1;

interface SaddleProduct {
  space: Space;
  /** By block row, the weights of the nearby levels: of its own field under M, and of the other under M and under L. */
  bands: Float64Array[];
  x: Float64Array;
  out: Float64Array;
}

const saddleRows = parallelLoop("controlRows", ({ space, bands, x, out }: SaddleProduct, from, to) => {
  const n = space.grid.n ** 2;
  const [levels, mixed] = [x.length / n / 2, threadLocal(`control level ${n}`, () => allocate(n))];
  for (let r = from; r < to; r++) {
    const terms = (band: Float64Array, centre: number) => {
      const list: Term[] = [];
      for (let d = 0; d < WIDTH; d++)
        if (band[r * WIDTH + d]) list.push([band[r * WIDTH + d], row(x, centre + d - REACH, n)]);
      return list;
    };
    const [target, other] = [clear(row(out, r, n)), (r + levels) % (2 * levels)];
    combine(mixed, ...terms(bands[0], r), ...terms(bands[1], other));
    addMass(space.grid, target, 1, mixed);
    combine(mixed, ...terms(bands[2], other));
    addProduct(target, 1, r < levels ? space.transposed : space.L, mixed);
  }
});

/** Mixing the levels first leaves one product with M and one with L for each block row. */
export function saddleOperator(space: Space, { levels, a, b, c, l }: Scheme): Operator {
  const band = (upper: TimeMatrix, lower: TimeMatrix) =>
    matrixOf(2 * levels, WIDTH, (r, d) => {
      const [i, j] = [r % levels, (r % levels) + d - REACH];
      return j < 0 || j >= levels ? 0 : r < levels ? upper(j, i) : lower(i, j);
    });
  const bands = [band(a, (i, j) => -c(i, j)), band(b, b), band(l, l)];
  return (x, out) => saddleRows({ space, bands, x, out }, 2 * levels, 3 * space.L.values.length);
}

/** out += factor·(block)·x, or the same with its transpose. */
export function addBlock(
  space: Space,
  block: Block,
  out: Float64Array,
  factor: number,
  x: Float64Array,
  transposed = false,
): void {
  addMass(space.grid, out, factor * block.mass, x);
  if (block.operator) addProduct(out, factor * block.operator, transposed ? space.transposed : space.L, x);
}

export function rightSide(p: ControlParams, problem: Problem, scheme: Scheme): Float64Array {
  const { space, wholeMass, boundary, forcing, initial } = problem;
  const [n, levels, tau] = [levelSize(p), levelCount(p), p.finalTime / p.nt];
  const b = allocate(2 * levels * n);
  const [first, second] = [(k: number) => row(b, k, n), (k: number) => row(b, levels + k, n)];
  const [gap, load] = [allocate(boundary.length), allocate(boundary.length)];
  for (let k = 0; k <= p.nt; k++) {
    problem.desired(k * tau, gap);
    if (p.desiredBoundary === "dropped") gap.fill(0, n);
    combine(gap, [1, gap], [-1, boundary]);
    addProduct(clear(load), scheme.weight(0), wholeMass, gap);
    for (const level of isEuler(p) ? [k] : [k - 1, k]) {
      if (level >= 0 && level < p.nt) combine(first(level), [1, first(level)], [1, load.subarray(0, n)]);
    }
    if (k > 0) combine(second(k - p.nt + levels - 1), [tau, forcing]);
  }
  if (isEuler(p)) {
    addBlock(space, scheme.state[0], second(0), 1, initial);
    return b;
  }
  addMass(space.grid, first(0), -tau / 2, initial);
  addBlock(space, scheme.state[1], second(0), -1, initial);
  for (let k = 1; k < levels; k++) {
    combine(first(k - 1), [1, first(k - 1)], [1, first(k)]);
    combine(second(levels - k), [1, second(levels - k)], [1, second(levels - k - 1)]);
  }
  return b;
}
