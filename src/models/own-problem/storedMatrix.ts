// A user's matrix as a dataset: its values are the reals, and its row starts and then its columns the integers.
import { unpackDataset } from "../../formats/dataset";
import type { Matrix } from "../../formats/matrixMarket";
import { row } from "../../numerics/dense/vector";
import { planSparseLu } from "../../numerics/sparse/lu/plan";

export function unpackMatrix(value: string): Matrix {
  const { header, reals, integers } = unpackDataset(value, ({ header: { rows, isComplex }, reals, integers }) => {
    const height = isComplex ? 2 * rows : rows;
    if (integers.length !== height + 1 + reals.length || integers[0] !== 0 || integers[height] !== reals.length)
      return false;
    for (let i = 0; i < height; i++) if (integers[i] > integers[i + 1]) return false;
    for (let p = height + 1; p < integers.length; p++) if (integers[p] < 0 || integers[p] >= rows) return false;
    return true;
  });
  const { rows, isComplex } = header;
  const height = isComplex ? 2 * rows : rows;
  return {
    rows,
    width: rows,
    starts: integers.subarray(0, height + 1),
    columns: integers.subarray(height + 1),
    ...(isComplex && { isComplex }),
    values: reals,
  };
}

/** A vector, B or a signal, which are stored column after column. */
export function unpackColumns(value: string): { re: Float64Array; im?: Float64Array }[] {
  const { header, reals } = unpackDataset(
    value,
    ({ header, reals }) => reals.length === header.rows * header.columns * (header.isComplex ? 2 : 1),
  );
  const { rows, columns, isComplex } = header;
  return Array.from({ length: columns }, (_, k) => ({
    re: row(reals, k, rows),
    im: isComplex ? row(reals, columns + k, rows) : undefined,
  }));
}

/** Mirrored entries that differ by less than this share of their rows' largest are equal but for round-off. */
const ROUND_OFF = 1e-13;

/** Columns must ascend within each row. */
export function symmetryOf({ rows, starts, columns, values }: Matrix): string {
  const sizes = new Float64Array(rows);
  for (let i = 0; i < rows; i++)
    for (let p = starts[i]; p < starts[i + 1]; p++) sizes[i] = Math.max(sizes[i], Math.abs(values[p]));
  const next = starts.slice();
  let isMirrored = true;
  let [ofDifference, ofSum] = [0, 0];
  for (let i = 0; i < rows; i++) {
    for (let p = starts[i]; p < starts[i + 1]; p++) {
      // Rows are visited in order, so the search for the mirror image goes on from where it last stopped.
      const j = columns[p];
      while (next[j] < starts[j + 1] && columns[next[j]] < i) next[j]++;
      const mirror = next[j] < starts[j + 1] && columns[next[j]] === i ? values[next[j]] : 0;
      const size = Math.min(sizes[i], sizes[j]) || sizes[i];
      isMirrored &&= mirror !== 0;
      ofDifference = Math.max(ofDifference, Math.abs(values[p] - mirror) / size);
      ofSum = Math.max(ofSum, Math.abs(values[p] + mirror) / size);
    }
  }
  if (ofDifference <= ROUND_OFF) return `symmetric${ofDifference ? " up to round-off" : ""}`;
  if (ofSum <= ROUND_OFF) return `skew-symmetric${ofSum ? " up to round-off" : ""}`;
  return isMirrored ? "nonsymmetric, with a symmetric pattern" : "nonsymmetric";
}

/** The most steps from the first unknown to any that it reaches, and how many those are. */
function reachOf({ rows, starts, columns }: Matrix) {
  const depths = new Int32Array(rows).fill(-1);
  const queue = new Int32Array(rows);
  let count = 0;
  // A row of a boundary condition may lead nowhere, so the search starts from a row of at least average length.
  queue[count++] = starts.findIndex((start, i) => (starts[i + 1] - start) * rows >= columns.length);
  depths[queue[0]] = 0;
  for (let k = 0; k < count; k++) {
    for (let p = starts[queue[k]]; p < starts[queue[k] + 1]; p++) {
      if (depths[columns[p]] >= 0) continue;
      depths[columns[p]] = depths[queue[k]] + 1;
      queue[count++] = columns[p];
    }
  }
  return { depth: depths[queue[count - 1]], count };
}

/** Ordering a larger matrix would hold up its reading. */
const LARGEST_ORDERED = 60_000;

/**
 * The entries of L and U, for a matrix whose graph is too compact to be that of a mesh in the plane. The cost of any
 * other follows from its size.
 */
export function unusualFill(matrix: Matrix): number | undefined {
  const { depth, count } = reachOf(matrix);
  if (depth ** 2 >= 0.9 * count) return undefined;
  const { rows: order, starts, columns } = matrix;
  if (order <= LARGEST_ORDERED)
    return planSparseLu({ order, starts, columns, lower: order - 1, upper: order - 1 }).fill;
  return depth ** 3 > count / 4 ? Math.round(12 * order ** (4 / 3)) : undefined;
}
