// Triangular solves for eight shifts at once. `numerics/eigen/resolvent.ts` defines the layout and holds the portable twin.
import { add, broadcast, loadIm, loadRe, mul, productIm, productRe, storeComplex, sub } from "./lanes";

/** x ← (sum at x)/(diagonal − shift), for two of the lanes. */
function divide(x: usize, re: v128, im: v128, diagonal: usize, shift: usize): void {
  const c = sub(broadcast(diagonal), loadRe(shift)),
    d = sub(loadIm(shift), broadcast(diagonal + 8));
  const size = add(mul(c, c), mul(d, d));
  storeComplex(x, f64x2.div(productRe(re, im, c, d), size), f64x2.div(productIm(re, im, c, d), size));
}

/** Forward substitution with packed rows. Unknown i is the tile row at `first + i·step`, and `step` may be negative. */
export function solveShiftedTriangle(packed: usize, n: i32, first: usize, step: i32, shifts: usize): void {
  for (let i = 0, entry = packed, row = first; i < n; i++, row += step, entry += 16) {
    let re0 = loadRe(row),
      re1 = loadRe(row + 16),
      re2 = loadRe(row + 32),
      re3 = loadRe(row + 48),
      im0 = loadIm(row),
      im1 = loadIm(row + 16),
      im2 = loadIm(row + 32),
      im3 = loadIm(row + 48);
    for (let x = first; x != row; x += step, entry += 16) {
      const a = broadcast(entry),
        b = v128.load64_splat(entry, 8);
      let u = v128.load(x),
        v = v128.load(x, 64);
      re0 = sub(re0, productRe(a, b, u, v));
      im0 = sub(im0, productIm(a, b, u, v));
      u = v128.load(x, 16);
      v = v128.load(x, 80);
      re1 = sub(re1, productRe(a, b, u, v));
      im1 = sub(im1, productIm(a, b, u, v));
      u = v128.load(x, 32);
      v = v128.load(x, 96);
      re2 = sub(re2, productRe(a, b, u, v));
      im2 = sub(im2, productIm(a, b, u, v));
      u = v128.load(x, 48);
      v = v128.load(x, 112);
      re3 = sub(re3, productRe(a, b, u, v));
      im3 = sub(im3, productIm(a, b, u, v));
    }
    divide(row, re0, im0, entry, shifts);
    divide(row + 16, re1, im1, entry, shifts + 16);
    divide(row + 32, re2, im2, entry, shifts + 32);
    divide(row + 48, re3, im3, entry, shifts + 48);
  }
}

/**
 * One Lanczos step in each lane: w −= β·previous, α = Re⟨q, w⟩, w −= αq, β = ‖w‖, and then previous = q and
 * q = w = w/β. `scalars` holds the eight α and then the eight β.
 */
export function lanczosLanes(w: usize, q: usize, previous: usize, n: usize, scalars: usize): void {
  for (let lane: usize = 0; lane < 64; lane += 16) {
    const beta = loadIm(scalars + lane),
      end = n * 128;
    let alpha = f64x2.splat(0),
      squares = f64x2.splat(0);
    for (let k = lane; k < end; k += 64) {
      const value = sub(v128.load(w + k), mul(beta, v128.load(previous + k)));
      v128.store(w + k, value);
      alpha = add(alpha, mul(value, v128.load(q + k)));
    }
    for (let k = lane; k < end; k += 64) {
      const value = sub(v128.load(w + k), mul(alpha, v128.load(q + k)));
      v128.store(w + k, value);
      squares = add(squares, mul(value, value));
    }
    const length = f64x2.sqrt(squares),
      scale = f64x2.div(f64x2.splat(1), length);
    for (let k = lane; k < end; k += 64) {
      const value = mul(scale, v128.load(w + k));
      v128.store(previous + k, v128.load(q + k));
      v128.store(q + k, value);
      v128.store(w + k, value);
    }
    storeComplex(scalars + lane, alpha, length);
  }
}
