// A million marks make a file that nothing opens, and a picture that a few thousand of them make too.
import type { Figure, Marks } from "../scene/primitives";

/** One mark in each square of `cell` pixels. The four outermost always stay. */
function merged(marks: Marks, cell: number): Marks {
  const { x, y, source } = marks;
  const firsts = new Map<number, number>();
  const ends = [0, 0, 0, 0];
  for (let i = 0; i < x.length; i++) {
    const key = Math.round(x[i] / cell) * 2 ** 20 + Math.round(y[i] / cell);
    if (!firsts.has(key)) firsts.set(key, i);
    if (x[i] < x[ends[0]]) ends[0] = i;
    if (x[i] > x[ends[1]]) ends[1] = i;
    if (y[i] < y[ends[2]]) ends[2] = i;
    if (y[i] > y[ends[3]]) ends[3] = i;
  }
  const kept = [...new Set([...firsts.values(), ...ends])];
  const pick = (values: number[]) => kept.map((i) => values[i]);
  return {
    ...marks,
    x: pick(x),
    y: pick(y),
    source: source && { ...source, x: pick(source.x), y: pick(source.y), count: pick(source.count) },
  };
}

/** Clouds that are no larger than this are never thinned. */
const FEW = 8;

/** The items of several plots, with their clouds merged on the finest grid that leaves `most` marks in all. */
export function thinned(plots: Figure[][], most: number): Figure[][] {
  const isCloud = (item: Figure): item is Marks => item.kind === "marks" && item.x.length > FEW;
  const count = () => plots.flat().reduce((sum, item) => sum + (isCloud(item) ? item.x.length : 0), 0);
  for (let cell = 0.25; count() > most; cell *= 1.4)
    plots = plots.map((items) => items.map((item) => (isCloud(item) ? merged(item, cell) : item)));
  return plots;
}
