import { tabulate } from "../dense/vector";

/** At most `most` of the indices 0 … total − 1, evenly spread, with the first and the last among them. */
export function spreadIndices(total: number, most: number): Float64Array {
  const count = Math.min(total, most);
  return tabulate(count, (i) => Math.round((i * (total - 1)) / Math.max(1, count - 1)));
}
