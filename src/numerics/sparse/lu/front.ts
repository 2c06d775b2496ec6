// Partial Gaussian elimination of a dense front, real or with interleaved complex entries.
import { allocate, allocateScratch, checkpoint, kernelsFor, threadLocal } from "../../../runtime/workspace";

/** A pivot must be at least this share of the largest entry in its column; the diagonal one is kept down to ten times that. */
const THRESHOLD = 0.01;
/** Pivots taken between two updates of the rest, which are matrix products. */
const PANEL = 12;
/** A smaller update is not worth a call to the kernel. */
const KERNEL_FROM = 300;

/** This thread's front, which is reused from one to the next. Row-major, of order `size`. */
export class Front {
  size = 0;
  entries: Float64Array = allocate(0);
  /** The equation of each row, and the unknown of each column. */
  rows = new Int32Array(0);
  columns = new Int32Array(0);
  private column = new Float64Array(0);
  private packed: Float64Array = allocate(0);
  private scratch: Float64Array | undefined;

  /** @param parts Doubles in a number: 1 or 2. */
  private constructor(readonly parts: number) {}

  static ofThread(parts: number): Front {
    return threadLocal(`front ${parts}`, () => new Front(parts));
  }

  reset(size: number): void {
    this.size = size;
    if (size > this.rows.length) {
      const room = Math.max(64, Math.ceil(1.3 * size));
      [this.rows, this.columns, this.column] = [new Int32Array(room), new Int32Array(room), new Float64Array(2 * room)];
      this.entries = allocate(room * room * this.parts);
      this.packed = allocate(PANEL * room * this.parts ** 2);
      this.scratch = kernelsFor(this.entries, this.packed) && allocateScratch(16 + 256 * (room * this.parts + 7));
    } else this.entries.fill(0, 0, size * size * this.parts);
  }

  /**
   * Eliminates as many as it stably can of the first `candidates` rows and columns, moves those to the top left and
   * returns their number. That block then holds L, the inverse pivots and U, and the rest is the Schur complement.
   */
  eliminate(candidates: number): number {
    let [done, panel] = [0, 0];
    for (let j = 0, failures = 0; done + failures < candidates; j++) {
      if (j >= candidates || j < done) j = done;
      this.updateColumn(j, panel, done);
      const i = this.pivotRow(j, done, candidates);
      failures = i < 0 ? failures + 1 : 0;
      if (i < 0) continue;
      this.exchange(i, j, done);
      this.storePivot(panel, done++);
      if (done - panel < PANEL) continue;
      this.updateRest(panel, done);
      panel = done;
      if (this.size > 500) checkpoint();
    }
    if (done > panel) this.updateRest(panel, done);
    return done;
  }

  /** Column j as it will be once the pivots from `panel` on are applied, in `column`. */
  private updateColumn(j: number, panel: number, done: number): void {
    const { entries: a, size, column } = this;
    if (this.parts === 1) {
      for (let i = done; i < size; i++) {
        let sum = a[i * size + j];
        for (let q = panel; q < done; q++) sum -= a[i * size + q] * a[q * size + j];
        column[2 * i] = sum;
      }
      return;
    }
    for (let i = done; i < size; i++) {
      let re = a[2 * (i * size + j)],
        im = a[2 * (i * size + j) + 1];
      for (
        let l = 2 * (i * size + panel), u = 2 * (panel * size + j), q = panel;
        q < done;
        q++, l += 2, u += 2 * size
      ) {
        re -= a[l] * a[u] - a[l + 1] * a[u + 1];
        im -= a[l] * a[u + 1] + a[l + 1] * a[u];
      }
      column[2 * i] = re;
      column[2 * i + 1] = im;
    }
  }

  private pivotRow(diagonal: number, done: number, candidates: number): number {
    const { column, size } = this;
    let best = -1,
      ofBest = 0,
      largest = 0;
    for (let i = done; i < size; i++) {
      const magnitude = Math.abs(column[2 * i]) + Math.abs(column[2 * i + 1]);
      if (magnitude > largest) largest = magnitude;
      if (i < candidates && magnitude > ofBest) {
        best = i;
        ofBest = magnitude;
      }
    }
    if (!(ofBest >= THRESHOLD * largest && largest < Infinity) || best < 0) return -1;
    const ofDiagonal = Math.abs(column[2 * diagonal]) + Math.abs(column[2 * diagonal + 1]);
    return ofDiagonal >= 10 * THRESHOLD * largest ? diagonal : best;
  }

  /** Brings row i and column j to place k. */
  private exchange(i: number, j: number, k: number): void {
    const { entries, size, parts } = this;
    if (i !== k) {
      swap(entries, i * size * parts, k * size * parts, size * parts);
      swap(this.column, 2 * i, 2 * k, 2);
      swap(this.rows, i, k, 1);
    }
    if (j === k) return;
    for (let r = 0; r < size; r++) swap(entries, (r * size + j) * parts, (r * size + k) * parts, parts);
    swap(this.columns, j, k, 1);
  }

  /** Writes column k of L from `column`, and brings row k of U up to date. */
  private storePivot(panel: number, k: number): void {
    const { entries: a, size, column, parts } = this;
    const scale = Math.abs(column[2 * k]) + Math.abs(column[2 * k + 1]);
    const x = column[2 * k] / scale,
      y = column[2 * k + 1] / scale;
    const re = x / (x * x + y * y) / scale,
      im = -y / (x * x + y * y) / scale;
    column[2 * k] = 1;
    column[2 * k + 1] = 0;
    for (let i = k, p = parts * (k * size + k); i < size; i++, p += parts * size) {
      a[p] = column[2 * i] * re - column[2 * i + 1] * im;
      if (parts === 2) a[p + 1] = column[2 * i] * im + column[2 * i + 1] * re;
    }
    this.updateRow(k, panel, k, k + 1);
  }

  /** Applies the pivots panel … done − 1 to row i, from column `from` on. */
  private updateRow(i: number, panel: number, done: number, from: number): void {
    const { entries: a, size, parts } = this;
    const [start, end] = [parts * (i * size + from), parts * (i + 1) * size];
    for (let q = panel; q < done; q++) {
      const re = a[parts * (i * size + q)],
        gap = parts * (q - i) * size;
      if (parts === 1) {
        for (let p = start; p < end; p++) a[p] -= re * a[p + gap];
        continue;
      }
      const im = a[2 * (i * size + q) + 1];
      for (let p = start; p < end; p += 2) {
        const x = a[p + gap],
          y = a[p + gap + 1];
        a[p] -= re * x - im * y;
        a[p + 1] -= re * y + im * x;
      }
    }
  }

  /** A complex product is a real one of twice the depth, with each row z of U written as the rows z and iz. */
  private updateRest(panel: number, done: number): void {
    const { entries: a, size, parts, packed, scratch } = this;
    const [rest, depth] = [size - done, parts * (done - panel)];
    const kernels = scratch && rest * rest * depth >= KERNEL_FROM && kernelsFor(a, packed);
    if (!kernels) {
      for (let i = done; i < size; i++) this.updateRow(i, panel, done, done);
      return;
    }
    const width = parts * rest;
    for (let q = panel, to = 0; q < done; q++, to += parts * width) {
      const from = parts * (q * size + done);
      for (let c = 0; c < width; c++) packed[to + c] = -a[from + c];
      for (let c = 0; parts === 2 && c < width; c += 2) {
        packed[to + width + c] = a[from + c + 1];
        packed[to + width + c + 1] = -a[from + c];
      }
    }
    const stride = 8 * parts * size,
      left = a.byteOffset + done * stride;
    const [target, multipliers] = [left + 8 * parts * done, left + 8 * parts * panel];
    kernels.multiply(
      target,
      stride,
      multipliers,
      stride,
      packed.byteOffset,
      8 * width,
      rest,
      depth,
      width,
      true,
      scratch.byteOffset,
    );
  }
}

function swap(array: Float64Array | Int32Array, first: number, second: number, count: number): void {
  for (let k = 0; k < count; k++) {
    const kept = array[first + k];
    array[first + k] = array[second + k];
    array[second + k] = kept;
  }
}
