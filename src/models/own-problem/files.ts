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
import { symmetryOf, unpackColumns, unpackMatrix, unusualFill } from "./storedMatrix";

const textOf = (bytes: Uint8Array) => decodeText(bytes, "windows-1252");

/** The samples match the stiffness matrix, where there is one. */
const sampleOrder = ({ stiffness }: Params) => headerOf(stiffness)?.rows ?? 40;

const matrixFile: FileCodec = {
  read(bytes, name) {
    const matrix = readMatrixMarket(textOf(decompressed(bytes, LARGEST_FILE)), "square");
    const { rows, starts, columns, values, isComplex } = matrix;
    const integers = new Int32Array(starts.length + columns.length);
    integers.set(starts);
    integers.set(columns, starts.length);
    const summary = `${formatCount(rows)} × ${formatCount(rows)}, ${formatCount(values.length)} nonzeros, ${isComplex ? "complex" : symmetryOf(matrix)}`;
    return packDataset(
      {
        kind: "matrix",
        name,
        summary,
        rows,
        columns: rows,
        isComplex,
        fill: isComplex ? undefined : unusualFill(matrix),
      },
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

/** B and a signal are stored dense. */
const MOST_DENSE = 2e7;

interface Dense {
  rows: number;
  columns: number;
  /** Column after column, and then any imaginary parts likewise. */
  values: Float64Array;
  isComplex?: boolean;
  caution?: string;
  lines?: number[];
}

function denseOf(given: Uint8Array, shape: "vector" | "any"): Dense {
  const bytes = decompressed(given, LARGEST_FILE);
  const text = textOf(bytes);
  if (isMatrixMarket(text)) {
    const { rows, width, starts, columns, values, isComplex } = readMatrixMarket(text, shape);
    if (rows * width > MOST_DENSE)
      throw new InputError(`It has more than the limit of ${formatCount(MOST_DENSE)} values.`);
    const dense = new Float64Array((starts.length - 1) * width);
    for (let i = 0; i < starts.length - 1; i++)
      for (let p = starts[i]; p < starts[i + 1]; p++)
        dense[(i < rows ? i : i - rows + rows * width) + rows * columns[p]] = values[p];
    return { rows, columns: width, values: dense, isComplex };
  }
  if (bytes.length > LARGEST_TABLE)
    throw new InputError(`It is larger than the limit of ${bytesText(LARGEST_TABLE)} for a table.`);
  const { rows, columns, values, lines, caution } = readTable(bytes);
  if (shape === "vector" && rows > 1 && columns > 1)
    throw lineError(lines[0], `the table has ${rows} rows of ${columns}, but it must be one column or row`);
  if (Math.max(rows, columns) > MOST_ROWS)
    throw new InputError(`It has more than the limit of ${formatCount(MOST_ROWS)} values.`);
  return {
    rows,
    columns,
    lines,
    caution,
    values: values.map((_, k) => values[(k % rows) * columns + Math.floor(k / rows)]),
  };
}

function arrayText(columns: { re: Float64Array; im?: Float64Array }[]): string {
  const lines = columns.map(({ re, im }) => (im ? Array.from(re, (value, i) => `${value} ${im[i]}`) : re).join("\n"));
  return `%%MatrixMarket matrix array ${columns[0].im ? "complex" : "real"} general\n${columns[0].re.length} ${columns.length}\n${lines.join("\n")}\n`;
}

const vectorFile: FileCodec = {
  read(bytes, name) {
    const { rows, columns, values, isComplex, caution } = denseOf(bytes, "vector");
    const range = extent(values).map((end) => roundedText(end));
    const summary = `${formatCount(rows * columns)} ${isComplex ? "complex values" : `values from ${range.join(" to ")}`}`;
    return packDataset({ kind: "vector", name, summary, rows: rows * columns, columns: 1, isComplex, caution }, values);
  },

  write: (value) => [arrayText(unpackColumns(value))],

  sample(params) {
    const n = sampleOrder(params);
    return arrayText([{ re: tabulate(n, (i) => Math.sin((Math.PI * (i + 1)) / (n + 1))) }]);
  },
};

const columnsFile: FileCodec = {
  ...vectorFile,
  read(bytes, name) {
    const { rows, columns, values, isComplex, caution } = denseOf(bytes, "any");
    const summary = `${formatCount(rows)} × ${formatCount(columns)}${isComplex ? ", complex" : ""}`;
    return packDataset({ kind: "columns", name, summary, rows, columns, isComplex, caution }, values);
  },
};

const signalFile: FileCodec = {
  read(bytes, name) {
    const { rows, columns, values, isComplex, caution, lines } = denseOf(bytes, "any");
    if (rows < 2 || columns < 2 || isComplex)
      throw new InputError("It must have two rows or more, each with a time and then a real value for each input.");
    const late = values.subarray(0, rows).findIndex((t, i) => i > 0 && t <= values[i - 1]);
    if (late > 0) throw lineError(lines?.[late] ?? late + 1, "the times in the first column must increase");
    const span = [values[0], values[rows - 1]];
    const summary = `${columns - 1} of g(t), at ${formatCount(rows)} times from ${span.map((end) => roundedText(end)).join(" to ")}`;
    return packDataset({ kind: "signal", name, summary, rows, columns, span, caution }, values);
  },

  write(value) {
    const columns = unpackColumns(value);
    const header = columns.map((_, k) => (k ? `g${k}` : "t"));
    return [header, ...Array.from(columns[0].re, (_, i) => columns.map(({ re }) => re[i]))].map(
      (cells) => `${cells.join()}\n`,
    );
  },

  sample: ({ finalTime }) => `t,g1\n${[0, 1, 1, 0, 0].map((g, k) => `${(k * Number(finalTime)) / 4},${g}\n`).join("")}`,
};

export const CODECS = { matrix: matrixFile, vector: vectorFile, columns: columnsFile, signal: signalFile };
