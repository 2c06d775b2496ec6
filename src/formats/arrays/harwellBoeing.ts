// The Harwell–Boeing format, and its successor Rutherford–Boeing: compressed columns in Fortran's fixed fields.
import { InputError, lineError, quote } from "../errors";
import type { Matrix } from "../matrixMarket";
import { eachCompressed, matrixOf, type Item } from "./item";

const HEADER = /^[^\n]*\n([ \d]+)\n *([rcipq][suhzr][ae]) +(\d+) +(\d+) +(\d+)[ \d]*\n( *\([^\n]*)/i;

/** Such as `(16I5)` or `(1P,4D20.12)`: a scale factor, the fields to a line, their width and their decimals. */
const FORMAT = /^\((?:(-?\d+)P,?)?(\d*)\(?(?:(-?\d+)P)?(?:I|ES?|D|F|G)([1-9]\d*)(?:\.(\d+))?/i;

function read(text: string, [whole, cards, code, ...rest]: RegExpExecArray): Matrix {
  const [rows, width, count] = rest.map(Number);
  const [field, symmetry, storage] = code.toLowerCase();
  if (storage === "e") throw lineError(3, "the matrix is a list of finite elements. Assemble it, and save that");
  if (field === "q") throw lineError(3, "the values of this matrix are in another file");
  if (width + count > text.length) throw lineError(3, "the file is too short for this size: it is cut off");
  const formats = rest[3].replaceAll(" ", "").match(/\((?:[^()]|\([^()]*\))*\)/g) ?? [];
  let at = text.indexOf("\n", whole.length) + 1 || text.length;
  let line = 4;
  function nextLine(): string {
    if (at >= text.length) throw lineError(line, "the file is cut off");
    const start = at;
    at = text.indexOf("\n", at) + 1 || text.length;
    line++;
    return text.slice(start, at).trimEnd();
  }

  function section(format: string | undefined, length: number, shift: number) {
    const [, before, repeats, after, size, decimals = 0] = FORMAT.exec(format ?? "") ?? [];
    if (!size) throw lineError(4, `${quote(format ?? "")} is not a Fortran format for numbers`);
    const values = new Float64Array(length);
    for (let k = 0; k < length;) {
      const card = nextLine();
      const expected = Math.min(Number(repeats) || 1, length - k);
      // Some programs, SciPy among them, write narrower fields than they declare.
      const words = card.trim().split(/\s+/);
      for (let n = 0; n < expected; n++) {
        const word = words.length === expected ? words[n] : card.slice(n * Number(size), (n + 1) * Number(size)).trim();
        const [, digits, exponent] =
          /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:(?:[ed]|(?=[+-]))([+ -]?\d+))?$/i.exec(word) ?? [];
        // In Fortran, the scale factor holds only where there is no exponent, and the decimals where there is no point.
        const power =
          Number(exponent ?? -Number(before ?? after ?? 0)) - (shift || digits?.includes(".") ? 0 : Number(decimals));
        const value = Number(`${digits}e${power}`);
        if (!Number.isFinite(value))
          throw lineError(line, word ? `${quote(word)} is not a number` : "a number is missing");
        values[k++] = value - shift;
      }
    }
    return { length, at: (k: number) => values[k] };
  }

  // A fifth line describes right-hand sides, which follow the matrix and are not read.
  if (Number(cards.trim().split(/ +/)[4]) > 0) nextLine();
  const starts = section(formats[0], width + 1, 1);
  const indices = section(formats[1], count, 1);
  const parts = field === "c" ? 2 : 1;
  const values = field === "p" ? undefined : section(formats[2], parts * count, 0);
  if (starts.at(width) !== count) throw lineError(3, `the column pointers do not end at the ${count} entries declared`);
  const mirror = symmetry === "z" ? -1 : Number("sh".includes(symmetry));
  let side = 0;
  return matrixOf(rows, width, (add) =>
    eachCompressed(starts, width, count, (j, p) => {
      const i = indices.at(p);
      const re = values?.at(parts * p) ?? 1;
      const im = parts === 2 ? (values?.at(2 * p + 1) ?? 0) : 0;
      add(i, j, re, im);
      if (!mirror || i === j) return;
      side ||= Math.sign(i - j);
      if (side * (i - j) < 0) throw new InputError("A symmetric file lists one triangle, but this one has both.");
      add(j, i, mirror * re, (symmetry === "h" ? -1 : mirror) * im);
    }),
  );
}

/** Nothing, unless the text begins as such a file does. Lines must end in LF. */
export function harwellBoeingItem(start: string, text: () => string): Item | undefined {
  const header = HEADER.exec(start);
  return header ? { name: "", size: header.slice(3, 5).map(Number), read: () => read(text(), header) } : undefined;
}
