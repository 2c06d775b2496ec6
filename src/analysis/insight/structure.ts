// Finds, by trying, the structure that makes a large matrix a direct sum of small ones. Every step is an orthogonal
// similarity, so pseudospectra and the field of values are those of the whole.
import { orderOf, type LinearSystem } from "../../model/system";
import { denseOf, multiply, transpose, type Operator } from "../../numerics/dense/matrix";
import { combine, dot, extent, norm, tabulate } from "../../numerics/dense/vector";
import type { DenseMatrix } from "../../numerics/eigen/schur";
import { symmetricEigen } from "../../numerics/eigen/symmetric";
import { normalSource } from "../../numerics/functions/random";
import { allocate, allocateFrom, checkpoint, withTemporaries } from "../../runtime/workspace";
import { sineBasis } from "../../spacetime/modalBasis";

/** What is left over, beside the matrix, when it is taken to have a structure. Round-off is below it. */
const NEGLIGIBLE = 2e-14;
/** A probe passes through a few transforms, and an α-scaling, which each add their round-off. */
const PROBE_SLACK = 1e-11;
const LARGEST_SPATIAL_EIGENPROBLEM = 260;
const MOST_BLOCK_ENTRIES = 1.2e7;

export interface Blocks {
  blocks: DenseMatrix[];
  /** A vector of block k, in the coordinates of the whole. */
  lift(k: number, vector: Float64Array): Float64Array;
}

interface Basis {
  size: number;
  toModes: Operator;
  fromModes: Operator;
}

/** The sine bases of a line, a square and a cube, and then the eigenvectors of the system's own spatial matrix. */
function* spatialBases({ A, blocks }: LinearSystem, order: number): Generator<Basis> {
  if (blocks.some((size) => size !== blocks[0])) return;
  for (const size of [blocks[0], blocks[0] / 2].filter(Number.isInteger)) {
    for (const dimension of [2, 1, 3]) {
      const side = Math.round(size ** (1 / dimension));
      if (side ** dimension === size) yield { size, ...sineBasis(side, dimension) };
    }
  }
  const size = blocks[0];
  if (size > LARGEST_SPATIAL_EIGENPROBLEM) return;
  const [unit, column] = [0, 1].map(() => allocate(order));
  const mixed = new Float64Array(size * size);
  for (let j = 0; j < size; j++) {
    unit.fill(0)[j] = 1;
    A(unit, column);
    column.forEach((entry, i) => (mixed[j * size + (i % size)] += entry / (1 + Math.floor(i / size))));
  }
  const largest = Math.max(...extent(mixed).map(Math.abs));
  if (mixed.some((entry, k) => Math.abs(entry - mixed[(k % size) * size + Math.floor(k / size)]) > 1e-12 * largest))
    return;
  const vectors = allocateFrom(symmetricEigen(mixed, size).vectors);
  const times =
    (b: Float64Array): Operator =>
    (a, c) =>
      multiply({ a, b, c, depth: size, columns: size });
  yield { size, toModes: times(transpose(vectors, size)), fromModes: times(vectors) };
}

/** One block for each spatial mode, if the operator keeps the modes apart. It takes one product for each level. */
function inBasis(M: Operator, order: number, { size, toModes, fromModes }: Basis): Blocks | undefined {
  const levels = order / size;
  if (levels * order > MOST_BLOCK_ENTRIES) return undefined;
  const [modal, x, y] = [0, 1, 2].map(() => allocate(order));
  const apply = () => {
    fromModes(modal, x);
    M(x, y);
    toModes(y, modal);
  };
  // A random half of the modes must put nothing into the other half.
  const random = normalSource(1);
  const isFed = Array.from({ length: size }, (_, mode) => mode === 0 || (mode > 1 && random() > 0));
  modal.forEach((_, i) => (modal[i] = isFed[i % size] ? random() : 0));
  apply();
  const leak = modal.reduce((sum, value, i) => sum + (isFed[i % size] ? 0 : value * value), 0);
  if (!(Math.sqrt(leak) <= PROBE_SLACK * norm(modal))) return undefined;
  const blocks = Array.from({ length: size }, () => ({ order: levels, re: new Float64Array(levels * levels) }));
  for (let level = 0; level < levels; level++) {
    checkpoint();
    modal.fill(0).fill(1, level * size, (level + 1) * size);
    apply();
    for (let i = 0; i < order; i++) blocks[i % size].re[Math.floor(i / size) * levels + level] = modal[i];
  }
  const lift = (mode: number, vector: Float64Array) => {
    modal.fill(0);
    vector.forEach((value, level) => (modal[level * size + mode] = value));
    fromModes(modal, x);
    return x.slice();
  };
  return { blocks, lift };
}

export function decoupledModes(system: LinearSystem, M: Operator): Blocks | undefined {
  const order = orderOf(system);
  for (const basis of spatialBases(system, order)) {
    const found = inBasis(M, order, basis);
    if (found) return found;
  }
  return undefined;
}

export const oneBlock = (M: Operator, order: number): Blocks => ({
  blocks: [{ order, re: denseOf(order, M).slice() }],
  lift: (_, vector) => vector,
});

/** Mirrored modes of a square have equal blocks. Returns the indices of one of each. */
export function distinctBlocks(blocks: DenseMatrix[]): number[] {
  const weights = tabulate(blocks[0].re.length, normalSource(2));
  const marks = blocks.map(({ re }) => re.reduce((sum, entry, k) => sum + entry * weights[k], 0));
  const order = [...blocks.keys()].sort((i, j) => marks[i] - marks[j]);
  const isSame = (i: number, j: number) => {
    const slack = NEGLIGIBLE * Math.max(...extent(blocks[i].re).map(Math.abs));
    return blocks[i].re.every((entry, k) => Math.abs(entry - blocks[j].re[k]) <= slack);
  };
  return order.filter((index, place) => place === 0 || !isSame(index, order[place - 1]));
}

/** Takes out of v, twice, its parts along an orthonormal basis. If more than `floor` is left, v joins the basis. */
function extend(basis: Float64Array[], v: Float64Array, floor: number): boolean {
  for (const q of [...basis, ...basis]) combine(v, [1, v], [-dot(v, q), q]);
  const length = norm(v);
  if (!(length > floor)) return false;
  combine(v, [1 / length, v]);
  basis.push(v);
  return true;
}

/**
 * M = I + UVᵀ acts as the identity outside the span of U and V. Where U has at most `most` columns, this returns M
 * on that span, with one more direction to stand for the rest. It takes a product for each unknown.
 */
export function lowRankCore(M: Operator, order: number, most: number): DenseMatrix | undefined {
  return withTemporaries(() => {
    const random = normalSource(3);
    const x = allocate(order);
    const departure = (out: Float64Array) => {
      M(x, out);
      const size = norm(out);
      combine(out, [1, out], [-1, x]);
      return size;
    };
    const U: Float64Array[] = [];
    for (let misses = 0; misses < 2;) {
      x.forEach((_, i) => (x[i] = random()));
      const image = allocate(order);
      const floor = NEGLIGIBLE * departure(image);
      if (!extend(U, image, floor)) misses++;
      if (U.length > most) return undefined;
    }
    const V = U.map(() => allocate(order));
    const column = allocate(order);
    for (let j = 0; j < order && U.length > 0; j++) {
      if (j % 64 === 0) checkpoint();
      x.fill(0)[j] = 1;
      departure(column);
      U.forEach((u, k) => (V[k][j] = dot(u, column)));
    }
    const span = [...U];
    for (const v of V) extend(span, allocateFrom(v), 1e-14 * norm(v));
    const size = Math.min(order, span.length + 1);
    const entry = (i: number, j: number) => Number(i === j) + (V[i] && span[j] ? dot(V[i], span[j]) : 0);
    return { order: size, re: tabulate(size * size, (k) => entry(Math.floor(k / size), k % size)) };
  });
}

/** A dense block's core, or the block itself where its rank is too high to gain by. */
export function compressed(block: DenseMatrix): DenseMatrix {
  const { order, re } = block;
  if (block.im || order <= 3) return block;
  const times: Operator = (x, out) => {
    out.fill(0);
    x.forEach((value, j) => {
      if (value) for (let i = 0; i < order; i++) out[i] += re[i * order + j] * value;
    });
  };
  return lowRankCore(times, order, Math.floor(order / 3)) ?? block;
}
