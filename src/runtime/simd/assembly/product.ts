// The dense product C = A·B of row-major matrices, on 4 × 4 blocks of C held in registers.
import { add, mul } from "./lanes";

/** Rows of B packed at a time: four rows of A of this length stay in the first-level cache. */
const DEPTH: usize = 256;

/** Copies B into panels four columns wide, padded with zeros. */
function pack(packed: usize, b: usize, strideB: usize, depth: usize, columns: usize): void {
  for (let k: usize = 0; k < depth; k++, b += strideB) {
    let to = packed + k * 32,
      j: usize = 0;
    for (; j + 4 <= columns; j += 4, to += depth * 32) {
      v128.store(to, v128.load(b + j * 8));
      v128.store(to, v128.load(b + j * 8, 16), 16);
    }
    if (j == columns) continue;
    for (let q: usize = 0; q < 4; q++) store<f64>(to + q * 8, j + q < columns ? load<f64>(b + (j + q) * 8) : 0);
  }
}

/** Copies up to four rows of A so that each column's entries lie together. A missing row repeats the last one. */
function packRows(packed: usize, a: usize, strideA: usize, last: usize, depth: usize): void {
  const a1 = a + min<usize>(1, last) * strideA,
    a2 = a + min<usize>(2, last) * strideA,
    a3 = a + last * strideA;
  for (let k: usize = 0; k < depth * 8; k += 8, packed += 32) {
    v128.store(packed, v128.load64_lane(a1 + k, v128.load64_zero(a + k), 1));
    v128.store(packed, v128.load64_lane(a3 + k, v128.load64_zero(a2 + k), 1), 16);
  }
}

/** The 16 sums of four packed rows against one panel, written to `block`. */
function multiplyBlock(block: usize, rows: usize, panel: usize, depth: usize): void {
  let c0 = f64x2.splat(0),
    c1 = c0,
    c2 = c0,
    c3 = c0,
    c4 = c0,
    c5 = c0,
    c6 = c0,
    c7 = c0;
  for (const end = rows + depth * 32; rows < end; rows += 32, panel += 32) {
    const low = v128.load(panel),
      high = v128.load(panel, 16);
    let x = v128.load64_splat(rows);
    c0 = add(c0, mul(x, low));
    c1 = add(c1, mul(x, high));
    x = v128.load64_splat(rows, 8);
    c2 = add(c2, mul(x, low));
    c3 = add(c3, mul(x, high));
    x = v128.load64_splat(rows, 16);
    c4 = add(c4, mul(x, low));
    c5 = add(c5, mul(x, high));
    x = v128.load64_splat(rows, 24);
    c6 = add(c6, mul(x, low));
    c7 = add(c7, mul(x, high));
  }
  v128.store(block, c0);
  v128.store(block, c1, 16);
  v128.store(block, c2, 32);
  v128.store(block, c3, 48);
  v128.store(block, c4, 64);
  v128.store(block, c5, 80);
  v128.store(block, c6, 96);
  v128.store(block, c7, 112);
}

/** Strides are in bytes. `scratch` has room for 16 + DEPTH · (columns + 7) doubles. */
export function multiply(
  c: usize,
  strideC: usize,
  a: usize,
  strideA: usize,
  b: usize,
  strideB: usize,
  rows: usize,
  depth: usize,
  columns: usize,
  accumulate: bool,
  scratch: usize,
): void {
  const fourRows = scratch + 128,
    packed = fourRows + DEPTH * 32;
  for (let k: usize = 0; k < depth; k += DEPTH) {
    const slice = min(DEPTH, depth - k),
      keep = accumulate || k > 0;
    pack(packed, b + k * strideB, strideB, slice, columns);
    for (let i: usize = 0; i < rows; i += 4) {
      const last = min<usize>(3, rows - 1 - i);
      packRows(fourRows, a + i * strideA + k * 8, strideA, last, slice);
      for (let j: usize = 0; j < columns; j += 4) {
        multiplyBlock(scratch, fourRows, packed + j * slice * 8, slice);
        const bytes = min<usize>(4, columns - j) * 8;
        for (let r: usize = 0; r <= last; r++) {
          const to = c + (i + r) * strideC + j * 8,
            from = scratch + r * 32;
          if (bytes == 32 && keep) {
            v128.store(to, add(v128.load(to), v128.load(from)));
            v128.store(to, add(v128.load(to, 16), v128.load(from, 16)), 16);
            continue;
          }
          for (let q: usize = 0; q < bytes; q += 8) {
            store<f64>(to + q, load<f64>(from + q) + (keep ? load<f64>(to + q) : 0));
          }
        }
      }
    }
  }
}
