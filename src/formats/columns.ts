// A matrix by columns, which is how MATLAB files and Matrix Market arrays hold it.
import type { Columns } from "../numerics/sparse/columns";

export type { Columns };

export const columnOf = (values: Float64Array): Columns => ({ rows: values.length, width: 1, values });

/** Column j with its zeros. */
export function fullColumn({ rows, values, sparse }: Columns, j: number): Float64Array {
  if (!sparse) return values.subarray(j * rows, (j + 1) * rows);
  const column = new Float64Array(rows);
  for (let k = sparse.starts[j]; k < sparse.starts[j + 1]; k++) column[sparse.indices[k]] = values[k];
  return column;
}

/** In Matrix Market, with every digit, a column to a piece. */
export function* columnsText(matrix: Columns, comments: string[]): Generator<string> {
  const { rows, width, values, imaginary, sparse } = matrix;
  const entry = (k: number) => (imaginary ? `${values[k]} ${imaginary[k]}` : values[k]);
  yield `%%MatrixMarket matrix ${sparse ? "coordinate" : "array"} ${imaginary ? "complex" : "real"} general\n`;
  yield* comments.map((comment) => `% ${comment}\n`);
  yield `${rows} ${width}${sparse ? ` ${values.length}` : ""}\n`;
  for (let j = 0; j < width; j++) {
    if (!sparse) {
      yield `${Array.from({ length: rows }, (_, i) => entry(j * rows + i)).join("\n")}\n`;
      continue;
    }
    const lines = [];
    for (let k = sparse.starts[j]; k < sparse.starts[j + 1]; k++)
      lines.push(`${sparse.indices[k] + 1} ${j + 1} ${entry(k)}\n`);
    yield lines.join("");
  }
}

export const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);
