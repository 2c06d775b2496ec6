// The mass matrix of bilinear elements. `spacetime/finiteElements/bilinearMass.ts` holds the portable twin.
import { add, mul } from "./lanes";

/**
 * out = a·out + b·r + c·x + d·(T ⊗ T)x on an n × n grid, with T = tridiag(1, 4, 1). `line` has room for n + 2
 * doubles, of which the first and the last are zero.
 */
export function massStep(out: usize, a: f64, r: usize, b: f64, x: usize, c: f64, d: f64, n: usize, line: usize): void {
  const bytes = n << 3,
    last = bytes - 8,
    four = f64x2.splat(4);
  const av = f64x2.splat(a),
    bv = f64x2.splat(b),
    cv = f64x2.splat(c),
    dv = f64x2.splat(d);
  for (let i: usize = 0; i < n; i++, out += bytes, r += bytes, x += bytes) {
    // A missing neighbour is replaced by the row itself, whose own weight drops to match.
    const before = i > 0 ? x - bytes : x,
      after = i + 1 < n ? x + bytes : x;
    const weight: f64 = 4 - <f64>(before == x) - <f64>(after == x),
      own = f64x2.splat(weight);
    if (n & 1)
      store<f64>(line + last, weight * load<f64>(x + last) + load<f64>(before + last) + load<f64>(after + last), 8);
    for (let j: usize = 0; j < last; j += 16) {
      v128.store(line + j, add(add(mul(own, v128.load(x + j)), v128.load(before + j)), v128.load(after + j)), 8);
    }
    for (let j: usize = 0; j < last; j += 16) {
      const sum = add(add(mul(four, v128.load(line + j, 8)), v128.load(line + j)), v128.load(line + j, 16));
      const rest = add(mul(av, v128.load(out + j)), mul(bv, v128.load(r + j)));
      v128.store(out + j, add(rest, add(mul(cv, v128.load(x + j)), mul(dv, sum))));
    }
    if (n & 1) {
      const sum = 4 * load<f64>(line + last, 8) + load<f64>(line + last);
      store<f64>(out + last, a * load<f64>(out + last) + b * load<f64>(r + last) + (c * load<f64>(x + last) + d * sum));
    }
  }
}
