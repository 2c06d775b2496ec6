// The paper's preconditioner: the α-circulant, with its shifted systems solved on a basis that is chosen greedily.
import { interleave, polynomial } from "../../numerics/dense/complex";
import type { Operator } from "../../numerics/dense/matrix";
import { conjugate } from "../../numerics/dense/pointwise";
import { parallelLoop } from "../../runtime/parallel";
import { allocate, checkpoint, timed } from "../../runtime/workspace";
import { toHalfSpectrum } from "../../numerics/transforms/lines";
import { extent, norm, row } from "../../numerics/dense/vector";
import { circulantRoot, weighting, type AlphaCirculant } from "../../spacetime/alphaCirculant";
import { basisLimit, levelSize, type RomParams } from "./parameters";
import type { Problem } from "./problem";
import { ReducedBasis } from "./reducedBasis";
import { snapshotSolver } from "./snapshots";

/** What one application of the preconditioner did. */
export interface Search {
  /** The frequencies that were solved in full, in order. */
  chosen: number[];
  /** The largest error indicator in the sample, at each basis size from 1 on. */
  indicators: number[];
  size: number;
  cycles: number;
}

/** Called at each basis size with the vector being preconditioned, and a way to get the result so far. */
export type Watcher = (x: Float64Array, result: (out: Float64Array) => void, application: number) => void;

/** The first of the values that are largest up to round-off: conjugate frequencies tie. */
function placeOfLargest(values: Float64Array | number[]): number {
  const threshold = (1 - 1e-8) * extent(values)[1];
  return Math.max(
    0,
    values.findIndex((value) => value >= threshold),
  );
}

/** Draws sorted samples without replacement, by Park and Miller's generator, whose products are exact in doubles. */
export function sampler(seed: number): (items: number[], count: number) => number[] {
  let state = seed;
  return (items, count) => {
    const list = [...items];
    for (let i = 0; i < count && count < list.length; i++) {
      state = (16807 * state) % 2147483647;
      const other = i + (state % (list.length - i));
      [list[i], list[other]] = [list[other], list[i]];
    }
    return list.slice(0, count).sort((a, b) => a - b);
  };
}

function probeNodes(p: RomParams): number[] {
  const isProbed = (index: number) => index % p.residualStride === 0;
  const all = Array.from({ length: levelSize(p) }, (_, node) => node);
  return all.filter((node) => isProbed(node % (p.nx - 1)) && isProbed(Math.floor(node / (p.nx - 1))));
}

const measureRows = parallelLoop("romNorms", (data: { spectrum: Float64Array; norms: Float64Array }, from, to) => {
  for (let j = from; j < to; j++) data.norms[j] = norm(row(data.spectrum, j, data.spectrum.length / data.norms.length));
});

/** The preconditioner, which is not linear, and the list that gains an entry with each of its applications. */
export function greedyPreconditioner(p: RomParams, problem: Problem, circulant: AlphaCirculant, watch?: Watcher) {
  const [n, half] = [levelSize(p), Math.floor(p.nt / 2) + 1];
  const shifts = Array.from({ length: p.nt }, (_, j) => polynomial(circulant.shift, circulantRoot(circulant, j)));
  const [spectrum, norms, snapshot] = [allocate(2 * n * half), allocate(half), allocate(2 * n)];
  const [weights, probes, draw] = [weighting(circulant), probeNodes(p), sampler(p.seed)];
  const basis = new ReducedBasis(problem, interleave(shifts), spectrum, probes, basisLimit(p));
  const solveInFull = snapshotSolver(p, problem, shifts);
  const searches: Search[] = [];

  function apply(x: Float64Array, out: Float64Array): void {
    const search: Search = { chosen: [], indicators: [], size: 0, cycles: 0 };
    const unused = [...shifts.keys()];
    const finish = (target: Float64Array) => {
      basis.solve(unused, false);
      basis.expand(weights, target);
    };
    measureRows({ spectrum, norms }, half, 4 * n);
    const least = 1e-14 * extent(norms)[1];
    basis.reset();
    for (let j = placeOfLargest(norms); ;) {
      checkpoint();
      search.chosen.push(...unused.splice(unused.indexOf(j), 1));
      const own = Math.min(j, p.nt - j);
      snapshot.set(row(spectrum, own, 2 * n));
      search.cycles += solveInFull(own, snapshot);
      if (own !== j) conjugate(snapshot);
      if (!basis.addSnapshot(j, snapshot)) break;
      watch?.(x, finish, searches.length);
      if (basis.size === basisLimit(p)) break;
      const sample = draw(unused, Math.max(1, Math.round(p.sampleFraction * p.nt)));
      const scale = (k: number) => Math.sqrt(n / probes.length) / Math.max(norms[Math.min(k, p.nt - k)], least);
      const errors = basis.solve(sample, true).map((residual, i) => residual * scale(sample[i]));
      search.indicators.push(extent(errors)[1]);
      if (extent(errors)[1] < p.romTol) break;
      j = sample[placeOfLargest(errors)];
    }
    finish(out);
    searches.push({ ...search, size: basis.size });
  }

  const precondition: Operator = (x, out) => {
    const axis = { length: p.nt, inner: n };
    timed("transforms", () => toHalfSpectrum({ ...weights, axis, source: x, target: spectrum }));
    timed("shiftedSolves", () => apply(x, out));
  };
  return { precondition, searches };
}
