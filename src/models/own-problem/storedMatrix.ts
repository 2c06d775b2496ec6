// A user's matrix as a dataset: its values are the reals, and its row starts and then its columns the integers.
import { unpackDataset } from "../core/data/dataset";
import type { Matrix } from "../core/data/matrixMarket";

export function unpackMatrix(value: string): Matrix {
  const { header, reals, integers } = unpackDataset(value, ({ header: { rows }, reals, integers }) => {
    if (integers.length !== rows + 1 + reals.length || integers[0] !== 0 || integers[rows] !== reals.length)
      return false;
    for (let i = 0; i < rows; i++) if (integers[i] > integers[i + 1]) return false;
    for (let p = rows + 1; p < integers.length; p++) if (integers[p] < 0 || integers[p] >= rows) return false;
    return true;
  });
  const { rows } = header;
  return {
    rows,
    width: rows,
    starts: integers.subarray(0, rows + 1),
    columns: integers.subarray(rows + 1),
    values: reals,
  };
}

export const unpackVector = (value: string): Float64Array =>
  unpackDataset(value, ({ header, reals }) => reals.length === header.rows).reals;

/** Columns must ascend within each row. */
export function symmetryOf({ rows, starts, columns, values }: Matrix): string {
  const next = starts.slice();
  let [symmetric, skew] = [true, values.length > 0];
  for (let i = 0; i < rows; i++) {
    for (let p = starts[i]; p < starts[i + 1]; p++) {
      // Rows are visited in order, so the mirror image is the next entry of its row that has not been met.
      const mirror = next[columns[p]]++;
      if (mirror >= starts[columns[p] + 1] || columns[mirror] !== i) return "nonsymmetric";
      symmetric &&= values[mirror] === values[p];
      skew &&= values[mirror] === -values[p];
    }
  }
  return symmetric ? "symmetric" : skew ? "skew-symmetric" : "nonsymmetric, with a symmetric pattern";
}
