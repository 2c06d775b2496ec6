// Galerkin projection of the systems (λ_j I + K) x_j = b_j, j = 0 … nt − 1, on an orthonormal complex basis W.
// Complex vectors are interleaved, and each basis vector is a row. Only b_0 … b_⌊nt/2⌋ are stored: b_(nt−j) = b̄_j.
import { createBand, factorBand, solveBand } from "../../numerics/sparse/banded";
import { multiply } from "../../numerics/dense/matrix";
import { addStencilProduct, byDiagonals, type StencilMatrix } from "../../numerics/sparse/diagonals";
import type { GridMatrix } from "../../numerics/multigrid/hierarchy";
import { addComplexMultiple, crossSums, innerProduct } from "../../numerics/dense/pointwise";
import { parallelLoop } from "../../runtime/parallel";
import { allocate, allocateFrom, allocateIndices, threadLocal, timed } from "../../runtime/workspace";
import { fromHalfSpectrum } from "../../numerics/transforms/lines";
import type { Weighting } from "../../numerics/transforms/types";
import { combine, norm, row } from "../../numerics/dense/vector";

/** A snapshot that orthogonalisation shrinks by this much adds nothing to the basis. */
const DEPENDENT = 1e-12;

/** What the threads share. `limit` is the most vectors that the basis can hold, and `size` how many it has. */
interface Projection {
  limit: number;
  size: number;
  /** The doubles in a vector. */
  length: number;
  shifts: Float64Array;
  spectrum: Float64Array;
  W: Float64Array;
  /** W*KW, limit × limit. */
  H: Float64Array;
  /** The `crossSums` of each stored b_j with the first `known[j]` vectors of W. */
  sums: Float64Array;
  known: Int32Array;
  /** The nodes at which residuals are measured, and each w and Kw there. */
  probes: Int32Array;
  probed: Float64Array;
  /** y_j, nt × limit, and the norm of its residual at the probes. */
  coefficients: Float64Array;
  residuals: Float64Array;
}

const stored = (j: number, nt: number) => Math.min(j, nt - j);

/** A right side is projected only when it is needed, and then on all the new vectors while it is in cache. */
const projectRightSides = parallelLoop("romProject", (data: Projection & { rows: number[] }, from, to) => {
  const { rows, known, size, limit, length } = data;
  for (const j of rows.slice(from, to)) {
    const b = row(data.spectrum, j, length);
    for (let i = known[j]; i < size; i++) crossSums(row(data.W, i, length), b, data.sums, 4 * (j * limit + i));
    known[j] = size;
  }
});

/** Solves (λ_j I + H) y_j = W*b_j, in r³/3 complex multiplications. */
function solveReduced({ limit, size, shifts, H, sums, coefficients }: Projection, j: number): void {
  const shape = (order: number) => ({ order, lower: order - 1, upper: order - 1, complex: true, pivoting: true });
  const room = threadLocal(`reduced system ${limit}`, () => createBand(shape(limit)));
  const band = { ...room, ...shape(size), width: 2 * size - 1 };
  const [y, own] = [row(coefficients, j, 2 * limit), stored(j, shifts.length / 2)];
  const sign = own === j ? 1 : -1;
  for (let i = 0, s = 4 * own * limit; i < size; i++, s += 4) {
    const first = 2 * (i * band.width + size - 1 - i);
    for (let k = 0; k < 2 * size; k++) band.entries[first + k] = H[2 * i * limit + k];
    band.entries[first + 2 * i] += shifts[2 * j];
    band.entries[first + 2 * i + 1] += shifts[2 * j + 1];
    y[2 * i] = sums[s] + sign * sums[s + 1];
    y[2 * i + 1] = sign * sums[s + 2] - sums[s + 3];
  }
  if (factorBand(band)) solveBand(band, y);
  else y.fill(0);
}

/** ‖b_j − (λ_j W + KW) y_j‖ at the probes. */
function probedResidual(
  { limit, size, length, shifts, spectrum, probes, probed, coefficients }: Projection,
  j: number,
) {
  const count = 2 * probes.length;
  const sum = threadLocal(`probed residual ${count}`, () => allocate(2 * count)).fill(0);
  for (let i = 0, y = 2 * j * limit; i < size; i++, y += 2) {
    addComplexMultiple(sum, coefficients[y], coefficients[y + 1], row(probed, i, 2 * count));
  }
  const own = stored(j, shifts.length / 2);
  const [re, im, sign] = [shifts[2 * j], shifts[2 * j + 1], own === j ? 1 : -1];
  let squares = 0;
  for (let q = 0; q < count; q += 2) {
    const b = own * length + 2 * probes[q >> 1];
    squares += (spectrum[b] - re * sum[q] + im * sum[q + 1] - sum[count + q]) ** 2;
    squares += (sign * spectrum[b + 1] - re * sum[q + 1] - im * sum[q] - sum[count + q + 1]) ** 2;
  }
  return Math.sqrt(squares);
}

const solveFrequencies = parallelLoop(
  "romSolve",
  (data: Projection & { frequencies: number[]; measure: boolean }, from, to) => {
    for (const j of data.frequencies.slice(from, to)) {
      solveReduced(data, j);
      if (data.measure) data.residuals[j] = probedResidual(data, j);
    }
  },
);

export class ReducedBasis {
  private readonly data: Projection;
  private readonly K: StencilMatrix;
  private readonly KW: Float64Array;
  private readonly nt: number;
  private readonly work: { split: Float64Array; half: Float64Array; levels: Float64Array };

  /** @param shifts All nt of them, interleaved. */
  constructor(K: GridMatrix, shifts: number[], spectrum: Float64Array, probes: number[], limit: number) {
    const [length, nt] = [2 * K.pattern.order, shifts.length / 2];
    const half = spectrum.length / length;
    this.nt = nt;
    this.K = byDiagonals(K.pattern, K.values, 2);
    this.KW = allocate(limit * length);
    this.work = { split: allocate(limit * length), half: allocate(4 * half * limit), levels: allocate(2 * nt * limit) };
    this.data = {
      limit,
      size: 0,
      length,
      shifts: allocateFrom(shifts),
      spectrum,
      W: allocate(limit * length),
      H: allocate(2 * limit * limit),
      sums: allocate(4 * half * limit),
      known: allocateIndices(half),
      probes: allocateIndices(probes.length),
      probed: allocate(4 * probes.length * limit),
      coefficients: allocate(2 * nt * limit),
      residuals: allocate(nt),
    };
    this.data.probes.set(probes);
  }

  get size(): number {
    return this.data.size;
  }

  /** Starts again, for the right sides that the spectrum now holds. */
  reset(): void {
    this.data.size = 0;
    this.data.known.fill(0);
  }

  /** Adds x_j, which it overwrites, and takes it for the answer at that frequency. False if it adds nothing. */
  addSnapshot(j: number, x: Float64Array): boolean {
    const { W, H, size, limit, length, probes, probed } = this.data;
    const y = row(this.data.coefficients, j, 2 * limit).fill(0);
    const original = norm(x);
    for (let step = 0; step < 2 * size; step++) {
      const i = step % size;
      const { re, im } = innerProduct(row(W, i, length), x);
      addComplexMultiple(x, -re, -im, row(W, i, length));
      y[2 * i] += re;
      y[2 * i + 1] += im;
    }
    const rest = norm(x);
    if (!(rest > DEPENDENT * original)) return false;
    y[2 * size] = rest;

    const [w, Kw] = [row(W, size, length), row(this.KW, size, length).fill(0)];
    combine(w, [1 / rest, x]);
    addStencilProduct(this.K, w, Kw);
    const setEntry = (i: number, k: number) => {
      const { re, im } = innerProduct(row(W, i, length), row(this.KW, k, length));
      H.set([re, im], 2 * (i * limit + k));
    };
    for (let i = 0; i <= size; i++) setEntry(i, size);
    for (let k = 0; k < size; k++) setEntry(size, k);
    [w, Kw].forEach((vector, part) => {
      const target = row(probed, 2 * size + part, 2 * probes.length);
      for (let q = 0; q < target.length; q++) target[q] = vector[2 * probes[q >> 1] + (q & 1)];
    });
    this.data.size++;
    return true;
  }

  /** Takes the Galerkin solutions for the answers at these frequencies. With `measure`, returns their probed residuals. */
  solve(frequencies: number[], measure: boolean): number[] {
    const { data } = this;
    const rows = [...new Set(frequencies.map((j) => stored(j, this.nt)))];
    const missing = rows.reduce((sum, j) => sum + data.size - data.known[j], 0);
    projectRightSides({ ...data, rows }, rows.length, (4 * data.length * missing) / rows.length);
    const work = 3 * data.size ** 3 + 40 * data.size ** 2 + (measure ? 16 * data.size * data.probes.length : 0);
    solveFrequencies({ ...data, frequencies, measure }, frequencies.length, work);
    return measure ? frequencies.map((j) => data.residuals[j]) : [];
  }

  /**
   * The real part of the inverse transform of the answers W y_j. Since W is common to them, only the coefficients are
   * transformed, and one matrix product with the real and imaginary parts of W gives all time levels.
   */
  expand(weighting: Weighting, out: Float64Array): void {
    const { nt, data } = this;
    const { size, limit, length, W, coefficients: y } = data;
    const n = length / 2;
    const half = this.work.half.subarray(0, 4 * size * data.known.length);
    const [levels, split] = [this.work.levels.subarray(0, 2 * size * nt), this.work.split.subarray(0, size * length)];
    if (size === 0) return void out.fill(0);
    for (let j = 0, to = 0; j < data.known.length; j++) {
      for (let i = 0, p = 2 * limit * j, q = 2 * limit * ((nt - j) % nt); i < size; i++, p += 2, q += 2) {
        // The transforms of the real part and of minus the imaginary part of the coefficient in time.
        half[to++] = (y[p] + y[q]) / 2;
        half[to++] = (y[p + 1] - y[q + 1]) / 2;
        half[to++] = -(y[p + 1] + y[q + 1]) / 2;
        half[to++] = (y[p] - y[q]) / 2;
      }
    }
    for (let i = 0; i < 2 * size; i++) {
      for (let k = 0, from = (i >> 1) * length + (i & 1); k < n; k++) split[i * n + k] = W[from + 2 * k];
    }
    const axis = { length: nt, inner: 2 * size };
    timed("transforms", () => fromHalfSpectrum({ ...weighting, axis, source: half, target: levels }));
    multiply({ a: levels, b: split, c: out, depth: 2 * size, columns: n });
  }
}
