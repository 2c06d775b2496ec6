import { tabulate } from "../numerics/dense/vector";
import { sampleField, type Coordinate, type Field } from "./solution";

/** A field with more values than this is sampled down. */
const MOST_VALUES = 6e6;

/** How many points of each axis to keep: the longest axes give way first. */
function keptCounts(lengths: number[]): number[] {
  for (let cap = Math.max(...lengths); ; cap = Math.ceil(cap / 2)) {
    const counts = lengths.map((length) => Math.min(length, cap));
    if (counts.reduce((product, count) => product * count) <= MOST_VALUES) return counts;
  }
}

/**
 * A field that is zero on the boundary of a box, and `interior(k, p)` at time k and interior point p, counted with
 * the last axis fastest. The space axes include the boundary.
 */
export function gridField(layout: Omit<Field, "values">, interior: (k: number, p: number) => number): Field {
  const axes = [layout.time, ...layout.space];
  const lengths = axes.map((axis) => axis.values.length);
  const kept = keptCounts(lengths).map((count, a) =>
    tabulate(count, (i) => Math.round((i * (lengths[a] - 1)) / (count - 1))),
  );
  const [time, ...space] = axes.map(({ label, values }, a): Coordinate => ({
    label,
    values: kept[a].map((index) => values[index]),
  }));
  // What each kept point of an axis adds to p. On the boundary it is NaN.
  const [first, second = [0], third = [0]] = kept.slice(1).map((indices, a) => {
    const stride = lengths.slice(a + 2).reduce((product, length) => product * (length - 2), 1);
    return indices.map((index) => (index > 0 && index < lengths[a + 1] - 1 ? (index - 1) * stride : NaN));
  });
  return sampleField({ ...layout, time, space }, (k, i, j, l) => {
    const p = first[i] + second[j] + third[l];
    return p >= 0 ? interior(kept[0][k], p) : 0;
  });
}
