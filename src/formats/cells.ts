// Numbers as they stand in a table's cells, in either convention for the decimal mark.
import { quote } from "./errors";

const PLAIN = /^[+-]?(?:\d+(?:([.,])\d*)?|([.,])\d+)(?:e[+-]?\d+)?$/;
const GROUPED = /^[+-]?[1-9]\d{0,2}([.,'’\s])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d+)?$/;
/** A thousand and more to some, and three decimals to others. */
const TWO_FACED = /^[+-]?[1-9]\d{0,2}([.,])\d{3}$/;

const normal = (cell: string) => cell.replace(/[−–]/g, "-").replace(/[EdD]/, "e");

export const isNumberLike = (cell: string): boolean => PLAIN.test(normal(cell)) || GROUPED.test(normal(cell));

/**
 * The other cells decide what one such as 1,234 means.
 * @param expectComma The file's separator belongs to the countries of the decimal comma.
 */
export function cellValues(
  cells: Iterable<string>,
  count: number,
  expectComma: boolean,
  error: (index: number, cause: string) => Error,
) {
  const values = new Float64Array(count);
  const [decimalMarks, groupMarks] = [new Set<string | undefined>(), new Set<string>()];
  // Such cells are first read as decimals. Their marks are kept, and the first cell with each.
  const doubtful = new Uint8Array(count);
  const firstWith = new Map<string, { index: number; cell: string }>();
  let k = -1;
  for (const cell of cells) {
    k++;
    const text = normal(cell);
    const mark = TWO_FACED.exec(text)?.[1];
    if (mark) {
      doubtful[k] = mark.charCodeAt(0);
      if (!firstWith.has(mark)) firstWith.set(mark, { index: k, cell });
      values[k] = Number(text.replace(",", "."));
      continue;
    }
    const plain = PLAIN.exec(text);
    const grouped = plain ? null : GROUPED.exec(text);
    if (!plain && !grouped) throw error(k, `${quote(cell)} is not a number`);
    decimalMarks.add(plain ? (plain[1] ?? plain[2]) : grouped?.[2]);
    if (grouped) groupMarks.add(grouped[1]);
    values[k] = Number((grouped ? text.replaceAll(grouped[1], "") : text).replace(",", "."));
    if (!Number.isFinite(values[k])) throw error(k, `${quote(cell)} is too large`);
  }
  for (const [mark, { index, cell }] of firstWith) {
    const other = mark === "," ? "." : ",";
    const isDecimal = !decimalMarks.has(other) && (decimalMarks.has(mark) || mark === "." || expectComma);
    if (!isDecimal && !groupMarks.has(mark))
      throw error(
        index,
        `${quote(cell)} may have a decimal mark or a thousands separator. Write decimal points throughout, and no separators`,
      );
    if (!groupMarks.has(mark)) decimalMarks.add(mark);
    else
      for (let i = index; i < count; i++)
        if (doubtful[i] === mark.charCodeAt(0)) values[i] = Math.round(1000 * values[i]);
  }
  return { values, decimalComma: decimalMarks.has(",") };
}
