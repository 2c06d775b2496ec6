// Nested dissection. George, SIAM J. Numer. Anal. 10 (1973).
import type { Front } from "../../numerics/sparse/lu/plan";
import type { Numbering } from "./assembly";

/** Fewer unknowns than this are not worth dividing. */
const SMALLEST_PART = 8;

/**
 * An order of elimination for a matrix that couples only unknowns of one element: halve the rectangle along a mesh
 * line, eliminate each half, and then the line. The factors of n unknowns have O(n log n) entries.
 * Elements run through the squares row by row, once or several times.
 */
export function dissect(
  { columns, rows }: { columns: number; rows: number },
  { local, count, unknowns }: Numbering,
): Front[] {
  // Along x and along y, the first and the last square that each unknown touches.
  const first = [columns, rows].map((end) => new Int32Array(count).fill(end));
  const last = [0, 1].map(() => new Int32Array(count));
  for (let p = 0; p < unknowns.length; p++) {
    const i = unknowns[p],
      square = Math.floor(p / local) % (columns * rows);
    for (let axis = 0; axis < 2 && i < count; axis++) {
      const at = axis ? Math.floor(square / columns) : square % columns;
      first[axis][i] = Math.min(first[axis][i], at);
      last[axis][i] = Math.max(last[axis][i], at);
    }
  }
  const fronts: Front[] = [];
  /** Returns how many subtrees it has added. */
  function divide(inside: number[], from: number[], to: number[]): number {
    const axis = to[0] - from[0] >= to[1] - from[1] ? 0 : 1;
    const cut = (from[axis] + to[axis]) >> 1;
    let [pivots, children] = [inside, 0];
    if (cut > from[axis] && inside.length > SMALLEST_PART) {
      const parts: number[][] = [[], [], []];
      for (const i of inside) parts[last[axis][i] < cut ? 0 : first[axis][i] >= cut ? 1 : 2].push(i);
      children = divide(parts[0], from, to.with(axis, cut)) + divide(parts[1], from.with(axis, cut), to);
      pivots = parts[2];
    }
    if (pivots.length === 0) return children;
    fronts.push({ pivots, children });
    return 1;
  }
  divide([...Array(count).keys()], [0, 0], [columns, rows]);
  return fronts;
}
