// Entrywise work on real and on interleaved complex vectors. `pointwise.ts` two levels up holds the portable twins.
import { add, mul } from "./lanes";

/** y += a ∘ x on n doubles. */
export function addProducts(y: usize, a: usize, x: usize, n: usize): void {
  const bytes = n << 3;
  let i: usize = 0;
  for (; i + 32 <= bytes; i += 32) {
    v128.store(y + i, add(v128.load(y + i), mul(v128.load(a + i), v128.load(x + i))));
    v128.store(y + i, add(v128.load(y + i, 16), mul(v128.load(a + i, 16), v128.load(x + i, 16))), 16);
  }
  for (; i < bytes; i += 8) store<f64>(y + i, load<f64>(y + i) + load<f64>(a + i) * load<f64>(x + i));
}

/** y += (re + i·im)·x on n complex numbers. */
export function addComplexMultiple(y: usize, re: f64, im: f64, x: usize, n: usize): void {
  const straight = f64x2.splat(re),
    crossed = f64x2(-im, im);
  for (let i: usize = 0; i < n << 4; i += 16) {
    const z = v128.load(x + i);
    v128.store(y + i, add(v128.load(y + i), add(mul(straight, z), mul(crossed, v128.shuffle<f64>(z, z, 1, 0)))));
  }
}

/** The four sums Re x·Re y, Im x·Im y, Re x·Im y and Im x·Re y over n complex numbers. */
export function crossSums(sums: usize, x: usize, y: usize, n: usize): void {
  const bytes = n << 4;
  let straight = f64x2.splat(0),
    crossed = straight,
    straight2 = straight,
    crossed2 = straight;
  let i: usize = 0;
  for (; i + 32 <= bytes; i += 32) {
    const a = v128.load(x + i),
      b = v128.load(y + i),
      c = v128.load(x + i, 16),
      d = v128.load(y + i, 16);
    straight = add(straight, mul(a, b));
    crossed = add(crossed, mul(a, v128.shuffle<f64>(b, b, 1, 0)));
    straight2 = add(straight2, mul(c, d));
    crossed2 = add(crossed2, mul(c, v128.shuffle<f64>(d, d, 1, 0)));
  }
  if (i < bytes) {
    const a = v128.load(x + i),
      b = v128.load(y + i);
    straight = add(straight, mul(a, b));
    crossed = add(crossed, mul(a, v128.shuffle<f64>(b, b, 1, 0)));
  }
  v128.store(sums, add(straight, straight2));
  v128.store(sums, add(crossed, crossed2), 16);
}
