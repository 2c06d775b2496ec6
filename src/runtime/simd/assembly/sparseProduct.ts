// out += factor·A·x for A in compressed rows. `sparse.ts` defines the layout and holds the portable twin.
import { add, mul, sumLanes } from "./lanes";

/** The two entries of x that two consecutive indices name. */
function gather(x: usize, indices: usize): v128 {
  const first = v128.load64_zero(x + ((<usize>load<u32>(indices)) << 3));
  return v128.load64_lane(x + ((<usize>load<u32>(indices, 4)) << 3), first, 1);
}

export function addRowsProduct(
  out: usize,
  factor: f64,
  starts: usize,
  columns: usize,
  values: usize,
  x: usize,
  rows: usize,
): void {
  let p = <usize>load<u32>(starts);
  for (let i: usize = 0; i < rows; i++) {
    const end = <usize>load<u32>(starts + i * 4, 4);
    let low = f64x2.splat(0),
      high = low;
    for (; p + 4 <= end; p += 4) {
      low = add(low, mul(v128.load(values + p * 8), gather(x, columns + p * 4)));
      high = add(high, mul(v128.load(values + p * 8, 16), gather(x, columns + p * 4 + 8)));
    }
    let sum = sumLanes(add(low, high));
    for (; p < end; p++) sum += load<f64>(values + p * 8) * load<f64>(x + ((<usize>load<u32>(columns + p * 4)) << 3));
    store<f64>(out + i * 8, load<f64>(out + i * 8) + factor * sum);
  }
}

/** values[places[p]] += terms[p] for each place that is not negative. `finiteElements/assembly.ts` holds the twin. */
export function addScattered(values: usize, places: usize, terms: usize, count: usize): void {
  for (const end = places + count * 4; places < end; places += 4, terms += 8) {
    const place = load<i32>(places);
    if (place < 0) continue;
    const entry = values + ((<usize>place) << 3);
    store<f64>(entry, load<f64>(entry) + load<f64>(terms));
  }
}
