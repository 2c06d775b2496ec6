// The entries of an operator, column by column.
import type { Columns } from "../formats/columns";
import type { Operator } from "../numerics/dense/matrix";
import { extent, tabulate } from "../numerics/dense/vector";
import { allocate, checkpoint } from "../runtime/workspace";

/** Below this share of its column's largest, an entry may be a fast transform's round-off in place of a zero. */
const SUSPECT = 1e-13;
/** Not a power of two, so that the round-off comes out differently. */
const PROBE = 1.2345678901;

/** Calls `take` with each column. Round-off is told from small entries by its not scaling with the input. */
function eachColumn(
  operator: Operator,
  order: number,
  isClean: boolean,
  take: (column: Float64Array, j: number) => void,
) {
  const [unit, column, again] = [0, 1, 2].map(() => allocate(order));
  for (let j = 0; j < order; j++) {
    checkpoint({ fraction: j / order });
    unit.fill(0)[j] = 1;
    operator(unit, column);
    const small = SUSPECT * Math.max(...extent(column).map(Math.abs));
    const isSuspect = (value: number) => value !== 0 && Math.abs(value) < small;
    if (isClean && column.some(isSuspect)) {
      unit.fill(0)[j] = PROBE;
      operator(unit, again);
      for (let i = 0; i < order; i++)
        if (isSuspect(column[i]) && Math.abs(again[i] / (PROBE * column[i]) - 1) > 1e-6) column[i] = 0;
    }
    take(column, j);
  }
}

/** Every entry, in an ordinary array. With `isClean`, what should be zero is. */
export function denseColumns(operator: Operator, order: number, isClean = false): Columns {
  const values = new Float64Array(order * order);
  eachColumn(operator, order, isClean, (column, j) => values.set(column, j * order));
  return { rows: order, width: order, values };
}

/** The nonzero entries. */
export function sparseColumns(operator: Operator, order: number): Columns {
  const starts = new Int32Array(order + 1);
  const pieces: [rows: Int32Array, entries: Float64Array][] = [];
  const everyRow = Int32Array.from({ length: order }, (_, i) => i);
  eachColumn(operator, order, true, (column, j) => {
    const rows = everyRow.filter((i) => column[i] !== 0);
    pieces.push([rows, tabulate(rows.length, (k) => column[rows[k]])]);
    starts[j + 1] = starts[j] + rows.length;
  });
  const indices = new Int32Array(starts[order]);
  const values = new Float64Array(starts[order]);
  pieces.forEach(([rows, entries], j) => {
    indices.set(rows, starts[j]);
    values.set(entries, starts[j]);
  });
  return { rows: order, width: order, values, sparse: { starts, indices } };
}
