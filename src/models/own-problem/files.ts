import { headerOf, packDataset } from "../../formats/dataset";
import { InputError } from "../../formats/errors";
import { decompressed } from "../../formats/gzip";
import { MOST_ROWS, isMatrixMarket, matrixMarketPieces, readMatrixMarket } from "../../formats/matrixMarket";
import { bytesText, formatCount, roundedText } from "../../formats/numberText";
import { lineError, readTable } from "../../formats/table";
import { decodeText } from "../../formats/text";
import type { FileCodec, Params } from "../../model/parameter";
import { extent, tabulate } from "../../numerics/dense/vector";
import { LARGEST_FILE } from "./limits";
import { symmetryOf, unpackMatrix, unpackVector, unusualFill } from "./storedMatrix";

const textOf = (bytes: Uint8Array) => decodeText(bytes, "windows-1252");

/** The samples match the stiffness matrix, where there is one. */
const sampleOrder = ({ stiffness }: Params) => headerOf(stiffness)?.rows ?? 40;

const matrixFile: FileCodec = {
  read(bytes, name) {
    const matrix = readMatrixMarket(textOf(decompressed(bytes, LARGEST_FILE)), "square");
    const { rows, starts, columns, values } = matrix;
    const integers = new Int32Array(starts.length + columns.length);
    integers.set(starts);
    integers.set(columns, starts.length);
    const summary = `${formatCount(rows)} × ${formatCount(rows)}, ${formatCount(values.length)} nonzeros, ${symmetryOf(matrix)}`;
    return packDataset(
      { kind: "matrix", name, summary, rows, columns: rows, fill: unusualFill(matrix) },
      values,
      integers,
    );
  },

  write: (value) => matrixMarketPieces(unpackMatrix(value), "As it was read by PinT Lab"),

  sample(params) {
    const n = sampleOrder(params);
    const below = Array.from({ length: n - 1 }, (_, i) => `${i + 2} ${i + 1} -100`);
    const diagonal = Array.from({ length: n }, (_, i) => `${i + 1} ${i + 1} 200`);
    const header = ["%%MatrixMarket matrix coordinate real symmetric", "% A second difference: row, column, value"];
    return [...header, `${n} ${n} ${2 * n - 1}`, ...diagonal, ...below, ""].join("\n");
  },
};

/** Room for the most rows at full precision. */
const LARGEST_TABLE = 60e6;

function vectorOf(bytes: Uint8Array): { values: Float64Array; caution?: string } {
  const text = textOf(bytes);
  if (isMatrixMarket(text)) {
    const { rows, width, starts, columns, values } = readMatrixMarket(text, "vector");
    const vector = new Float64Array(rows * width);
    for (let i = 0; i < rows; i++) for (let p = starts[i]; p < starts[i + 1]; p++) vector[i + columns[p]] = values[p];
    return { values: vector };
  }
  if (bytes.length > LARGEST_TABLE)
    throw new InputError(`It is larger than the limit of ${bytesText(LARGEST_TABLE)} for a table.`);
  const { rows, columns, values, lines, caution } = readTable(bytes);
  if (rows > 1 && columns > 1)
    throw lineError(lines[0], `the table has ${rows} rows of ${columns}, but it must be one column or row`);
  if (values.length > MOST_ROWS)
    throw new InputError(`It has more than the limit of ${formatCount(MOST_ROWS)} values.`);
  return { values, caution };
}

const vectorFile: FileCodec = {
  read(bytes, name) {
    const { values, caution } = vectorOf(decompressed(bytes, LARGEST_FILE));
    const summary = `${formatCount(values.length)} values from ${extent(values)
      .map((end) => roundedText(end))
      .join(" to ")}`;
    return packDataset({ kind: "vector", name, summary, rows: values.length, columns: 1, caution }, values);
  },

  write: (value) => [arrayText(unpackVector(value))],

  sample(params) {
    const n = sampleOrder(params);
    return arrayText(tabulate(n, (i) => Math.sin((Math.PI * (i + 1)) / (n + 1))));
  },
};

const arrayText = (values: Float64Array) =>
  `%%MatrixMarket matrix array real general\n${values.length} 1\n${values.join("\n")}\n`;

export const CODECS = { matrix: matrixFile, vector: vectorFile };
