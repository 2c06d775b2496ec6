// MATLAB's Level 5 file, which `save -v6` and `-v7` write: tagged elements, which may be compressed and may nest.
import { Unzlib } from "fflate";
import { inflated, type Budget } from "../gzip";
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
  type Item,
} from "./item";

const NUMBER_TYPES = ["", "i1", "u1", "i2", "u2", "i4", "u4", "f4", "", "f8", "", "", "i8", "u8"];
const TYPE = { matrix: 14, compressed: 15 };
const CLASS = { cell: 1, struct: 2, char: 4, sparse: 5, lastNumeric: 15, opaque: 17 };
const FLAG = { logical: 0x200, complex: 0x800 };
const DEEPEST = 8;
const MOST_ELEMENTS = 100_000;
const FORMAT = "MATLAB";

interface Element {
  type: number;
  bytes: Uint8Array;
}

function adler32(bytes: Uint8Array): number {
  let low = 1;
  let high = 0;
  for (let i = 0; i < bytes.length; i++) {
    low = (low + bytes[i]) % 65521;
    high = (high + low) % 65521;
  }
  return high * 65536 + low;
}

export const isMatlab = (bytes: Uint8Array): boolean => ["\0\x01IM", "\x01\0MI"].includes(textAt(bytes, 124, 4));

/** Fields of a struct are named as `Problem.A`, and cells as `parts{2}`. */
export function matlabItems(file: Uint8Array, budget: Budget): Item[] {
  const isLittle = textAt(file, 126, 2) === "IM";

  function elementsOf(bytes: Uint8Array): Element[] {
    const view = viewOf(bytes);
    const elements: Element[] = [];
    for (let at = 0; at < bytes.length && elements.length < MOST_ELEMENTS;) {
      // Up to four bytes of data share eight with their tag.
      const tag = view.getUint32(at, isLittle);
      const isSmall = tag > 0xffff;
      const type = tag & 0xffff;
      const length = isSmall ? tag >>> 16 : view.getUint32(at + 4, isLittle);
      const start = at + (isSmall ? 4 : 8);
      if (start + length > bytes.length) throw damaged(FORMAT);
      elements.push({ type, bytes: bytes.subarray(start, start + length) });
      at = isSmall ? at + 8 : start + length + (type === TYPE.compressed ? 0 : -length & 7);
    }
    return elements;
  }

  function numbers(element: Element | undefined, least = 0) {
    const list = element && numbersOf(element.bytes, NUMBER_TYPES[element.type], isLittle);
    if (!list || !(list.length >= least)) throw damaged(FORMAT);
    return list;
  }

  function sparseItem(name: string, [rows, width]: number[], flags: number, parts: Element[]): Item {
    const [indices, starts] = [0, 1].map((k) => numbers(parts[k]));
    // MATLAB tags the bytes of a logical matrix as doubles.
    const re = flags & FLAG.logical ? { length: indices.length, at: () => 1 } : numbers(parts[2]);
    const im = flags & FLAG.complex ? numbers(parts[3], re.length) : undefined;
    const count = Math.min(indices.length, re.length);
    return {
      name,
      size: [rows, width],
      read: () =>
        matrixOf(rows, width, (add) =>
          eachCompressed(starts, width, count, (j, p) => add(indices.at(p), j, re.at(p), im?.at(p))),
        ),
    };
  }

  function itemsOf({ type, bytes }: Element, depth: number, path?: string): Item[] {
    if (type !== TYPE.matrix) throw damaged(FORMAT);
    if (bytes.length === 0 || depth > DEEPEST) return [];
    const [head, extent, label, ...parts] = elementsOf(bytes);
    const flags = numbers(head, 1).at(0);
    const kind = flags & 0xff;
    if (!label) throw damaged(FORMAT);
    const name = path ?? textAt((kind === CLASS.opaque ? extent : label).bytes, 0, 64);
    // The variable without a name holds the insides of objects.
    if (!name) return [];
    budget.count();
    if (kind === CLASS.char) return [unusable(name, "It is text.")];
    if (kind > CLASS.lastNumeric || (kind > CLASS.struct && kind < CLASS.sparse))
      return [
        unusable(name, "It is an object, such as a table. Save its numbers: A = table2array(T); save data.mat A"),
      ];
    const lengths = numbers(extent, 2);
    const dimensions = Array.from({ length: Math.min(lengths.length, 64) }, (_, k) => lengths.at(k));
    if (!dimensions.every((n) => Number.isInteger(n) && n >= 0)) throw damaged(FORMAT);
    const count = dimensions.reduce((product, n) => product * n);
    if (kind === CLASS.cell) return parts.flatMap((part, k) => itemsOf(part, depth + 1, `${name}{${k + 1}}`));
    if (kind === CLASS.struct) {
      const width = numbers(parts[0], 1).at(0);
      const fields = numbers(parts[1]).length / width;
      return parts.slice(2).flatMap((part, k) => {
        const [field] = textAt(parts[1].bytes, (k % fields) * width, Math.min(width, 64)).split("\0");
        return itemsOf(part, depth + 1, `${name}${count > 1 ? `(${Math.floor(k / fields) + 1})` : ""}.${field}`);
      });
    }
    // Octave gives a sparse logical matrix the class of a dense one.
    if (kind === CLASS.sparse || (flags & FLAG.logical && parts.length === 3))
      return [sparseItem(name, dimensions, flags, parts)];
    const re = numbers(parts[0], count);
    if (re.length !== count) throw damaged(FORMAT);
    return [denseItem(name, dimensions, { re, im: flags & FLAG.complex ? numbers(parts[1], count) : undefined }, true)];
  }

  function unpacked(element: Element): Element[] {
    if (element.type !== TYPE.compressed) return [element];
    const { bytes } = element;
    const whole = inflated(bytes, (take) => new Unzlib(take), budget);
    if (!whole || adler32(whole) !== viewOf(bytes).getUint32(bytes.length - 4)) throw damaged(FORMAT);
    return elementsOf(whole);
  }

  return withinBounds(FORMAT, () =>
    elementsOf(file.subarray(128)).flatMap((element) => unpacked(element).flatMap((variable) => itemsOf(variable, 0))),
  );
}
