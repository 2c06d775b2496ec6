// σ_min(zI − T) for a triangular T at many points z, by the Lanczos process on (zI − T)⁻¹(zI − T)⁻ᴴ.
// Lui, SIAM J. Sci. Comput. 18 (1997); Trefethen, Acta Numerica 8 (1999).
import { parallelLoop } from "../../runtime/parallel";
import { allocate, allocateFrom, checkpoint, kernelsFor, threadLocal, withTemporaries } from "../../runtime/workspace";
import type { ComplexArray } from "../dense/complex";
import { combine, extent, norm, tabulate } from "../dense/vector";
import { normalSource } from "../functions/random";
import type { ComplexMatrix, DenseMatrix, SchurForm } from "./schur";

/** Points that are solved for together. A tile row holds their real parts, and then their imaginary parts. */
const LANES = 8;
const ROW = 2 * LANES;
/** Points that a thread takes at a time. A lane that has converged takes the next of them. */
const PIECE = 64;
const MOST_STEPS = 300;
/** Past this 1/σ², the next step could overflow, and the first is accurate anyway. */
const HUGE = 1e60;

interface Problem {
  order: number;
  /** Tᴴ by rows, and T by rows from the last, each up to its diagonal entry, as interleaved complex numbers. */
  triangles: Float64Array[];
  /** They are then packed by `packedBlocks`, which only the SIMD kernel reads. */
  isReal: boolean;
  start: Float64Array;
  points: ComplexArray;
  tolerance: number;
  out: Float64Array;
}

/** Solves (L − shift)x = x in each lane for a packed lower triangle, in 4n² operations a lane. */
function solveTriangle(
  packed: Float64Array,
  n: number,
  x: Float64Array,
  reversed: boolean,
  shifts: Float64Array,
): void {
  const first = reversed ? (n - 1) * ROW : 0;
  const step = reversed ? -ROW : ROW;
  const kernels = kernelsFor(packed, x, shifts);
  if (kernels)
    return void kernels.solveShiftedTriangle(
      packed.byteOffset,
      n,
      x.byteOffset + 8 * first,
      8 * step,
      shifts.byteOffset,
    );
  for (let lane = 0; lane < LANES; lane++) {
    for (let i = 0, entry = 0, at = first + lane; i < n; i++, at += step, entry += 2) {
      let re = x[at],
        im = x[at + LANES];
      for (let k = first + lane; k !== at; k += step, entry += 2) {
        re -= packed[entry] * x[k] - packed[entry + 1] * x[k + LANES];
        im -= packed[entry] * x[k + LANES] + packed[entry + 1] * x[k];
      }
      const c = packed[entry] - shifts[lane],
        d = shifts[LANES + lane] - packed[entry + 1];
      x[at] = (re * c - im * d) / (c * c + d * d);
      x[at + LANES] = (re * d + im * c) / (c * c + d * d);
    }
  }
}

function solveBlocks(packed: Float64Array, n: number, x: Float64Array, reversed: boolean, shifts: Float64Array): void {
  const first = x.byteOffset + (reversed ? 8 * (n - 1) * ROW : 0);
  kernelsFor(packed, x, shifts)?.solveShiftedBlocks(
    packed.byteOffset,
    n,
    first,
    8 * (reversed ? -ROW : ROW),
    shifts.byteOffset,
  );
}

/** Where entry (i, j) of Tᴴ, or of T from its last row, lies in T. */
const placeIn = (n: number, reversed: boolean) => (i: number, j: number) =>
  reversed ? (n - 1 - i) * n + n - 1 - j : j * n + i;

function packedTriangle({ order: n, re, im }: ComplexMatrix, scale: number, reversed: boolean): Float64Array {
  const packed = allocate(n * (n + 1));
  const at = placeIn(n, reversed);
  for (let i = 0, k = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      packed[k++] = re[at(i, j)] / scale;
      packed[k++] = (reversed ? im[at(i, j)] : -im[at(i, j)]) / scale;
    }
  }
  return packed;
}

/** For each diagonal block: its order, its rows to the left of it, and then its own entries. */
function packedBlocks({ order: n, re }: DenseMatrix, scale: number, reversed: boolean): Float64Array {
  const packed = allocate((n * (n + 1)) / 2 + 2 * n);
  const at = placeIn(n, reversed);
  for (let first = 0, k = 0; first < n;) {
    const end = first + (packed[k++] = first + 1 < n && re[at(first, first + 1)] !== 0 ? 2 : 1);
    for (let i = first; i < end; i++) for (let j = 0; j < first; j++) packed[k++] = re[at(i, j)] / scale;
    for (let i = first; i < end; i++) for (let j = first; j < end; j++) packed[k++] = re[at(i, j)] / scale;
    first = end;
  }
  return packed;
}

/** See `lanczosLanes` in the kernels. */
function lanczosStep(w: Float64Array, q: Float64Array, previous: Float64Array, scalars: Float64Array): void {
  const kernels = kernelsFor(w, q, previous, scalars);
  if (kernels)
    return void kernels.lanczosLanes(
      w.byteOffset,
      q.byteOffset,
      previous.byteOffset,
      w.length / ROW,
      scalars.byteOffset,
    );
  for (let lane = 0; lane < LANES; lane++) {
    let alpha = 0,
      squares = 0;
    for (let k = lane; k < w.length; k += LANES) alpha += (w[k] -= scalars[LANES + lane] * previous[k]) * q[k];
    for (let k = lane; k < w.length; k += LANES) squares += (w[k] -= alpha * q[k]) ** 2;
    scalars[lane] = alpha;
    scalars[LANES + lane] = Math.sqrt(squares);
    for (let k = lane; k < w.length; k += LANES) {
      previous[k] = q[k];
      q[k] = w[k] /= scalars[LANES + lane];
    }
  }
}

/** The largest eigenvalue of a tridiagonal matrix, by bisection from that of its leading block. */
function largestRitz(alphas: number[], betas: number[], before: number, tolerance: number): number {
  const last = alphas.length - 1;
  if (last === 0) return alphas[0];
  let low = before;
  let high = Math.max(before, alphas[last]) + betas[last - 1];
  while (high - low > (tolerance * high) / 4) {
    const middle = (low + high) / 2;
    let pivot = middle - alphas[0];
    for (let k = 1; k <= last && pivot > 0; k++) pivot = middle - alphas[k] - betas[k - 1] ** 2 / pivot;
    if (pivot > 0) high = middle;
    else low = middle;
  }
  return (low + high) / 2;
}

const solvePieces = parallelLoop("resolventNorms", (problem: Problem, from, to) => {
  const { order: n, triangles, isReal, start, points, tolerance, out } = problem;
  const solve = isReal ? solveBlocks : solveTriangle;
  const [w, q, previous, shifts, conjugates, scalars] = threadLocal(`resolvent ${n}`, () =>
    [n, n, n, 1, 1, 1].map((rows) => allocate(rows * ROW)),
  );
  for (let piece = from; piece < to; piece++) {
    let next = piece * PIECE;
    const end = Math.min(next + PIECE, out.length);
    /** An idle lane repeats the last point, which keeps its numbers finite. */
    const load = (lane: number) => {
      const point = Math.min(next, end - 1);
      shifts[lane] = conjugates[lane] = points.re[point];
      conjugates[LANES + lane] = -(shifts[LANES + lane] = points.im[point]);
      scalars[LANES + lane] = 0;
      for (let k = 0; k < 2 * n; k++) {
        w[k * LANES + lane] = q[k * LANES + lane] = start[k];
        previous[k * LANES + lane] = 0;
      }
      return next++ < end ? { point, alphas: [] as number[], betas: [] as number[], estimate: 0 } : undefined;
    };
    const lanes = Array.from({ length: LANES }, (_, lane) => load(lane));
    while (lanes.some(Boolean)) {
      solve(triangles[0], n, w, false, conjugates);
      solve(triangles[1], n, w, true, shifts);
      lanczosStep(w, q, previous, scalars);
      lanes.forEach((run, lane) => {
        if (!run) return;
        const steps = run.alphas.push(scalars[lane]);
        const beta = scalars[LANES + lane];
        const estimate =
          scalars[lane] < HUGE && beta < HUGE ? largestRitz(run.alphas, run.betas, run.estimate, tolerance) : Infinity;
        const isSettled = steps > 2 && estimate - run.estimate <= tolerance * estimate;
        run.betas.push(beta);
        run.estimate = estimate;
        if (!isSettled && beta > tolerance ** 2 * estimate && steps < MOST_STEPS) return;
        // An overflow means a point on an eigenvalue, or as good as one.
        out[run.point] = estimate < Infinity ? estimate ** -0.5 : Math.hypot(scalars[lane], beta) ** -0.5 || 0;
        lanes[lane] = load(lane);
      });
    }
  }
});

/** For T = [a b; 0 d]: σ_min σ_max = |ad|, and σ_max² + σ_min² is the sum of all squares. */
function ofOrderTwo({ order, re, im }: ComplexMatrix, points: ComplexArray): Float64Array {
  const last = order * order - 1;
  const coupling = order === 2 ? re[1] ** 2 + im[1] ** 2 : 0;
  return points.re.map((x, k) => {
    const a = Math.sqrt((x - re[0]) ** 2 + (points.im[k] - im[0]) ** 2);
    const d = Math.sqrt((x - re[last]) ** 2 + (points.im[k] - im[last]) ** 2);
    return (2 * a * d) / (Math.sqrt((a + d) ** 2 + coupling) + Math.sqrt((a - d) ** 2 + coupling)) || 0;
  });
}

/**
 * Each point takes some ten steps of 8n² operations, eight points side by side, with the points shared out over the
 * threads. A point is done when a step changes 1/σ² by less than `tolerance`.
 */
export function smallestSingularValues(T: SchurForm, points: ComplexArray, tolerance = 1e-5): Float64Array {
  const n = T.order;
  if (n <= 2) return ofOrderTwo(T, points);
  return withTemporaries(() => {
    const scale = Math.max(...[T.re, T.im].flatMap(extent).map(Math.abs)) || 1;
    const isReal = !!T.real && !!kernelsFor(allocate(1));
    const triangles = [false, true].map((reversed) =>
      isReal
        ? packedBlocks({ order: n, re: T.real as Float64Array }, scale, reversed)
        : packedTriangle(T, scale, reversed),
    );
    const start = allocateFrom(tabulate(2 * n, normalSource(1)));
    combine(start, [1 / norm(start), start]);
    const out = allocate(points.re.length);
    const [re, im] = [points.re, points.im].map((part) => allocateFrom(part.map((value) => value / scale)));
    // In rounds, so that the run can be cancelled.
    const round = PIECE * Math.max(8, Math.ceil(4e6 / n ** 2));
    for (let first = 0; first < out.length; first += round) {
      checkpoint();
      const part = (list: Float64Array) => list.subarray(first, first + round);
      const problem = {
        order: n,
        triangles,
        isReal,
        start,
        points: { re: part(re), im: part(im) },
        tolerance,
        out: part(out),
      };
      solvePieces(problem, Math.ceil(problem.out.length / PIECE), 80 * PIECE * n * n);
    }
    return Float64Array.from(out, (value) => value * scale);
  });
}
