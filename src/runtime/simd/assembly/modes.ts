import { mul } from "./lanes";

/** out = factors ∘ x on n doubles. `out` may be `x`. */
export function multiplyEntries(out: usize, factors: usize, x: usize, n: usize): void {
  for (; n >= 2; n -= 2, out += 16, factors += 16, x += 16) v128.store(out, mul(v128.load(factors), v128.load(x)));
  if (n) store<f64>(out, load<f64>(factors) * load<f64>(x));
}
