// Triangular solves for eight shifts at once. `numerics/eigen/resolvent.ts` defines the layout and holds the portable twin.
import { add, broadcast, loadIm, loadRe, mul, productIm, productRe, storeComplex, sub } from "./lanes";

/** x ← (sum at x)/(diagonal − shift), for two of the lanes. */
function divide(x: usize, re: v128, im: v128, diagonal: usize, shift: usize): void {
  storeQuotient(x, re, im, sub(broadcast(diagonal), loadRe(shift)), sub(broadcast(diagonal + 8), loadIm(shift)));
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

/** row −= Σ entry·x over the unknowns from `first` up to `end`, for real entries. Returns where those end. */
function subtractKnown(entry: usize, row: usize, first: usize, end: usize, step: i32): usize {
  let s0 = v128.load(row, 0);
  let s1 = v128.load(row, 16);
  let s2 = v128.load(row, 32);
  let s3 = v128.load(row, 48);
  let s4 = v128.load(row, 64);
  let s5 = v128.load(row, 80);
  let s6 = v128.load(row, 96);
  let s7 = v128.load(row, 112);
  for (let x = first; x != end; x += step, entry += 8) {
    const a = broadcast(entry);
    s0 = sub(s0, mul(a, v128.load(x, 0)));
    s1 = sub(s1, mul(a, v128.load(x, 16)));
    s2 = sub(s2, mul(a, v128.load(x, 32)));
    s3 = sub(s3, mul(a, v128.load(x, 48)));
    s4 = sub(s4, mul(a, v128.load(x, 64)));
    s5 = sub(s5, mul(a, v128.load(x, 80)));
    s6 = sub(s6, mul(a, v128.load(x, 96)));
    s7 = sub(s7, mul(a, v128.load(x, 112)));
  }
  v128.store(row, s0, 0);
  v128.store(row, s1, 16);
  v128.store(row, s2, 32);
  v128.store(row, s3, 48);
  v128.store(row, s4, 64);
  v128.store(row, s5, 80);
  v128.store(row, s6, 96);
  v128.store(row, s7, 112);
  return entry;
}

/** x ← (re + i·im)/(c + id) */
function storeQuotient(x: usize, re: v128, im: v128, c: v128, d: v128): void {
  const size = add(mul(c, c), mul(d, d)),
    minus = f64x2.neg(d);
  storeComplex(x, f64x2.div(productRe(re, im, c, minus), size), f64x2.div(productIm(re, im, c, minus), size));
}

/** The same for a real matrix with diagonal blocks of order 1 or 2, at half the work. */
export function solveShiftedBlocks(packed: usize, n: i32, first: usize, step: i32, shifts: usize): void {
  for (let entry = packed, row = first, end = first + n * step; row != end;) {
    const isPair = load<f64>(entry) == 2,
      next = row + step;
    entry = subtractKnown(entry + 8, row, first, row, step);
    if (isPair) entry = subtractKnown(entry, next, first, row, step);
    for (let lane: usize = 0; lane < 64; lane += 16) {
      const y = f64x2.neg(loadIm(shifts + lane)),
        a = sub(broadcast(entry), loadRe(shifts + lane)),
        fRe = loadRe(row + lane),
        fIm = loadIm(row + lane);
      if (!isPair) {
        storeQuotient(row + lane, fRe, fIm, a, y);
        continue;
      }
      // Cramer's rule for [a + iy, b; c, d + iy].
      const b = broadcast(entry + 8),
        c = broadcast(entry + 16),
        d = sub(broadcast(entry + 24), loadRe(shifts + lane)),
        gRe = loadRe(next + lane),
        gIm = loadIm(next + lane),
        re = sub(productRe(a, y, d, y), mul(b, c)),
        im = productIm(a, y, d, y);
      storeQuotient(
        row + lane,
        sub(productRe(fRe, fIm, d, y), mul(b, gRe)),
        sub(productIm(fRe, fIm, d, y), mul(b, gIm)),
        re,
        im,
      );
      storeQuotient(
        next + lane,
        sub(productRe(gRe, gIm, a, y), mul(c, fRe)),
        sub(productIm(gRe, gIm, a, y), mul(c, fIm)),
        re,
        im,
      );
    }
    entry += isPair ? 32 : 8;
    row = isPair ? next + step : next;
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
