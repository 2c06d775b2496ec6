// Vector work on n consecutive doubles. Outputs may be the same array as an input.
import { add, mul, sub, sumLanes } from "./lanes";

export function dot(x: usize, y: usize, n: usize): f64 {
  const bytes = n << 3;
  let s0 = f64x2.splat(0),
    s1 = s0,
    s2 = s0,
    s3 = s0;
  let i: usize = 0;
  for (; i + 64 <= bytes; i += 64) {
    s0 = add(s0, mul(v128.load(x + i), v128.load(y + i)));
    s1 = add(s1, mul(v128.load(x + i, 16), v128.load(y + i, 16)));
    s2 = add(s2, mul(v128.load(x + i, 32), v128.load(y + i, 32)));
    s3 = add(s3, mul(v128.load(x + i, 48), v128.load(y + i, 48)));
  }
  let sum = sumLanes(add(add(s0, s1), add(s2, s3)));
  for (; i < bytes; i += 8) sum += load<f64>(x + i) * load<f64>(y + i);
  return sum;
}

/** w −= a·x, then returns w·y: one step of modified Gram-Schmidt in one pass. */
export function subtractThenDot(w: usize, a: f64, x: usize, y: usize, n: usize): f64 {
  const bytes = n << 3,
    av = f64x2.splat(a);
  let s0 = f64x2.splat(0),
    s1 = s0;
  let i: usize = 0;
  for (; i + 32 <= bytes; i += 32) {
    const low = sub(v128.load(w + i), mul(av, v128.load(x + i)));
    const high = sub(v128.load(w + i, 16), mul(av, v128.load(x + i, 16)));
    v128.store(w + i, low);
    v128.store(w + i, high, 16);
    s0 = add(s0, mul(low, v128.load(y + i)));
    s1 = add(s1, mul(high, v128.load(y + i, 16)));
  }
  let sum = sumLanes(add(s0, s1));
  for (; i < bytes; i += 8) {
    const value = load<f64>(w + i) - a * load<f64>(x + i);
    store<f64>(w + i, value);
    sum += value * load<f64>(y + i);
  }
  return sum;
}

/** Returns the largest |u − a·x|, or NaN if any is, and stores the sum of their squares. */
export function measureGap(squares: usize, u: usize, a: f64, x: usize, n: usize): f64 {
  const bytes = n << 3,
    av = f64x2.splat(a);
  let most = f64x2.splat(0),
    sums = most;
  for (let i: usize = 0; i < bytes; i += 16) {
    const gap =
      i + 8 < bytes
        ? sub(v128.load(u + i), mul(av, v128.load(x + i)))
        : f64x2(load<f64>(u + i) - a * load<f64>(x + i), 0);
    most = f64x2.pmax(most, f64x2.abs(gap));
    sums = add(sums, mul(gap, gap));
  }
  const sum = sumLanes(sums);
  store<f64>(squares, sum);
  return isNaN(sum) ? sum : max(f64x2.extract_lane(most, 0), f64x2.extract_lane(most, 1));
}

/** out = a·x */
export function scale(out: usize, a: f64, x: usize, n: usize): void {
  const bytes = n << 3,
    av = f64x2.splat(a);
  let i: usize = 0;
  for (; i + 16 <= bytes; i += 16) v128.store(out + i, mul(av, v128.load(x + i)));
  if (i < bytes) store<f64>(out + i, a * load<f64>(x + i));
}

/** y += a·x */
export function addScaled(y: usize, a: f64, x: usize, n: usize): void {
  const bytes = n << 3,
    av = f64x2.splat(a);
  let i: usize = 0;
  for (; i + 32 <= bytes; i += 32) {
    v128.store(y + i, add(v128.load(y + i), mul(av, v128.load(x + i))));
    v128.store(y + i, add(v128.load(y + i, 16), mul(av, v128.load(x + i, 16))), 16);
  }
  for (; i < bytes; i += 8) store<f64>(y + i, load<f64>(y + i) + a * load<f64>(x + i));
}

/** out = a·x + b·y */
export function combine2(out: usize, a: f64, x: usize, b: f64, y: usize, n: usize): void {
  const bytes = n << 3,
    av = f64x2.splat(a),
    bv = f64x2.splat(b);
  let i: usize = 0;
  for (; i + 16 <= bytes; i += 16) v128.store(out + i, add(mul(av, v128.load(x + i)), mul(bv, v128.load(y + i))));
  if (i < bytes) store<f64>(out + i, a * load<f64>(x + i) + b * load<f64>(y + i));
}

/** out = a·x + b·y + c·z */
export function combine3(out: usize, a: f64, x: usize, b: f64, y: usize, c: f64, z: usize, n: usize): void {
  const bytes = n << 3,
    av = f64x2.splat(a),
    bv = f64x2.splat(b),
    cv = f64x2.splat(c);
  let i: usize = 0;
  for (; i + 16 <= bytes; i += 16) {
    const partial = add(mul(av, v128.load(x + i)), mul(bv, v128.load(y + i)));
    v128.store(out + i, add(partial, mul(cv, v128.load(z + i))));
  }
  if (i < bytes) store<f64>(out + i, a * load<f64>(x + i) + b * load<f64>(y + i) + c * load<f64>(z + i));
}

/**
 * out_p += d_p u_p − a_p u_(p−1) − a_(p+1) u_(p+1) − b_p u_(p−gap) − b_(p+gap) u_(p+gap): a symmetric matrix with
 * five diagonals. n is even, and u has `gap` readable entries on either side.
 */
export function addFiveDiagonals(out: usize, d: usize, a: usize, b: usize, u: usize, gap: usize, n: usize): void {
  const far = gap << 3;
  for (let i: usize = 0; i < n << 3; i += 16) {
    const p = u + i;
    const before = add(mul(v128.load(b + i), v128.load(p - far)), mul(v128.load(a + i), v128.load(p - 8)));
    const middle = sub(sub(mul(v128.load(d + i), v128.load(p)), before), mul(v128.load(a + i + 8), v128.load(p + 8)));
    v128.store(out + i, add(v128.load(out + i), sub(middle, mul(v128.load(b + i + far), v128.load(p + far)))));
  }
}

export function clear(pointer: usize, bytes: usize): void {
  memory.fill(pointer, 0, bytes);
}
