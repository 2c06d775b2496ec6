import { headerOf, packDataset } from "../../formats/dataset";
import { chooseArray, originText, withColumns, withFirst } from "../../formats/arrays/choose";
import { asTable } from "../../formats/arrays/item";
import { openArrays } from "../../formats/arrays/open";
import type { Part } from "../../formats/arrays/part";
import { squareOf } from "../../formats/arrays/square";
import { InputError, lineError } from "../../formats/errors";
import { MOST_ROWS, matrixMarketPieces } from "../../formats/matrixMarket";
import { formatCount, roundedText } from "../../formats/numberText";
import type { FileCodec, Params } from "../../model/parameter";
import { extent, tabulate } from "../../numerics/dense/vector";
import { symmetryOf, unpackColumns, unpackMatrix, unusualFill } from "./storedMatrix";

/** The samples match the stiffness matrix, where there is one. */
const sampleOrder = ({ stiffness }: Params) => headerOf(stiffness)?.rows ?? 40;

const matrixFile: FileCodec = {
  read(bytes, name, part = {}) {
    const chosen = chooseArray(openArrays(bytes), "square", part);
    const { matrix, layout, caution } = squareOf(chosen, part);
    const { rows, starts, columns, values, isComplex } = matrix;
    const integers = new Int32Array(starts.length + columns.length);
    integers.set(starts);
    integers.set(columns, starts.length);
    const summary = `${formatCount(rows)} × ${formatCount(rows)}, ${formatCount(values.length)} nonzeros, ${isComplex ? "complex" : symmetryOf(matrix)}${originText(chosen.name, layout)}`;
    return packDataset(
      {
        kind: "matrix",
        name,
        summary,
        rows,
        columns: rows,
        isComplex,
        caution,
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

/** Its values are column after column, and then any imaginary parts likewise. */
function denseOf(bytes: Uint8Array, shape: "vector" | "any", part: Part = {}, ...leading: RegExp[]) {
  const { content, name, rest } = chooseArray(openArrays(bytes), shape, part);
  const table = rest ? withColumns(asTable(content), rest) : withFirst(asTable(content), ...leading);
  const { rows, columns, values, imaginary, lines, caution } = table;
  if (shape === "vector" && rows > 1 && columns > 1)
    throw lineError(lines[0], `the table has ${rows} rows of ${columns}, but it must be one column or row`);
  if (Math.max(rows, columns) > MOST_ROWS)
    throw new InputError(`It has more than the limit of ${formatCount(MOST_ROWS)} values.`);
  const parts = imaginary ? [values, imaginary] : [values];
  const turned = new Float64Array(parts.length * values.length);
  parts.forEach((byRows, p) =>
    byRows.forEach((value, k) => (turned[(p * columns + (k % columns)) * rows + Math.floor(k / columns)] = value)),
  );
  return { rows, columns, lines, caution, values: turned, isComplex: imaginary && true, origin: originText(name) };
}

function arrayText(columns: { re: Float64Array; im?: Float64Array }[]): string {
  const lines = columns.map(({ re, im }) => (im ? Array.from(re, (value, i) => `${value} ${im[i]}`) : re).join("\n"));
  return `%%MatrixMarket matrix array ${columns[0].im ? "complex" : "real"} general\n${columns[0].re.length} ${columns.length}\n${lines.join("\n")}\n`;
}

const vectorFile: FileCodec = {
  read(bytes, name, part) {
    const { rows, columns, values, isComplex, caution, origin } = denseOf(bytes, "vector", part);
    const range = extent(values).map((end) => roundedText(end));
    const summary = `${formatCount(rows * columns)} ${isComplex ? "complex values" : `values from ${range.join(" to ")}`}${origin}`;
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
  read(bytes, name, part) {
    const { rows, columns, values, isComplex, caution, origin } = denseOf(bytes, "any", part);
    const summary = `${formatCount(rows)} × ${formatCount(columns)}${isComplex ? ", complex" : ""}${origin}`;
    return packDataset({ kind: "columns", name, summary, rows, columns, isComplex, caution }, values);
  },
};

const TIME = /^(t|[Tt]ime|TIME)\s*($|[([/_])/;

const signalFile: FileCodec = {
  read(bytes, name, part) {
    const { rows, columns, values, isComplex, caution, lines, origin } = denseOf(bytes, "any", part, TIME);
    if (rows < 2 || columns < 2 || isComplex)
      throw new InputError("It must have two rows or more, each with a time and then a real value for each input.");
    const late = values.subarray(0, rows).findIndex((t, i) => i > 0 && t <= values[i - 1]);
    if (late > 0) throw lineError(lines[late], "the times in the first column must increase");
    const span = [values[0], values[rows - 1]];
    const summary = `${columns - 1} of g(t), at ${formatCount(rows)} times from ${span.map((end) => roundedText(end)).join(" to ")}${origin}`;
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
