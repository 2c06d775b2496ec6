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

/** The neighbours of each unknown in the graph of A + Aᵀ, in increasing order. */
export function neighboursOf({ order, starts, columns }: SparsePattern): number[][] {
  const unsorted = Array.from({ length: order }, (): number[] => []);
  for (let i = 0; i < order; i++) {
    for (let p = starts[i]; p < starts[i + 1]; p++) {
      if (columns[p] === i) continue;
      unsorted[i].push(columns[p]);
      unsorted[columns[p]].push(i);
    }
  }
  // The graph is symmetric, so transposing it sorts the lists, and brings repeats together.
  const lists = unsorted.map((): number[] => []);
  const latest = new Int32Array(order).fill(-1);
  for (let i = 0; i < order; i++) {
    for (let k = 0; k < unsorted[i].length; k++) {
      const j = unsorted[i][k];
      if (latest[j] !== i) lists[j].push((latest[j] = i));
    }
  }
  return lists;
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
 * with the same neighbours are merged, so that the graph does not grow.
 */
class QuotientGraph {
  readonly cliques: Clique[] = [];
  remaining: number;
  /** How many unknowns each one stands for: 0 once it is merged or eliminated. */
  private readonly weight: Int32Array;
  private readonly merged: number[][];
  private readonly cliquesAt: number[][];
  private readonly members: number[][] = [];
  private readonly lists: DegreeLists;
  /** The last step whose clique held an unknown. */
  private readonly inStep: Int32Array;
  /** For a clique that step `measuredIn` met: the weight of its members outside that step's clique. */
  private readonly outside: Int32Array;
  private readonly measuredIn: Int32Array;
  private readonly hash: Int32Array;

  constructor(
    private readonly edges: number[][],
    isLeftOut: (i: number) => boolean,
  ) {
    const order = edges.length;
    this.weight = Int32Array.from(edges, (_, i) => (isLeftOut(i) ? 0 : 1));
    this.merged = edges.map((_, i) => [i]);
    this.cliquesAt = edges.map(() => []);
    this.lists = new DegreeLists(order);
    [this.inStep, this.outside, this.measuredIn, this.hash] = [0, 1, 2, 3].map(() => new Int32Array(order).fill(-1));
    this.remaining = this.weight.reduce((sum, weight) => sum + weight, 0);
    for (let i = 0; i < order; i++) if (this.weight[i]) this.lists.insert(i, edges[i].length);
  }

  eliminateNext(): void {
    const { weight, lists } = this;
    const pivot = lists.takeLeast(),
      step = this.cliques.length;
    const clique: Clique = { pivots: this.merged[pivot], border: 0, parent: -1 };
    weight[pivot] = 0;
    const reached = this.gather(pivot, step);
    this.measureCliques(reached, step);
    for (const i of reached) {
      const degree = this.prune(i, step);
      lists.degree[i] = Math.min(lists.degree[i], degree);
      if (degree === 0) this.mergeInto(clique.pivots, i);
      else clique.border += weight[i];
    }
    this.mergeTwins(reached);
    this.remaining -= clique.pivots.length;
    this.cliques.push(clique);
    this.members.push(reached.filter((i) => weight[i] > 0));
    for (const i of this.members[step]) {
      lists.insert(i, Math.min(lists.degree[i] + clique.border, this.remaining) - weight[i]);
    }
  }

  private absorb(clique: number, step: number): void {
    this.cliques[clique].parent = step;
    this.members[clique] = [];
  }

  private mergeInto(group: number[], i: number): void {
    for (const unknown of this.merged[i]) group.push(unknown);
    this.weight[i] = 0;
  }

  /** The pivot's neighbours, whether by an edge or through a clique. */
  private gather(pivot: number, step: number): number[] {
    const { weight, inStep } = this;
    const reached: number[] = [];
    const reach = (list: number[]) => {
      for (const i of list) {
        if (weight[i] === 0 || inStep[i] === step) continue;
        inStep[i] = step;
        reached.push(i);
        this.lists.remove(i);
      }
    };
    reach(this.edges[pivot]);
    for (const clique of this.cliquesAt[pivot]) {
      if (this.cliques[clique].parent >= 0) continue;
      reach(this.members[clique]);
      this.absorb(clique, step);
    }
    return reached;
  }

  private measureCliques(reached: number[], step: number): void {
    const { outside, measuredIn } = this;
    for (const i of reached) {
      for (const clique of this.cliquesAt[i]) {
        if (measuredIn[clique] !== step) outside[clique] = this.cliques[clique].border;
        measuredIn[clique] = step;
        outside[clique] -= this.weight[i];
      }
    }
  }

  /** Drops what the new clique covers, and bounds the weight of the unknown's neighbours outside that clique. */
  private prune(i: number, step: number): number {
    // Much of an ordering runs before it is compiled, when iterators and destructuring are slow.
    const cliques = this.cliquesAt[i],
      edges = this.edges[i];
    let degree = 0,
      hash = 0,
      kept = 0;
    for (let k = 0; k < cliques.length; k++) {
      const clique = cliques[k];
      if (this.cliques[clique].parent >= 0) continue;
      if (this.outside[clique] === 0) this.absorb(clique, step);
      else {
        degree += this.outside[clique];
        hash += cliques[kept++] = clique;
      }
    }
    cliques[kept] = step;
    while (cliques.length > kept + 1) cliques.pop();
    kept = 0;
    for (let k = 0; k < edges.length; k++) {
      const j = edges[k];
      if (this.weight[j] === 0 || this.inStep[j] === step) continue;
      degree += this.weight[j];
      hash += edges[kept++] = j;
    }
    while (edges.length > kept) edges.pop();
    this.hash[i] = hash;
    return degree;
  }

  /** Lists are pruned in place and so stay sorted, which lets them be compared entry by entry. */
  private mergeTwins(reached: number[]): void {
    const { weight, hash, edges, cliquesAt } = this;
    const same = (a: number[], b: number[]) => a.length === b.length && a.every((value, k) => value === b[k]);
    const firstWith = new Map<number, number>();
    for (const i of reached) {
      if (weight[i] === 0) continue;
      const twin = firstWith.get(hash[i]);
      if (twin !== undefined && same(cliquesAt[i], cliquesAt[twin]) && same(edges[i], edges[twin])) {
        weight[twin] += weight[i];
        this.mergeInto(this.merged[twin], i);
      } else firstWith.set(hash[i], i);
    }
  }
}

/** An order of elimination with little fill, as a forest of cliques in which children come before their parents. */
export function minimumDegreeCliques(neighbours: number[][]): Clique[] {
  // A nearly full row would be scanned at every step, so such unknowns wait for a last clique of their own.
  const isDense = (i: number) => neighbours[i].length > 16 + 10 * Math.sqrt(neighbours.length);
  const edges = neighbours.map((list) => list.slice());
  const graph = new QuotientGraph(edges, isDense);
  while (graph.remaining > 0) {
    graph.eliminateNext();
    if (graph.cliques.length % 1024 === 0) checkpoint();
  }
  const { cliques } = graph;
  const dense = [...neighbours.keys()].filter(isDense);
  if (dense.length === 0) return cliques;
  for (const clique of cliques) {
    clique.border += dense.length;
    if (clique.parent < 0) clique.parent = cliques.length;
  }
  return [...cliques, { pivots: dense, border: 0, parent: -1 }];
}
