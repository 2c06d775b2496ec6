// Matrix entries of either kind: T is f64 for a real one, and v128 for a complex one. Both travel as a v128.
import { add, broadcast, mul, sub, sumLanes } from "./lanes";

export function loadEntry<T>(pointer: usize): v128 {
  return sizeof<T>() == 16 ? v128.load(pointer) : v128.load64_zero(pointer);
}

export function storeEntry<T>(pointer: usize, z: v128): void {
  if (sizeof<T>() == 16) v128.store(pointer, z);
  else v128.store64_lane(pointer, z, 0);
}

/** i·z */
export function turned(z: v128): v128 {
  return mul(v128.shuffle<f64>(z, z, 1, 0), f64x2(-1, 1));
}

/** The entry at `pointer`, times z. */
export function timesEntry<T>(pointer: usize, z: v128): v128 {
  const byRe = mul(broadcast(pointer), z);
  return sizeof<T>() == 16 ? add(byRe, mul(broadcast(pointer + 8), turned(z))) : byRe;
}

export function magnitudeOf(z: v128): f64 {
  return sumLanes(f64x2.abs(z));
}

/** Σ x·y over this many bytes of each. */
export function dotEntries<T>(x: usize, y: usize, bytes: usize): v128 {
  let first = f64x2.splat(0),
    second = first,
    i: usize = 0;
  if (sizeof<T>() == 16) {
    for (; i < bytes; i += 16) {
      const z = v128.load(y + i);
      first = add(first, mul(broadcast(x + i), z));
      second = add(second, mul(broadcast(x + i + 8), z));
    }
    return add(first, turned(second));
  }
  for (; i + 32 <= bytes; i += 32) {
    first = add(first, mul(v128.load(x + i), v128.load(y + i)));
    second = add(second, mul(v128.load(x + i, 16), v128.load(y + i, 16)));
  }
  let sum = sumLanes(add(first, second));
  for (; i < bytes; i += 8) sum += load<f64>(x + i) * load<f64>(y + i);
  return f64x2(sum, 0);
}

/** y −= a·x over this many bytes of each, with a at `pointer`. */
export function subtractMultiple<T>(y: usize, pointer: usize, x: usize, bytes: usize): void {
  const re = broadcast(pointer);
  let i: usize = 0;
  if (sizeof<T>() == 16) {
    const im = mul(broadcast(pointer + 8), f64x2(-1, 1));
    for (; i < bytes; i += 16) {
      const z = v128.load(x + i);
      v128.store(y + i, sub(v128.load(y + i), add(mul(re, z), mul(im, v128.shuffle<f64>(z, z, 1, 0)))));
    }
    return;
  }
  for (; i + 16 <= bytes; i += 16) v128.store(y + i, sub(v128.load(y + i), mul(re, v128.load(x + i))));
  if (i < bytes) store<f64>(y + i, load<f64>(y + i) - load<f64>(pointer) * load<f64>(x + i));
}

/** `memory.copy` goes byte by byte in a shared memory. */
export function copyBytes(to: usize, from: usize, bytes: usize): void {
  let i: usize = 0;
  for (; i + 16 <= bytes; i += 16) v128.store(to + i, v128.load(from + i));
  if (i < bytes) store<f64>(to + i, load<f64>(from + i));
}

export function swapAt<T>(first: usize, second: usize): void {
  const kept = load<T>(first);
  store<T>(first, load<T>(second));
  store<T>(second, kept);
}
