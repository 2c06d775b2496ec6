import { allocateIndices } from "../../../runtime/workspace";
import { indicesFrom, type SparsePattern } from "../matrix";
import { minimumDegreeCliques, neighboursOf, type Clique } from "./ordering";

/**
 * How matrices of one pattern are eliminated: as a sequence of small dense fronts, each after its children. The
 * unknowns of front f are `unknowns[starts[f] … starts[f + 1])`, of which the first `pivots[f]` are its own.
 */
export interface SparsePlan {
  pattern: SparsePattern;
  starts: Int32Array;
  unknowns: Int32Array;
  pivots: Int32Array;
  children: Int32Array;
  /** Front f takes the matrix entries `entries[entryStarts[f] … entryStarts[f + 1])`. */
  entryStarts: Int32Array;
  entries: Int32Array;
  /** The row of each entry of the pattern. */
  rows: Int32Array;
  /** The entries of L and U together, and the multiplications that make them, if no pivot is put off. */
  fill: number;
  work: number;
  /** Likewise the order of the largest front, and the most entries that wait for their parents at one time. */
  largestFront: number;
  pending: number;
}

/** A step of an elimination: its own unknowns, and how many of the subtrees just before it hang from it. */
export interface Front {
  pivots: number[];
  children: number;
}

/** Joining a front to its parent may add this share of explicit zeros, since it saves moving a block between them. */
const TOLERATED_ZEROS = 0.08;

/** Joins small cliques to their parents, and lists the rest so that each subtree is contiguous. */
function frontsOf(cliques: Clique[]): Front[] {
  const children = cliques.map((): number[] => []);
  const zeros = new Float64Array(cliques.length);
  const pending: number[] = [];
  cliques.forEach(({ pivots, border, parent }, c) => {
    if (parent < 0) return void pending.push(c);
    const above = cliques[parent];
    const [count, size] = [pivots.length + above.pivots.length, above.pivots.length + above.border];
    const joinedZeros = zeros[c] + zeros[parent] + pivots.length * (size - border);
    if (joinedZeros > 2 + TOLERATED_ZEROS * count * (count / 2 + above.border)) return void children[parent].push(c);
    zeros[parent] = joinedZeros;
    above.pivots = pivots.concat(above.pivots);
    for (const child of children[c]) children[parent].push(child);
  });
  const fronts = [];
  for (let c; (c = pending.pop()) !== undefined;) {
    fronts.push({ pivots: cliques[c].pivots, children: children[c].length });
    for (const child of children[c]) pending.push(child);
  }
  return fronts.reverse();
}

/** Gives each entry to the first front that eliminates its row or its column. */
function shareEntries({ order, starts, columns }: SparsePattern, frontOf: Int32Array, fronts: number) {
  const [rows, entries] = [allocateIndices(starts[order]), allocateIndices(starts[order])];
  for (let i = 0; i < order; i++) rows.fill(i, starts[i], starts[i + 1]);
  const owners = new Int32Array(rows.length);
  const entryStarts = allocateIndices(fronts + 1);
  for (let p = 0; p < rows.length; p++)
    entryStarts[(owners[p] = Math.min(frontOf[rows[p]], frontOf[columns[p]])) + 1]++;
  for (let f = 0; f < fronts; f++) entryStarts[f + 1] += entryStarts[f];
  const next = entryStarts.slice();
  for (let p = 0; p < rows.length; p++) entries[next[owners[p]]++] = p;
  return { rows, entries, entryStarts };
}

/** Orders the unknowns of A + Aᵀ to limit fill, in time about proportional to its entries. The diagonal is implied. */
export function planSparseLu(pattern: SparsePattern): SparsePlan {
  const neighbours = neighboursOf(pattern);
  return planFronts(pattern, frontsOf(minimumDegreeCliques(neighbours)), (i) => neighbours[i]);
}

/**
 * The plan for fronts that are known, as they are from a mesh. Unknowns in different subtrees must not be coupled.
 * Without `neighbours`, the pattern must be symmetric.
 */
export function planFronts(
  pattern: SparsePattern,
  fronts: Front[],
  neighbours = (i: number): ArrayLike<number> => pattern.columns.subarray(pattern.starts[i], pattern.starts[i + 1]),
): SparsePlan {
  const frontOf = new Int32Array(pattern.order);
  fronts.forEach(({ pivots }, f) => pivots.forEach((i) => (frontOf[i] = f)));

  const seenBy = new Int32Array(pattern.order).fill(-1);
  const [starts, unknowns, borders]: [number[], number[], number[][]] = [[0], [], []];
  let [fill, work, largestFront, pending, waiting] = [0, 0, 0, 0, 0];
  fronts.forEach(({ pivots, children }, f) => {
    const border: number[] = [];
    const reach = (list: ArrayLike<number>) => {
      for (let k = 0; k < list.length; k++) {
        if (frontOf[list[k]] > f && seenBy[list[k]] !== f) border.push(list[k]);
        seenBy[list[k]] = f;
      }
    };
    for (const taken of borders.splice(borders.length - children)) {
      reach(taken);
      waiting -= taken.length ** 2;
    }
    for (const i of pivots) reach(neighbours(i));
    pending = Math.max(pending, (waiting += border.length ** 2));
    borders.push(border);
    for (const i of pivots) unknowns.push(i);
    for (const j of border) unknowns.push(j);
    starts.push(unknowns.length);
    const size = pivots.length + border.length;
    largestFront = Math.max(largestFront, size);
    fill += size ** 2 - border.length ** 2;
    work += (size ** 3 - border.length ** 3) / 3;
  });
  return {
    pattern,
    starts: indicesFrom(starts),
    unknowns: indicesFrom(unknowns),
    pivots: indicesFrom(fronts.map((front) => front.pivots.length)),
    children: indicesFrom(fronts.map((front) => front.children)),
    ...shareEntries(pattern, frontOf, fronts.length),
    fill,
    work,
    largestFront,
    pending,
  };
}
