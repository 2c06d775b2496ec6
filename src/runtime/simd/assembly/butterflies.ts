// Decimation-in-time butterflies on tile rows. Each combines `radix` transforms of length m, which lie one
// after another from `rows`, in place. `twiddles` holds exp(−2πi rk / (radix·m)), r = 1 … radix − 1, for each k.
import { IM, ROW, add, broadcast, loadIm, loadRe, mul, productIm, productRe, storeComplex, sub } from "./lanes";

export function radix2(rows: usize, m: usize, twiddles: usize): void {
  const gap = m * ROW;
  for (let row = rows; row < rows + gap; row += ROW, twiddles += 16) {
    const c = broadcast(twiddles),
      s = broadcast(twiddles + 8);
    for (let p = row; p < row + IM; p += 16) {
      const ar = loadRe(p),
        ai = loadIm(p);
      const xr = loadRe(p + gap),
        xi = loadIm(p + gap);
      const br = productRe(xr, xi, c, s),
        bi = productIm(xr, xi, c, s);
      storeComplex(p, add(ar, br), add(ai, bi));
      storeComplex(p + gap, sub(ar, br), sub(ai, bi));
    }
  }
}

export function radix3(rows: usize, m: usize, twiddles: usize): void {
  const gap = m * ROW;
  const half = f64x2.splat(0.5),
    sine = f64x2.splat(0.8660254037844386);
  for (let row = rows; row < rows + gap; row += ROW, twiddles += 32) {
    const c1 = broadcast(twiddles),
      s1 = broadcast(twiddles + 8);
    const c2 = broadcast(twiddles + 16),
      s2 = broadcast(twiddles + 24);
    for (let p = row; p < row + IM; p += 16) {
      const p1 = p + gap,
        p2 = p1 + gap;
      const xr = loadRe(p1),
        xi = loadIm(p1),
        yr = loadRe(p2),
        yi = loadIm(p2);
      const br = productRe(xr, xi, c1, s1),
        bi = productIm(xr, xi, c1, s1);
      const cr = productRe(yr, yi, c2, s2),
        ci = productIm(yr, yi, c2, s2);
      const sr = add(br, cr),
        si = add(bi, ci);
      const dr = mul(sub(br, cr), sine),
        di = mul(sub(bi, ci), sine);
      const ar = loadRe(p),
        ai = loadIm(p);
      const mr = sub(ar, mul(sr, half)),
        mi = sub(ai, mul(si, half));
      storeComplex(p, add(ar, sr), add(ai, si));
      storeComplex(p1, add(mr, di), sub(mi, dr));
      storeComplex(p2, sub(mr, di), add(mi, dr));
    }
  }
}

/** `count` transforms of length 4, which need no twiddles. */
export function radix4Leaves(rows: usize, count: usize): void {
  for (let row = rows; row < rows + count * 4 * ROW; row += 4 * ROW) {
    for (let p = row; p < row + IM; p += 16) {
      const ar = loadRe(p),
        ai = loadIm(p),
        cr = loadRe(p + 2 * ROW),
        ci = loadIm(p + 2 * ROW);
      const br = loadRe(p + ROW),
        bi = loadIm(p + ROW),
        dr = loadRe(p + 3 * ROW),
        di = loadIm(p + 3 * ROW);
      const er = add(ar, cr),
        ei = add(ai, ci),
        fr = sub(ar, cr),
        fi = sub(ai, ci);
      const gr = add(br, dr),
        gi = add(bi, di),
        hr = sub(br, dr),
        hi = sub(bi, di);
      storeComplex(p, add(er, gr), add(ei, gi));
      storeComplex(p + ROW, add(fr, hi), sub(fi, hr));
      storeComplex(p + 2 * ROW, sub(er, gr), sub(ei, gi));
      storeComplex(p + 3 * ROW, sub(fr, hi), add(fi, hr));
    }
  }
}

/** `count` transforms of length 8, whose only twiddles are powers of (1 − i)/√2. */
export function radix8Leaves(rows: usize, count: usize): void {
  const root = f64x2.splat(Math.SQRT1_2);
  for (let row = rows; row < rows + count * 8 * ROW; row += 8 * ROW) {
    for (let p = row; p < row + IM; p += 16) {
      // The odd samples' transform of length 4, twiddled.
      const ar = loadRe(p + ROW),
        ai = loadIm(p + ROW),
        cr = loadRe(p + 5 * ROW),
        ci = loadIm(p + 5 * ROW);
      const er = add(ar, cr),
        ei = add(ai, ci),
        fr = sub(ar, cr),
        fi = sub(ai, ci);
      const br = loadRe(p + 3 * ROW),
        bi = loadIm(p + 3 * ROW),
        dr = loadRe(p + 7 * ROW),
        di = loadIm(p + 7 * ROW);
      const gr = add(br, dr),
        gi = add(bi, di),
        hr = sub(br, dr),
        hi = sub(bi, di);
      const o0r = add(er, gr),
        o0i = add(ei, gi),
        o2r = sub(ei, gi),
        o2i = sub(gr, er);
      const ur = add(fr, hi),
        ui = sub(fi, hr),
        vr = sub(fr, hi),
        vi = add(fi, hr);
      const o1r = mul(root, add(ur, ui)),
        o1i = mul(root, sub(ui, ur));
      const o3r = mul(root, sub(vi, vr)),
        o3n = mul(root, add(vr, vi));
      // The even samples' transform, combined with it.
      const jr = loadRe(p),
        ji = loadIm(p),
        lr = loadRe(p + 4 * ROW),
        li = loadIm(p + 4 * ROW);
      const kr = loadRe(p + 2 * ROW),
        ki = loadIm(p + 2 * ROW),
        mr = loadRe(p + 6 * ROW),
        mi = loadIm(p + 6 * ROW);
      const sr = add(jr, lr),
        si = add(ji, li),
        tr = add(kr, mr),
        ti = add(ki, mi);
      const wr = sub(jr, lr),
        wi = sub(ji, li),
        xr = sub(kr, mr),
        xi = sub(ki, mi);
      const e0r = add(sr, tr),
        e0i = add(si, ti),
        e2r = sub(sr, tr),
        e2i = sub(si, ti);
      storeComplex(p, add(e0r, o0r), add(e0i, o0i));
      storeComplex(p + 4 * ROW, sub(e0r, o0r), sub(e0i, o0i));
      storeComplex(p + 2 * ROW, add(e2r, o2r), add(e2i, o2i));
      storeComplex(p + 6 * ROW, sub(e2r, o2r), sub(e2i, o2i));
      const e1r = add(wr, xi),
        e1i = sub(wi, xr),
        e3r = sub(wr, xi),
        e3i = add(wi, xr);
      storeComplex(p + ROW, add(e1r, o1r), add(e1i, o1i));
      storeComplex(p + 5 * ROW, sub(e1r, o1r), sub(e1i, o1i));
      storeComplex(p + 3 * ROW, add(e3r, o3r), sub(e3i, o3n));
      storeComplex(p + 7 * ROW, sub(e3r, o3r), add(e3i, o3n));
    }
  }
}

export function radix4(rows: usize, m: usize, twiddles: usize): void {
  const gap = m * ROW;
  for (let row = rows; row < rows + gap; row += ROW, twiddles += 48) {
    const c1 = broadcast(twiddles),
      s1 = broadcast(twiddles + 8);
    const c2 = broadcast(twiddles + 16),
      s2 = broadcast(twiddles + 24);
    const c3 = broadcast(twiddles + 32),
      s3 = broadcast(twiddles + 40);
    for (let p = row; p < row + IM; p += 16) {
      const p1 = p + gap,
        p2 = p1 + gap,
        p3 = p2 + gap;
      const xr = loadRe(p1),
        xi = loadIm(p1);
      const br = productRe(xr, xi, c1, s1),
        bi = productIm(xr, xi, c1, s1);
      const zr = loadRe(p3),
        zi = loadIm(p3);
      const dr = productRe(zr, zi, c3, s3),
        di = productIm(zr, zi, c3, s3);
      const gr = add(br, dr),
        gi = add(bi, di),
        hr = sub(br, dr),
        hi = sub(bi, di);
      const yr = loadRe(p2),
        yi = loadIm(p2);
      const cr = productRe(yr, yi, c2, s2),
        ci = productIm(yr, yi, c2, s2);
      const ar = loadRe(p),
        ai = loadIm(p);
      const er = add(ar, cr),
        fr = sub(ar, cr),
        ei = add(ai, ci),
        fi = sub(ai, ci);
      storeComplex(p, add(er, gr), add(ei, gi));
      storeComplex(p2, sub(er, gr), sub(ei, gi));
      storeComplex(p1, add(fr, hi), sub(fi, hr));
      storeComplex(p3, sub(fr, hi), add(fi, hr));
    }
  }
}

/**
 * Any odd radix, as a direct product that pairs r with radix − r. `roots` holds exp(−2πi r / radix) and
 * `scratch` has room for `radix` rows.
 */
export function radixOdd(rows: usize, m: usize, twiddles: usize, radix: usize, roots: usize, scratch: usize): void {
  const gap = m * ROW,
    pairs = radix >> 1;
  for (let row = rows; row < rows + gap; row += ROW, twiddles += (radix - 1) * 16) {
    for (let p = row; p < row + IM; p += 16) {
      const firstRe = loadRe(p),
        firstIm = loadIm(p);
      let totalRe = firstRe,
        totalIm = firstIm;
      for (let r: usize = 1; r <= pairs; r++) {
        const u = twiddles + (r - 1) * 16,
          v = twiddles + (radix - r - 1) * 16;
        const xr = loadRe(p + r * gap),
          xi = loadIm(p + r * gap);
        const yr = loadRe(p + (radix - r) * gap),
          yi = loadIm(p + (radix - r) * gap);
        const uc = broadcast(u),
          us = broadcast(u + 8),
          vc = broadcast(v),
          vs = broadcast(v + 8);
        const ar = productRe(xr, xi, uc, us),
          ai = productIm(xr, xi, uc, us);
        const br = productRe(yr, yi, vc, vs),
          bi = productIm(yr, yi, vc, vs);
        const sumRe = add(ar, br),
          sumIm = add(ai, bi);
        storeComplex(scratch + r * ROW, sumRe, sumIm);
        storeComplex(scratch + r * ROW + 16, sub(ar, br), sub(ai, bi));
        totalRe = add(totalRe, sumRe);
        totalIm = add(totalIm, sumIm);
      }
      storeComplex(p, totalRe, totalIm);
      for (let q: usize = 1; q <= pairs; q++) {
        let evenRe = firstRe,
          evenIm = firstIm,
          oddRe = f64x2.splat(0),
          oddIm = f64x2.splat(0);
        let power: usize = 0;
        for (let s = scratch + ROW; s <= scratch + pairs * ROW; s += ROW) {
          power += q;
          power = select<usize>(power - radix, power, power >= radix);
          const cosine = broadcast(roots + power * 16),
            sine = broadcast(roots + power * 16 + 8);
          evenRe = add(evenRe, mul(cosine, loadRe(s)));
          evenIm = add(evenIm, mul(cosine, loadIm(s)));
          oddRe = add(oddRe, mul(sine, loadRe(s + 16)));
          oddIm = add(oddIm, mul(sine, loadIm(s + 16)));
        }
        storeComplex(p + q * gap, sub(evenRe, oddIm), add(evenIm, oddRe));
        storeComplex(p + (radix - q) * gap, add(evenRe, oddIm), sub(evenIm, oddRe));
      }
    }
  }
}
