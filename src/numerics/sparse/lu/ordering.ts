// Approximate minimum degree. Amestoy, Davis and Duff, SIAM J. Matrix Anal. Appl. 17 (1996).
import { checkpoint } from "../../../runtime/workspace";
import type { SparsePattern } from "../matrix";

/** Unknowns that are eliminated together. */
export interface Clique {
  pivots: number[];
  /** How many later unknowns they are coupled to by then. */
  border: number;
  /** The later clique that takes over those couplings, or −1. */
  parent: number;
}

/** The neighbours of unknown i are `neighbours[starts[i] … ends[i])`, in increasing order. */
export interface Graph {
  starts: Int32Array;
  ends: Int32Array;
  neighbours: Int32Array;
}

/** The graph of A + Aᵀ. */
export function graphOf({ order, starts: rows, columns }: SparsePattern): Graph {
  const starts = new Int32Array(order + 1);
  for (let i = 0; i < order; i++) {
    for (let p = rows[i]; p < rows[i + 1]; p++) {
      if (columns[p] === i) continue;
      starts[i + 1]++;
      starts[columns[p] + 1]++;
    }
  }
  for (let i = 0; i < order; i++) starts[i + 1] += starts[i];
  const unsorted = new Int32Array(starts[order]);
  const ends = starts.slice(0, order);
  for (let i = 0; i < order; i++) {
    for (let p = rows[i]; p < rows[i + 1]; p++) {
      if (columns[p] === i) continue;
      unsorted[ends[i]++] = columns[p];
      unsorted[ends[columns[p]]++] = i;
    }
  }
  // The graph is symmetric, so transposing it sorts the lists, and brings repeats together.
  const neighbours = new Int32Array(unsorted.length);
  ends.set(starts.subarray(0, order));
  for (let i = 0; i < order; i++) {
    for (let p = starts[i]; p < starts[i + 1]; p++) {
      const j = unsorted[p];
      if (ends[j] === starts[j] || neighbours[ends[j] - 1] !== i) neighbours[ends[j]++] = i;
    }
  }
  return { starts, ends, neighbours };
}

/** Unknowns in doubly linked lists by degree. */
class DegreeLists {
  private readonly first: Int32Array;
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  private least = 0;
  readonly degree: Int32Array;

  constructor(order: number) {
    this.first = new Int32Array(order + 1).fill(-1);
    [this.next, this.previous, this.degree] = [0, 1, 2].map(() => new Int32Array(order));
  }

  insert(i: number, degree: number): void {
    const head = this.first[degree];
    this.next[i] = head;
    this.previous[i] = -1;
    if (head >= 0) this.previous[head] = i;
    this.first[degree] = i;
    this.degree[i] = degree;
    this.least = Math.min(this.least, degree);
  }

  remove(i: number): void {
    const before = this.previous[i],
      after = this.next[i];
    if (before >= 0) this.next[before] = after;
    else this.first[this.degree[i]] = after;
    if (after >= 0) this.previous[after] = before;
  }

  takeLeast(): number {
    while (this.first[this.least] < 0) this.least++;
    const i = this.first[this.least];
    this.remove(i);
    return i;
  }
}

/**
 * The graph during elimination. The couplings that a step creates are kept as one clique, never as edges, and unknowns
 * with the same neighbours are merged, so that the graph does not grow. All lists lie in typed arrays and are walked by
 * index, since much of an ordering runs before it is compiled.
 */
class QuotientGraph {
  readonly cliques: Clique[] = [];
  remaining = 0;
  /** How many unknowns each one stands for: 0 once it is merged or eliminated. */
  private readonly weight: Int32Array;
  /** Those unknowns, as a linked list that begins with itself. */
  private readonly nextMerged: Int32Array;
  private readonly lastMerged: Int32Array;
  /** An unknown's edges and its cliques each begin at `starts`. It gains a clique only by losing one, or an edge. */
  private readonly starts: Int32Array;
  private readonly edges: Int32Array;
  private readonly edgeEnds: Int32Array;
  private readonly cliquesAt: Int32Array;
  private readonly cliqueEnds: Int32Array;
  /** The members of clique c are `members[memberStarts[c] … memberStarts[c + 1])`. */
  private members: Int32Array;
  private readonly memberStarts: Int32Array;
  private readonly isAbsorbed: Int32Array;
  private readonly borders: Int32Array;
  private readonly lists: DegreeLists;
  /** The unknowns of this step's clique, and the last step whose clique held each. */
  private readonly reached: Int32Array;
  private count = 0;
  private readonly inStep: Int32Array;
  /** For a clique that step `measuredIn` met: the weight of its members outside that step's clique. */
  private readonly outside: Int32Array;
  private readonly measuredIn: Int32Array;
  /** A hash of each unknown's lists, and a table by open addressing that is empty between steps. */
  private readonly hash: Int32Array;
  private readonly table: Int32Array;

  constructor({ starts, ends, neighbours }: Graph, leftOut: number[]) {
    const order = ends.length;
    const filled = (value: number) => new Int32Array(order + 1).fill(value);
    this.starts = starts;
    this.edges = neighbours.slice();
    this.edgeEnds = ends.slice();
    this.cliquesAt = new Int32Array(neighbours.length);
    this.cliqueEnds = starts.slice();
    this.members = new Int32Array(8 * order);
    this.table = new Int32Array(4 * order).fill(-1);
    this.lists = new DegreeLists(order);
    this.weight = filled(1);
    [this.nextMerged, this.lastMerged, this.inStep, this.measuredIn] = [0, 1, 2, 3].map(() => filled(-1));
    [this.memberStarts, this.isAbsorbed, this.borders] = [0, 1, 2].map(() => filled(0));
    [this.reached, this.outside, this.hash] = [0, 1, 2].map(() => filled(0));
    for (const i of leftOut) this.weight[i] = 0;
    this.remaining = order - leftOut.length;
    for (let i = 0; i < order; i++) {
      this.lastMerged[i] = i;
      if (this.weight[i]) this.lists.insert(i, ends[i] - starts[i]);
    }
  }

  eliminateNext(): void {
    const { weight, lists, reached } = this;
    const pivot = lists.takeLeast();
    const step = this.cliques.length;
    weight[pivot] = 0;
    this.gather(pivot, step);
    this.measureCliques(step);
    let border = 0;
    for (let k = 0; k < this.count; k++) {
      const i = reached[k];
      const degree = this.prune(i, step);
      if (degree < lists.degree[i]) lists.degree[i] = degree;
      if (degree === 0) this.mergeInto(pivot, i);
      else border += weight[i];
    }
    this.mergeTwins();
    const pivots = [pivot];
    for (let i = this.nextMerged[pivot]; i >= 0; i = this.nextMerged[i]) pivots.push(i);
    this.remaining -= pivots.length;
    this.cliques.push({ pivots, border, parent: -1 });
    this.borders[step] = border;
    let end = this.memberStarts[step];
    if (end + this.count > this.members.length) {
      const members = new Int32Array(2 * this.members.length);
      members.set(this.members);
      this.members = members;
    }
    for (let k = 0; k < this.count; k++) {
      const i = reached[k];
      if (weight[i] === 0) continue;
      this.members[end++] = i;
      lists.insert(i, Math.min(lists.degree[i] + border, this.remaining) - weight[i]);
    }
    this.memberStarts[step + 1] = end;
  }

  private absorb(clique: number, step: number): void {
    this.cliques[clique].parent = step;
    this.isAbsorbed[clique] = 1;
  }

  private mergeInto(group: number, i: number): void {
    this.nextMerged[this.lastMerged[group]] = i;
    this.lastMerged[group] = this.lastMerged[i];
    this.weight[i] = 0;
  }

  private reach(list: Int32Array, from: number, to: number, step: number): void {
    const { weight, inStep } = this;
    for (let p = from; p < to; p++) {
      const i = list[p];
      if (weight[i] === 0 || inStep[i] === step) continue;
      inStep[i] = step;
      this.reached[this.count++] = i;
      this.lists.remove(i);
    }
  }

  /** The pivot's neighbours, whether by an edge or through a clique. */
  private gather(pivot: number, step: number): void {
    this.count = 0;
    this.reach(this.edges, this.starts[pivot], this.edgeEnds[pivot], step);
    for (let p = this.starts[pivot]; p < this.cliqueEnds[pivot]; p++) {
      const clique = this.cliquesAt[p];
      if (this.isAbsorbed[clique]) continue;
      this.reach(this.members, this.memberStarts[clique], this.memberStarts[clique + 1], step);
      this.absorb(clique, step);
    }
  }

  private measureCliques(step: number): void {
    const { outside, measuredIn, cliquesAt } = this;
    for (let k = 0; k < this.count; k++) {
      const i = this.reached[k];
      for (let p = this.starts[i], end = this.cliqueEnds[i]; p < end; p++) {
        const clique = cliquesAt[p];
        if (measuredIn[clique] !== step) outside[clique] = this.borders[clique];
        measuredIn[clique] = step;
        outside[clique] -= this.weight[i];
      }
    }
  }

  /** Drops what the new clique covers, and bounds the weight of the unknown's neighbours outside that clique. */
  private prune(i: number, step: number): number {
    const { cliquesAt, edges, outside, weight } = this;
    const start = this.starts[i];
    let degree = 0,
      hash = 0,
      kept = start;
    for (let p = start, end = this.cliqueEnds[i]; p < end; p++) {
      const clique = cliquesAt[p];
      if (this.isAbsorbed[clique]) continue;
      if (outside[clique] === 0) this.absorb(clique, step);
      else {
        degree += outside[clique];
        hash += cliquesAt[kept++] = clique;
      }
    }
    cliquesAt[kept] = step;
    this.cliqueEnds[i] = kept + 1;
    kept = start;
    for (let p = start, end = this.edgeEnds[i]; p < end; p++) {
      const j = edges[p];
      if (weight[j] === 0 || this.inStep[j] === step) continue;
      degree += weight[j];
      hash += edges[kept++] = j;
    }
    this.edgeEnds[i] = kept;
    this.hash[i] = hash;
    return degree;
  }

  /** Lists are pruned in place and so stay sorted, which lets them be compared entry by entry. */
  private isSame(list: Int32Array, ends: Int32Array, i: number, j: number): boolean {
    const gap = this.starts[j] - this.starts[i];
    if (ends[j] - ends[i] !== gap) return false;
    for (let p = this.starts[i]; p < ends[i]; p++) if (list[p] !== list[p + gap]) return false;
    return true;
  }

  private mergeTwins(): void {
    const { weight, hash, table } = this;
    const slots = 4 * this.count - 1;
    for (let k = 0; k < this.count; k++) {
      const i = this.reached[k];
      if (weight[i] === 0) continue;
      let slot = (hash[i] & 0x3fffffff) % slots;
      while (table[slot] >= 0 && hash[table[slot]] !== hash[i]) slot = (slot + 1) % slots;
      const twin = table[slot];
      if (
        twin >= 0 &&
        this.isSame(this.cliquesAt, this.cliqueEnds, i, twin) &&
        this.isSame(this.edges, this.edgeEnds, i, twin)
      ) {
        weight[twin] += weight[i];
        this.mergeInto(twin, i);
      } else table[slot] = i;
    }
    table.fill(-1, 0, 4 * this.count);
  }
}

/** An order of elimination with little fill, as a forest of cliques in which children come before their parents. */
export function minimumDegreeCliques(given: Graph): Clique[] {
  // A nearly full row would be scanned at every step, so such unknowns wait for a last clique of their own.
  const { starts, ends } = given;
  const most = 16 + 10 * Math.sqrt(ends.length);
  const dense: number[] = [];
  for (let i = 0; i < ends.length; i++) if (ends[i] - starts[i] > most) dense.push(i);
  const graph = new QuotientGraph(given, dense);
  while (graph.remaining > 0) {
    graph.eliminateNext();
    if (graph.cliques.length % 1024 === 0) checkpoint();
  }
  const { cliques } = graph;
  if (dense.length === 0) return cliques;
  for (const clique of cliques) {
    clique.border += dense.length;
    if (clique.parent < 0) clique.parent = cliques.length;
  }
  return [...cliques, { pivots: dense, border: 0, parent: -1 }];
}
