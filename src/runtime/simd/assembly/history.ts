// Sums over earlier time levels. `spacetime/history.ts` defines them and holds the portable twins.
import { LINES, ROW, add, broadcast, mul } from "./lanes";
import { gather, locateLines, scatter } from "./tiles";

function addPair(out: usize, factor: v128, sum: v128): void {
  v128.store(out, add(v128.load(out), mul(factor, sum)));
}

/** out += factor Σ_k weights[k] rows[k] on sixteen columns, with rows `stride` bytes apart. */
function addSixteen(out: usize, factor: v128, weights: usize, rows: usize, stride: usize, count: usize): void {
  let s0 = f64x2.splat(0),
    s1 = s0,
    s2 = s0,
    s3 = s0,
    s4 = s0,
    s5 = s0,
    s6 = s0,
    s7 = s0;
  for (const end = weights + count * 8; weights < end; weights += 8, rows += stride) {
    const weight = broadcast(weights);
    s0 = add(s0, mul(weight, v128.load(rows)));
    s1 = add(s1, mul(weight, v128.load(rows, 16)));
    s2 = add(s2, mul(weight, v128.load(rows, 32)));
    s3 = add(s3, mul(weight, v128.load(rows, 48)));
    s4 = add(s4, mul(weight, v128.load(rows, 64)));
    s5 = add(s5, mul(weight, v128.load(rows, 80)));
    s6 = add(s6, mul(weight, v128.load(rows, 96)));
    s7 = add(s7, mul(weight, v128.load(rows, 112)));
  }
  addPair(out, factor, s0);
  addPair(out + 16, factor, s1);
  addPair(out + 32, factor, s2);
  addPair(out + 48, factor, s3);
  addPair(out + 64, factor, s4);
  addPair(out + 80, factor, s5);
  addPair(out + 96, factor, s6);
  addPair(out + 112, factor, s7);
}

/**
 * out += factor Σ_k weights[k] rows[k] for consecutive rows of `size` entries. The last few columns are summed
 * sixteen wide in `spare`, which reads up to fifteen doubles past the rows and drops what they give.
 */
export function addWeightedRows(
  out: usize,
  factor: f64,
  weights: usize,
  rows: usize,
  size: usize,
  count: usize,
  spare: usize,
): void {
  const stride = size * 8,
    factors = f64x2.splat(factor);
  let at: usize = 0;
  for (; at + ROW <= stride; at += ROW) addSixteen(out + at, factors, weights, rows + at, stride, count);
  if (at == stride) return;
  for (let lane: usize = 0; lane < ROW; lane += 16) v128.store(spare + lane, f64x2.splat(0));
  addSixteen(spare, factors, weights, rows + at, stride, count);
  for (; at < stride; at += 8, spare += 8) store<f64>(out + at, load<f64>(out + at) + load<f64>(spare));
}

function addTo(out: usize, sum: v128): void {
  v128.store(out, add(v128.load(out), sum));
}

/** Four tile rows += `count` columns of four matrix rows times as many tile rows, on four lanes. */
function addBlock(out: usize, weights: usize, stride: usize, rows: usize, count: usize): void {
  let c0 = f64x2.splat(0),
    c1 = c0,
    c2 = c0,
    c3 = c0,
    c4 = c0,
    c5 = c0,
    c6 = c0,
    c7 = c0;
  for (const end = weights + count * 8; weights < end; weights += 8, rows += ROW) {
    const low = v128.load(rows),
      high = v128.load(rows, 16);
    let x = broadcast(weights);
    c0 = add(c0, mul(x, low));
    c1 = add(c1, mul(x, high));
    x = broadcast(weights + stride);
    c2 = add(c2, mul(x, low));
    c3 = add(c3, mul(x, high));
    x = broadcast(weights + 2 * stride);
    c4 = add(c4, mul(x, low));
    c5 = add(c5, mul(x, high));
    x = broadcast(weights + 3 * stride);
    c6 = add(c6, mul(x, low));
    c7 = add(c7, mul(x, high));
  }
  addTo(out, c0);
  addTo(out + 16, c1);
  addTo(out + ROW, c2);
  addTo(out + ROW + 16, c3);
  addTo(out + 2 * ROW, c4);
  addTo(out + 2 * ROW + 16, c5);
  addTo(out + 3 * ROW, c6);
  addTo(out + 3 * ROW + 16, c7);
}

/** out += (T − B) solved. Sixteen lanes of one row at a time would need more registers than there are. */
function addFarPast(out: usize, matrix: usize, n: usize, bandwidth: usize, solved: usize): void {
  const stride = n * 8,
    one = f64x2.splat(1);
  let k = bandwidth;
  for (; k + 4 <= n; k += 4) {
    const common = k - bandwidth + 1;
    for (let lane: usize = 0; lane < ROW; lane += 32)
      addBlock(out + k * ROW + lane, matrix + k * stride, stride, solved + lane, common);
    for (let r: usize = 1; r < 4; r++)
      addSixteen(out + (k + r) * ROW, one, matrix + (k + r) * stride + common * 8, solved + common * ROW, ROW, r);
  }
  for (; k < n; k++) addSixteen(out + k * ROW, one, matrix + k * stride, solved, ROW, k - bandwidth + 1);
}

/**
 * With T = matrix + μ I for each line's own μ, and B its first `bandwidth` diagonals: target = B⁻¹ source, or with
 * `thenMultiply` T B⁻¹ source = source + (T − B) B⁻¹ source. `scratch` holds 2n + 2 tile rows.
 */
export function bandedTriangularLines(
  matrix: usize,
  n: i32,
  bandwidth: i32,
  modes: usize,
  source: usize,
  target: usize,
  inner: i32,
  from: i32,
  to: i32,
  thenMultiply: bool,
  scratch: usize,
): void {
  const shifts = scratch + ROW,
    given = shifts + ROW,
    solved = given + <usize>n * ROW,
    step = <isize>inner * 8;
  const minusOne = f64x2.splat(-1);
  for (let first = from; first < to; first += LINES) {
    const count = min(LINES, to - first),
      adjacent = locateLines(scratch, first, count, n, inner);
    gather(shifts, 0, modes, scratch, adjacent, step, 1);
    gather(given, 0, source, scratch, adjacent, step, n);
    for (let k = 0; k < n; k++) {
      const oldest = <usize>max(0, k - bandwidth + 1),
        row = matrix + <usize>k * n * 8;
      const x = given + <usize>k * ROW,
        y = solved + <usize>k * ROW,
        diagonal = broadcast(row + <usize>k * 8);
      for (let lane: usize = 0; lane < ROW; lane += 16) v128.store(y + lane, v128.load(x + lane));
      addSixteen(y, minusOne, row + oldest * 8, solved + oldest * ROW, ROW, k - oldest);
      for (let lane: usize = 0; lane < ROW; lane += 16) {
        v128.store(y + lane, f64x2.div(v128.load(y + lane), add(diagonal, v128.load(shifts + lane))));
      }
    }
    if (thenMultiply) addFarPast(given, matrix, n, bandwidth, solved);
    scatter(thenMultiply ? given : solved, target, scratch, adjacent, step, n, count, false);
  }
}
