import { allocateIndices } from "../../../runtime/workspace";
import { indicesFrom, type SparsePattern } from "../matrix";
import { minimumDegreeCliques, graphOf, type Clique, type Graph } from "./ordering";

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
  const graph = graphOf(pattern);
  return planFronts(pattern, frontsOf(minimumDegreeCliques(graph)), graph);
}

/**
 * The plan for fronts that are known, as they are from a mesh. Unknowns in different subtrees must not be coupled.
 * Without `graph`, the pattern must be symmetric.
 */
export function planFronts(
  pattern: SparsePattern,
  fronts: Front[],
  graph: Graph = { starts: pattern.starts, ends: pattern.starts.subarray(1), neighbours: pattern.columns },
): SparsePlan {
  const frontOf = new Int32Array(pattern.order);
  fronts.forEach(({ pivots }, f) => pivots.forEach((i) => (frontOf[i] = f)));

  const seenBy = new Int32Array(pattern.order).fill(-1);
  const starts = [0];
  const unknowns: number[] = [];
  /** The fronts whose borders wait for a parent. */
  const open: number[] = [];
  let [fill, work, largestFront, pending, waiting] = [0, 0, 0, 0, 0];
  function reach(i: number, f: number): void {
    if (frontOf[i] > f && seenBy[i] !== f) unknowns.push(i);
    seenBy[i] = f;
  }
  fronts.forEach(({ pivots, children }, f) => {
    for (let k = 0; k < pivots.length; k++) unknowns.push(pivots[k]);
    for (let k = open.length - children; k < open.length; k++) {
      const from = starts[open[k]] + fronts[open[k]].pivots.length;
      const to = starts[open[k] + 1];
      for (let p = from; p < to; p++) reach(unknowns[p], f);
      waiting -= (to - from) ** 2;
    }
    open.length -= children;
    for (let k = 0; k < pivots.length; k++)
      for (let p = graph.starts[pivots[k]]; p < graph.ends[pivots[k]]; p++) reach(graph.neighbours[p], f);
    const size = unknowns.length - starts[f];
    const border = size - pivots.length;
    pending = Math.max(pending, (waiting += border ** 2));
    open.push(f);
    starts.push(unknowns.length);
    largestFront = Math.max(largestFront, size);
    fill += size * size - border * border;
    work += (size * size * size - border * border * border) / 3;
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
