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
export function cellValues(cells: string[], expectComma: boolean, error: (index: number, cause: string) => Error) {
  const values = new Float64Array(cells.length);
  const [decimalMarks, groupMarks] = [new Set<string | undefined>(), new Set<string>()];
  const undecided: number[] = [];
  cells.forEach((cell, k) => {
    const text = normal(cell);
    if (TWO_FACED.test(text)) return undecided.push(k);
    const plain = PLAIN.exec(text);
    const grouped = plain ? null : GROUPED.exec(text);
    if (!plain && !grouped) throw error(k, `${quote(cell)} is not a number`);
    decimalMarks.add(plain ? (plain[1] ?? plain[2]) : grouped?.[2]);
    if (grouped) groupMarks.add(grouped[1]);
    values[k] = Number((grouped ? text.replaceAll(grouped[1], "") : text).replace(",", "."));
    if (!Number.isFinite(values[k])) throw error(k, `${quote(cell)} is too large`);
  });
  for (const k of undecided) {
    const text = normal(cells[k]);
    const [mark, other] = text.includes(",") ? ",." : ".,";
    const isDecimal = !decimalMarks.has(other) && (decimalMarks.has(mark) || mark === "." || expectComma);
    if (!isDecimal && !groupMarks.has(mark))
      throw error(
        k,
        `${quote(cells[k])} may have a decimal mark or a thousands separator. Write decimal points throughout, and no separators`,
      );
    if (!groupMarks.has(mark)) decimalMarks.add(mark);
    values[k] = Number(text.replace(mark, groupMarks.has(mark) ? "" : "."));
  }
  return { values, decimalComma: decimalMarks.has(",") };
}
