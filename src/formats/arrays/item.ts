// What every reader gives: the arrays of a file by name, each decoded only when it is asked for.
import { InputError } from "../errors";
import { MOST_ENTRIES, MOST_ROWS, compress, type Matrix, type Shape } from "../matrixMarket";
import { formatCount } from "../numberText";
import type { Table } from "../table";

export type Content = Matrix | Table;

export interface Item {
  /** Empty for a file that is one array. */
  name: string;
  /** Rows and columns, where they are known without reading it all. */
  size?: number[];
  /** It is no array of numbers, and `read` says why. */
  isUnusable?: boolean;
  /** It is taken only by name, or if there is no other. */
  isUnlikely?: boolean;
  read(shape: Shape): Content;
}

/** Of values that are held dense. */
const MOST_DENSE = 2e7;

export const isSparse = (content: Content): content is Matrix => "starts" in content;

export const sizeText = (size: number[]): string => size.map(formatCount).join(" × ");

export const damaged = (format: string): InputError => new InputError(`This ${format} file is cut off or damaged.`);

/** Runs a reader that trusts `DataView` to notice an offset past the end. */
export function withinBounds<T>(format: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof RangeError ? damaged(format) : error;
  }
}

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export const textAt = (bytes: Uint8Array, start = 0, length = bytes.length): string =>
  new TextDecoder().decode(bytes.subarray(start, start + length));

export function unusable(name: string, reason: string): Item {
  return {
    name,
    isUnusable: true,
    read() {
      throw new InputError(reason);
    },
  };
}

/** Numbers as a binary file stores them. */
export interface Numbers {
  length: number;
  at(k: number): number;
}

const GETTERS: Record<string, (view: DataView, at: number, isLittle: boolean) => number> = {
  i1: (view, at) => view.getInt8(at),
  u1: (view, at) => view.getUint8(at),
  i2: (view, at, isLittle) => view.getInt16(at, isLittle),
  u2: (view, at, isLittle) => view.getUint16(at, isLittle),
  i4: (view, at, isLittle) => view.getInt32(at, isLittle),
  u4: (view, at, isLittle) => view.getUint32(at, isLittle),
  i8: (view, at, isLittle) => Number(view.getBigInt64(at, isLittle)),
  u8: (view, at, isLittle) => Number(view.getBigUint64(at, isLittle)),
  f4: (view, at, isLittle) => view.getFloat32(at, isLittle),
  f8: (view, at, isLittle) => view.getFloat64(at, isLittle),
};

/** @param type In NumPy's spelling, such as `f8`. An unknown one gives nothing. */
export function numbersOf(bytes: Uint8Array, type: string, isLittle: boolean): Numbers | undefined {
  if (!Object.hasOwn(GETTERS, type)) return undefined;
  const get = GETTERS[type];
  const width = Number(type[1]);
  const view = viewOf(bytes);
  return { length: Math.floor(bytes.length / width), at: (k) => get(view, k * width, isLittle) };
}

export interface Values {
  re: Numbers;
  im?: Numbers;
}

function finite(value: number, i: number, j: number): number {
  if (Number.isFinite(value)) return value;
  throw new InputError(`The entry in row ${i + 1} and column ${j + 1} is ${value}, but it must be a finite number.`);
}

function checkDense(rows: number, columns: number): void {
  if (rows * columns > MOST_DENSE)
    throw new InputError(`It has more than the limit of ${formatCount(MOST_DENSE)} values.`);
}

const arrayTable = (rows: number, columns: number, values: Float64Array, imaginary?: Float64Array): Table => ({
  rows,
  columns,
  values,
  imaginary,
  lines: new Int32Array(rows).map((_, i) => i + 1),
  names: [],
  dialect: "",
});

/** The caller has checked that there are enough values. Dimensions of length 1 do not count as a third. */
export function denseItem(name: string, dimensions: number[], { re, im }: Values, byColumns: boolean): Item {
  const [rows = 1, columns = 1, third] = dimensions.length > 2 ? dimensions.filter((n) => n !== 1) : dimensions;
  if (dimensions.includes(0)) return unusable(name, "It is empty.");
  if (third)
    return unusable(name, `It is ${sizeText(dimensions.slice(0, 8))}, but it can have two dimensions at most.`);
  function byRows(numbers: Numbers) {
    const values = new Float64Array(rows * columns);
    for (let i = 0, k = 0; i < rows; i++)
      for (let j = 0; j < columns; j++, k++) values[k] = finite(numbers.at(byColumns ? j * rows + i : k), i, j);
    return values;
  }
  return {
    name,
    size: [rows, columns],
    read() {
      checkDense(rows, columns);
      const imaginary = im && byRows(im);
      return arrayTable(rows, columns, byRows(re), imaginary?.some(Boolean) ? imaginary : undefined);
    },
  };
}

/** Counts from 0. */
export type AddEntry = (i: number, j: number, re: number, im?: number) => void;

/** A matrix from entries in any order, of which repeated ones are summed. `list` runs twice: first they are counted. */
export function matrixOf(rows: number, width: number, list: (add: AddEntry) => void): Matrix {
  const size = `It is ${sizeText([rows, width])}`;
  if (![rows, width].every((n) => Number.isInteger(n) && n > 0)) throw new InputError(`${size}, which is empty.`);
  if (Math.max(rows, width) > MOST_ROWS)
    throw new InputError(`${size}, and the limit is ${formatCount(MOST_ROWS)} rows.`);
  let count = 0;
  let isComplex = false;
  list((i, j, re, im = 0) => {
    if (!re && !im && finite(re + im, i, j) === 0) return;
    if (!(Number.isInteger(i) && Number.isInteger(j) && i >= 0 && i < rows && j >= 0 && j < width))
      throw new InputError(`${size}, but it has an entry in row ${i + 1} and column ${j + 1}.`);
    count += Number(finite(re, i, j) !== 0) + Number(finite(im, i, j) !== 0);
    isComplex ||= im !== 0;
    if (count > MOST_ENTRIES)
      throw new InputError(`It has more than the limit of ${formatCount(MOST_ENTRIES)} entries.`);
  });
  const entries = { i: new Int32Array(count), j: new Int32Array(count), values: new Float64Array(count) };
  let k = 0;
  function store(i: number, j: number, value: number) {
    entries.i[k] = i;
    entries.j[k] = j;
    entries.values[k++] = value;
  }
  list((i, j, re, im) => {
    if (re) store(i, j, re);
    if (im) store(rows + i, j, im);
  });
  const matrix = compress(isComplex ? 2 * rows : rows, width, entries);
  return isComplex ? { ...matrix, rows, isComplex } : matrix;
}

/** Visits each place of a compressed row or column, once its pointers have proved sound. */
export function eachCompressed(
  starts: Numbers,
  lines: number,
  count: number,
  visit: (line: number, place: number) => void,
): void {
  const fault = new InputError("The pointers of this sparse matrix do not fit its entries: it is damaged.");
  if (starts.length !== lines + 1 || starts.at(0) !== 0) throw fault;
  for (let line = 0; line < lines; line++) {
    const end = starts.at(line + 1);
    if (!(Number.isInteger(end) && end >= starts.at(line) && end <= count)) throw fault;
    for (let place = starts.at(line); place < end; place++) visit(line, place);
  }
}

export function asTable(content: Content): Table {
  if (!isSparse(content)) return content;
  const { rows, width, starts, columns, values, isComplex } = content;
  checkDense(rows, width);
  const dense = new Float64Array((starts.length - 1) * width);
  for (let i = 0; i < starts.length - 1; i++)
    for (let p = starts[i]; p < starts[i + 1]; p++) dense[i * width + columns[p]] = values[p];
  return arrayTable(rows, width, dense.subarray(0, rows * width), isComplex ? dense.subarray(rows * width) : undefined);
}
