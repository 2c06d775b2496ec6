// Copies between an array of shape [outer, length, inner] and a tile of lines along its middle axis.
import { LINES, ROW, add, broadcast, mul, word } from "./lanes";

/** Rows copied at a time when the lines are scattered, so that the tile rows stay in the first-level cache. */
const BLOCK = 32;

/**
 * Fills `offsets` with the byte offset of each line of the tile that starts at `first`. A short tile repeats its
 * last line. Returns whether the lines lie side by side.
 */
export function locateLines(offsets: usize, first: i32, count: i32, length: i32, inner: i32): bool {
  for (let lane = 0; lane < LINES; lane++) {
    const line = first + min(lane, count - 1);
    store<u32>(offsets + <usize>lane * 4, (<u32>(line / inner) * length * inner + (line % inner)) * 8);
  }
  return count == LINES && word(offsets, LINES - 1) - word(offsets, 0) == ROW - 8 && inner >= LINES;
}

/** tile[slots[k]] = weights[k] · source[k], k < length. Zero for `slots` or `weights` means none. */
export function gather(
  tile: usize,
  slots: usize,
  source: usize,
  offsets: usize,
  adjacent: bool,
  step: isize,
  length: i32,
  weights: usize,
): void {
  const one = f64x2.splat(1);
  if (adjacent) {
    let from = source + word(offsets, 0);
    for (let k = 0; k < length; k++, from += step) {
      const to = tile + (slots ? word(slots, k) : <usize>k * ROW);
      const weight = weights ? broadcast(weights + <usize>k * 8) : one;
      for (let lane: usize = 0; lane < ROW; lane += 32) {
        v128.store(to + lane, mul(weight, v128.load(from + lane)));
        v128.store(to + lane, mul(weight, v128.load(from + lane, 16)), 16);
      }
    }
    return;
  }
  for (let start = 0; start < length; start += BLOCK) {
    const end = min(start + BLOCK, length),
      base = source + start * step;
    for (let lane = 0; lane < LINES; lane += 4) {
      let a = base + word(offsets, lane),
        b = base + word(offsets, lane + 1);
      let c = base + word(offsets, lane + 2),
        d = base + word(offsets, lane + 3);
      for (let k = start; k < end; k++, a += step, b += step, c += step, d += step) {
        const to = tile + <usize>lane * 8 + (slots ? word(slots, k) : <usize>k * ROW);
        const weight = weights ? broadcast(weights + <usize>k * 8) : one;
        v128.store(to, mul(weight, v128.load64_lane(b, v128.load64_zero(a), 1)));
        v128.store(to, mul(weight, v128.load64_lane(d, v128.load64_zero(c), 1)), 16);
      }
    }
  }
}

/** target[k] = weights[k] · tile[k], or target[k] += … , for the first `count` lines. */
export function scatter(
  tile: usize,
  target: usize,
  offsets: usize,
  adjacent: bool,
  step: isize,
  length: i32,
  count: i32,
  weights: usize,
  accumulate: bool,
): void {
  const one = f64x2.splat(1);
  if (adjacent) {
    let to = target + word(offsets, 0);
    for (let k: usize = 0; k < <usize>length; k++, to += step, tile += ROW) {
      const weight = weights ? broadcast(weights + k * 8) : one;
      for (let lane: usize = 0; lane < ROW; lane += 32) {
        let low = mul(weight, v128.load(tile + lane)),
          high = mul(weight, v128.load(tile + lane, 16));
        if (accumulate) {
          low = add(low, v128.load(to + lane));
          high = add(high, v128.load(to + lane, 16));
        }
        v128.store(to + lane, low);
        v128.store(to + lane, high, 16);
      }
    }
    return;
  }
  for (let start = 0; start < length; start += BLOCK) {
    const end = min(start + BLOCK, length),
      base = target + start * step;
    for (let lane = 0; lane < count; lane += 2) {
      let a = base + word(offsets, lane),
        b = base + word(offsets, lane + 1);
      let from = tile + <usize>start * ROW + <usize>lane * 8;
      for (let k = start; k < end; k++, a += step, b += step, from += ROW) {
        let pair = v128.load(from);
        if (weights) pair = mul(pair, broadcast(weights + <usize>k * 8));
        if (accumulate) pair = add(pair, v128.load64_lane(b, v128.load64_zero(a), 1));
        // In a tile with an odd count both lanes have one address, and lane 0 must win.
        v128.store64_lane(b, pair, 1);
        v128.store64_lane(a, pair, 0);
      }
    }
  }
}
