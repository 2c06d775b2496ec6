// Convolutions in which each line has a kernel of its own. `transforms/types.ts` defines them.
import { LENGTH, SCRATCH, SLOTS, TILE_A, TILE_B, fft, padWithZeros } from "./fft";
import { IM, LINES, ROW, add, loadIm, loadRe, mul, productIm, productRe, storeComplex, sub, word } from "./lanes";
import { gather, locateLines, scatter } from "./tiles";

/** Leaves the FFT of some padded lines in the first tile. Returns whether they lie side by side. */
function transformPadded(plan: usize, source: usize, length: i32, inner: i32, first: i32, count: i32): bool {
  const tile = word(plan, TILE_A),
    offsets = word(plan, SCRATCH);
  const adjacent = locateLines(offsets, first, count, length, inner);
  gather(tile, word(plan, SLOTS), source, offsets, adjacent, <isize>inner * 8, length);
  padWithZeros(plan, tile, length);
  fft(plan, tile);
  return adjacent;
}

export function spectraOfLines(
  plan: usize,
  source: usize,
  spectra: usize,
  length: i32,
  inner: i32,
  from: i32,
  to: i32,
): void {
  const m = word(plan, LENGTH),
    tile = word(plan, TILE_A),
    bytes = (m / 2 + 1) * 16;
  const keep = f64x2.splat(0.5 / <f64>m),
    conjugate = mul(keep, f64x2(1, -1));
  for (let first = from; first < to; first += LINES) {
    const count = min(LINES, to - first);
    transformPadded(plan, source, length, inner, first, count);
    for (let j: usize = 0; j <= m / 2; j++) {
      let own = tile + j * ROW,
        mirror = tile + (j ? m - j : 0) * ROW,
        out = spectra + <usize>first * bytes + j * 16;
      for (let lane = 0; lane < min(count, LINES / 2); lane++, own += 8, mirror += 8, out += bytes) {
        const z = mul(keep, v128.load64_lane(own + IM, v128.load64_zero(own), 1));
        const w = mul(conjugate, v128.load64_lane(mirror + IM, v128.load64_zero(mirror), 1));
        v128.store(out, add(z, w));
        if (lane + LINES / 2 < count) v128.store(out + 8 * bytes, v128.shuffle<f64>(sub(z, w), sub(w, z), 1, 2));
      }
    }
  }
}

export function convolveEachLine(
  plan: usize,
  source: usize,
  target: usize,
  length: i32,
  inner: i32,
  from: i32,
  to: i32,
  spectra: usize,
  kernelOf: usize,
  transposed: bool,
): void {
  const m = <i32>word(plan, LENGTH),
    slots = word(plan, SLOTS),
    input = word(plan, TILE_A),
    output = word(plan, TILE_B);
  const starts = word(plan, SCRATCH) + ROW,
    half = f64x2.splat(0.5),
    signedHalf = f64x2.splat(transposed ? -0.5 : 0.5);
  for (let first = from; first < to; first += LINES) {
    const count = min(LINES, to - first);
    const adjacent = transformPadded(plan, source, length, inner, first, count);
    for (let lane = 0; lane < LINES; lane++) {
      const kernel = word(kernelOf, first + min(lane, count - 1));
      store<u32>(starts + <usize>lane * 4, <u32>(spectra + kernel * <usize>(m / 2 + 1) * 16));
    }
    for (let j = 0; j <= m >> 1; j++) {
      const opposite = j ? m - j : 0,
        at = <usize>j * 16;
      let own = input + <usize>j * ROW,
        mirror = input + <usize>opposite * ROW;
      // Entering frequency j as sample −j turns the next forward transform into the inverse.
      let ownOut = output + word(slots, opposite),
        mirrorOut = output + word(slots, j);
      for (let lane = 0; lane < LINES / 2; lane += 2, own += 16, mirror += 16, ownOut += 16, mirrorOut += 16) {
        let a = v128.load(word(starts, lane) + at),
          b = v128.load(word(starts, lane + 1) + at);
        let c = mul(half, v128.shuffle<f64>(a, b, 0, 2)),
          s = mul(signedHalf, v128.shuffle<f64>(a, b, 1, 3));
        let re = add(loadRe(own), loadRe(mirror)),
          im = sub(loadIm(own), loadIm(mirror));
        const xRe = productRe(re, im, c, s),
          xIm = productIm(re, im, c, s);
        a = v128.load(word(starts, lane + 8) + at);
        b = v128.load(word(starts, lane + 9) + at);
        c = mul(half, v128.shuffle<f64>(a, b, 0, 2));
        s = mul(signedHalf, v128.shuffle<f64>(a, b, 1, 3));
        re = add(loadIm(own), loadIm(mirror));
        im = sub(loadRe(mirror), loadRe(own));
        const yRe = productRe(re, im, c, s),
          yIm = productIm(re, im, c, s);
        storeComplex(ownOut, sub(xRe, yIm), add(xIm, yRe));
        storeComplex(mirrorOut, add(xRe, yIm), sub(yRe, xIm));
      }
    }
    fft(plan, output);
    scatter(output, target, word(plan, SCRATCH), adjacent, <isize>inner * 8, length, count, false);
  }
}
