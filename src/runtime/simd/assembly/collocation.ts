// `spacetime/chebyshevDiffusion.ts` derives the formulas, defines the layout and holds the portable twin.
import { add, broadcast, mul, sub, sumLanes } from "./lanes";

/** The first n columns of `system` become shift·I − A. `vectors` is w, then room for three more rows. */
export function collocateDiffusion(
  system: usize,
  first: usize,
  second: usize,
  cauchy: usize,
  vectors: usize,
  n: usize,
  width: usize,
  shift: f64,
): void {
  const stride = width * 8,
    byRow = vectors + stride,
    byColumn = byRow + stride,
    diagonal = byColumn + stride;
  for (let i: usize = 0, row: usize = 0; i < n * 8; i += 8, row += stride) {
    let sum = f64x2.splat(0),
      squares = sum;
    for (let j: usize = 0; j < stride; j += 16) {
      const entry = v128.load(cauchy + row + j),
        term = mul(entry, v128.load(vectors + j));
      sum = add(sum, term);
      squares = add(squares, mul(term, entry));
    }
    const own = load<f64>(first + row + i),
      scaled = own * load<f64>(vectors + i);
    store<f64>(byRow + i, sumLanes(sum) + scaled);
    store<f64>(byColumn + i, sumLanes(sum) - scaled);
    store<f64>(diagonal + i, own * scaled - sumLanes(squares));
  }
  for (let i: usize = 0, row: usize = 0; i < n * 8; i += 8, row += stride) {
    const left = broadcast(byRow + i),
      own = broadcast(vectors + i);
    for (let j: usize = 0; j < stride; j += 16) {
      const at = row + j,
        pair = mul(add(own, v128.load(vectors + j)), v128.load(cauchy + at));
      const bracket = add(sub(v128.load(byColumn + j), left), pair);
      v128.store(system + at, sub(mul(v128.load(first + at), bracket), v128.load(second + at)));
    }
    store<f64>(system + row + i, shift - load<f64>(second + row + i) - load<f64>(diagonal + i));
  }
}
