// A table as a square matrix: its entries as they stand, or a row, a column and a value on each line.
import { InputError, lineError, quote } from "../errors";
import type { Matrix } from "../matrixMarket";
import type { Table } from "../table";
import { settle, withFirst, type Chosen } from "./choose";
import { isSparse, matrixOf, sizeText } from "./item";
import type { Part } from "./part";

interface Square {
  matrix: Matrix;
  layout?: string;
  caution?: string;
}

function dense({ rows, columns, values, imaginary }: Table): Square {
  // Pandas heads the columns with their numbers.
  const skipped = rows === columns + 1 && values.subarray(0, columns).every((value, j) => value === j) ? columns : 0;
  if (rows !== columns && !skipped)
    throw new InputError(
      `It is ${sizeText([rows, columns])}, but it must be square, or have a row, a column and a value on each line.`,
    );
  return {
    matrix: matrixOf(columns, columns, (add) => {
      for (let k = skipped; k < values.length; k++)
        add(Math.floor((k - skipped) / columns), k % columns, values[k], imaginary?.[k]);
    }),
    layout: skipped ? "below a line of column numbers" : undefined,
  };
}

/** The first row that does not begin with two indices, or −1. */
const firstNonTriplet = ({ lines, columns, values }: Table) =>
  lines.findIndex((_, k) =>
    [0, 1].some((j) => !Number.isInteger(values[k * columns + j]) || values[k * columns + j] < 0),
  );

function triplets(table: Table): Square {
  const { rows, columns, values, lines } = table;
  const faulty = firstNonTriplet(table);
  if (faulty >= 0)
    throw lineError(
      lines[faulty],
      "a table that is not square must begin each line with a row and a column, as whole numbers",
    );
  const index = (k: number, axis: number) => values[k * columns + axis];
  let least = Infinity;
  let most = 0;
  let isRepeated = false;
  for (let k = 1; k < rows; k++) {
    least = Math.min(least, index(k, 0), index(k, 1));
    most = Math.max(most, index(k, 0), index(k, 1));
    isRepeated ||= index(k, 0) === values[0] && index(k, 1) === values[0];
  }
  const isSized = columns === 3 && rows > 1 && values[0] === values[1] && values[2] === rows - 1 && values[0] >= most;
  const base = Math.min(1, least, values[0], values[1]);
  const order = isSized ? values[0] : Math.max(most, values[0], values[1]) + 1 - base;
  const sides = new Set<number>();
  const matrix = matrixOf(order, order, (add) => {
    for (let k = Number(isSized); k < rows; k++) {
      add(index(k, 0) - base, index(k, 1) - base, values[k * columns + 2], columns === 4 ? values[k * columns + 3] : 0);
      sides.add(Math.sign(index(k, 0) - index(k, 1)));
    }
  });
  const cautions = [
    isSized &&
      !isRepeated &&
      `line ${lines[0]} is read as the size and the number of entries. If it is an entry, move it down.`,
    sides.has(1) !== sides.has(-1) &&
      "only one triangle is listed, and the other is taken as zero. If the matrix is symmetric, list both.",
  ];
  return {
    matrix,
    layout: `triplets counted from ${base}`,
    caution: cautions.filter(Boolean).join(" Also, ") || undefined,
  };
}

const INDICES = [/^(i|rows?)$/i, /^(j|col(umn)?s?)$/i];
const LAYOUTS = { dense: "the entries as they stand", triplets: "row, column, value" };

export function squareOf({ content, rest, prefix }: Chosen, part: Part): Square {
  if (rest && !Object.hasOwn(LAYOUTS, rest))
    throw new InputError(
      `It holds one matrix, with no part ${quote(rest)}. A table can be read as "dense" or "triplets".`,
    );
  if (isSparse(content)) {
    if (content.rows === content.width) return { matrix: content };
    throw new InputError(`It is ${sizeText([content.rows, content.width])}, but it must be square.`);
  }
  const { rows, columns, dialect, names, imaginary, values } = content;
  if ((columns !== 3 && columns !== 4) || imaginary) {
    if (rest === "triplets") throw new InputError("Triplets need three real columns, or four with an imaginary part.");
    return dense(content);
  }
  const isHeaded = INDICES.every((pattern) => names.some((name) => pattern.test(name)));
  const mayBeDense =
    !isHeaded &&
    (rows === columns ||
      (!!dialect && rows === columns + 1 && values.subarray(0, columns).every((value, j) => value === j)));
  let layout = rest || (mayBeDense ? "dense" : "triplets");
  if (mayBeDense && dialect && firstNonTriplet(content) < 0) {
    const options = Object.entries(LAYOUTS).map(([name, about]) => ({ name: prefix + name, about }));
    layout = settle(part, options, rest ? prefix + rest : undefined, "Which way is this table to be read?").slice(
      prefix.length,
    );
  }
  return layout === "dense" ? dense(content) : triplets(withFirst(content, ...INDICES));
}
