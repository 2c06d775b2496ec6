// Elimination on a small dense system. `denseSolve.ts` one level up defines the layout and holds the portable twin.
import { add, broadcast, mul, sub } from "./lanes";

/** Brings up the row with the largest entry in the column `at` bytes along, of those from `top` to `end`. */
function pivot(top: usize, end: usize, stride: usize, at: usize): void {
  let best = top,
    largest = abs(load<f64>(top + at));
  for (let row = top + stride; row < end; row += stride) {
    const candidate = abs(load<f64>(row + at));
    if (candidate > largest) {
      best = row;
      largest = candidate;
    }
  }
  if (best == top) return;
  for (let j = at & ~15; j < stride; j += 16) {
    const kept = v128.load(top + j);
    v128.store(top + j, v128.load(best + j));
    v128.store(best + j, kept);
  }
}

/** Two columns are eliminated at a time, which halves the passes over the rows below. */
export function solveDense(system: usize, n: usize, width: usize, x: usize): void {
  const stride = width * 8,
    end = system + n * stride,
    last = n * 8;
  for (let at: usize = 0, first = system; first + stride < end; at += 16, first += 2 * stride) {
    const second = first + stride;
    pivot(first, end, stride, at);
    const inverse = 1 / load<f64>(first + at),
      beside = load<f64>(first + at, 8);
    for (let row = second; row < end; row += stride) {
      const multiplier = load<f64>(row + at) * inverse;
      store<f64>(row + at, multiplier);
      store<f64>(row + at, load<f64>(row + at, 8) - multiplier * beside, 8);
    }
    pivot(second, end, stride, at + 8);
    const own = broadcast(second + at),
      next = f64x2.splat(1 / load<f64>(second + at, 8));
    for (let j = at + 16; j < stride; j += 16)
      v128.store(second + j, sub(v128.load(second + j), mul(own, v128.load(first + j))));
    let row = second + stride;
    for (; row + stride < end; row += 2 * stride) {
      const other = row + stride;
      const a = broadcast(row + at),
        b = mul(broadcast(row + at + 8), next),
        c = broadcast(other + at),
        d = mul(broadcast(other + at + 8), next);
      for (let j = at + 16; j < stride; j += 16) {
        const u = v128.load(first + j),
          v = v128.load(second + j);
        v128.store(row + j, sub(v128.load(row + j), add(mul(a, u), mul(b, v))));
        v128.store(other + j, sub(v128.load(other + j), add(mul(c, u), mul(d, v))));
      }
    }
    if (row == end) continue;
    const a = broadcast(row + at),
      b = mul(broadcast(row + at + 8), next);
    for (let j = at + 16; j < stride; j += 16)
      v128.store(row + j, sub(v128.load(row + j), add(mul(a, v128.load(first + j)), mul(b, v128.load(second + j)))));
  }
  for (let k = n; k-- > 0;) {
    const row = system + k * stride;
    let rest = load<f64>(row + last);
    // From the right, so that only the last product waits for the unknown before.
    for (let j = last - 8; j > k * 8; j -= 8) rest -= load<f64>(row + j) * load<f64>(x + j);
    store<f64>(x + k * 8, rest / load<f64>(row + k * 8));
  }
}
