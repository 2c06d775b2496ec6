// NumPy's `.npy`, versions 1 to 3, and the arrays in which `scipy.sparse.save_npz` stores a matrix.
import { InputError, quote } from "../errors";
import {
  damaged,
  denseItem,
  eachCompressed,
  matrixOf,
  numbersOf,
  textAt,
  unusable,
  viewOf,
  withinBounds,
  type AddEntry,
  type Item,
  type Values,
} from "./item";

const FORMAT = "NumPy";
const LONGEST_HEADER = 10_000;

export const isNpy = (bytes: Uint8Array): boolean => bytes[0] === 0x93 && textAt(bytes, 1, 5) === "NUMPY";

function parse(bytes: Uint8Array) {
  const start = bytes[6] === 1 ? 10 : 12;
  const view = viewOf(bytes);
  const length = withinBounds(FORMAT, () => (start === 10 ? view.getUint16(8, true) : view.getUint32(8, true)));
  const header = textAt(bytes, start, Math.min(length, LONGEST_HEADER));
  const [, lengths] = /'shape': *\(([\d, L]*)\)/.exec(header) ?? [];
  const [, order] = /'fortran_order': *(True|False)/.exec(header) ?? [];
  if (!isNpy(bytes) || lengths === undefined || !order) throw damaged(FORMAT);
  const [, endian, type = "records"] = /'descr': *'([<>|=])([^']*)'/.exec(header) ?? [];
  const dimensions = (lengths.match(/\d+/g) ?? []).map(Number);
  const count = dimensions.reduce((product, n) => product * n, 1);
  const data = bytes.subarray(start + length);
  const isComplex = type[0] === "c";
  const all = numbersOf(data, isComplex ? `f${Number(type.slice(1)) / 2}` : type.replace("b", "u"), endian !== ">");
  if (all && !(all.length >= count * (isComplex ? 2 : 1))) throw damaged(FORMAT);
  const values: Values | undefined = all && {
    re: { length: count, at: isComplex ? (k) => all.at(2 * k) : all.at },
    im: isComplex ? { length: count, at: (k) => all.at(2 * k + 1) } : undefined,
  };
  return { type, dimensions, data, values, byColumns: order === "True" };
}

export function npyItem(name: string, bytes: Uint8Array): Item {
  const { type, dimensions, values, byColumns } = parse(bytes);
  if (values) return denseItem(name, dimensions, values, byColumns);
  return unusable(
    name,
    type === "O"
      ? 'It holds pickled Python objects, which are never loaded. Save a sparse matrix with scipy.sparse.save_npz("K.npz", K).'
      : `Its type is ${quote(type)}. Save plain numbers: numpy.save("a.npy", a.astype(float)).`,
  );
}

/** Nothing, unless the archive is a sparse matrix of SciPy's. */
export function scipyItem(members: Map<string, Uint8Array>): Item | undefined {
  if (!["format", "shape", "data"].every((name) => members.has(`${name}.npy`))) return undefined;
  function member(name: string) {
    const { values, ...rest } = parse(members.get(`${name}.npy`) ?? new Uint8Array());
    if (!values) throw damaged("SciPy");
    return { ...values, ...rest };
  }
  const format = textAt(parse(members.get("format.npy") as Uint8Array).data, 0, 40).replaceAll("\0", "");
  const shape = member("shape").re;
  if (shape.length < 1 || shape.length > 2) return unusable("", "It can have two dimensions at most.");
  const rows = shape.length === 2 ? shape.at(0) : 1;
  const width = shape.at(shape.length - 1);
  const { re, im, dimensions, byColumns } = member("data");

  function list(add: AddEntry): void {
    const put = (i: number, j: number, k: number) => add(i, j, re.at(k), im?.at(k));
    if (format === "coo") {
      const coordinates = members.has("coords.npy") ? member("coords").re : undefined;
      const [i, j] = ["row", "col"].map((name, axis) =>
        coordinates
          ? (k: number) => (axis < 2 - shape.length ? 0 : coordinates.at((axis + shape.length - 2) * re.length + k))
          : member(name).re.at,
      );
      for (let k = 0; k < re.length; k++) put(i(k), j(k), k);
    } else if (format === "dia") {
      const offsets = member("offsets").re;
      const [count, length] = dimensions;
      for (let k = 0; k < re.length; k++) {
        const j = k % length;
        const diagonal = (k - j) / length;
        const i = j - offsets.at(diagonal);
        if (i >= 0 && i < rows && j < width) put(i, j, byColumns ? j * count + diagonal : k);
      }
    } else if (["csr", "csc", "bsr"].includes(format)) {
      const [starts, indices] = ["indptr", "indices"].map((name) => member(name).re);
      const [count, high = 1, wide = 1] = dimensions;
      if (!(high * wide > 0)) throw damaged("SciPy");
      eachCompressed(starts, format === "csc" ? width : rows / high, count, (line, p) => {
        if (format === "csc") return put(indices.at(p), line, p);
        for (let a = 0; a < high; a++)
          for (let b = 0; b < wide; b++)
            put(
              line * high + a,
              indices.at(p) * wide + b,
              byColumns ? (b * high + a) * count + p : (p * high + a) * wide + b,
            );
      });
    } else throw new InputError(`Its sparse format is ${quote(format)}. Save it as K.tocsr().`);
  }
  return { name: "", size: [rows, width], read: () => withinBounds("SciPy", () => matrixOf(rows, width, list)) };
}
