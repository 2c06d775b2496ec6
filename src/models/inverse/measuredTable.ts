// Finds the measurements in a file that may hold more: other variables, sheets or columns.
import { chooseArray, columnNames, isVector, settle, withColumns } from "../../formats/arrays/choose";
import { asTable, type Item } from "../../formats/arrays/item";
import { openArrays } from "../../formats/arrays/open";
import type { Part } from "../../formats/arrays/part";
import { InputError } from "../../formats/errors";
import type { Table } from "../../formats/table";

export const namesX = (name = ""): boolean => /^(x|position)\s*($|[([/_]|in\b)/i.test(name);

/** Headings of what commonly stands beside a measured value. */
const ASIDE =
  /^(sigma|σ|±|std|stdev|sd|err|error|uncertainty|noise|weight|index|id|no|nr)(?![a-z])|[_ ](err|error|std|sigma)$/i;
/** As many as the largest text holds. */
const MOST_VALUES = 1e7;
/** A wider table without a heading is more likely a grid that is not square. */
const MOST_COLUMNS = 12;

/** Offers x with each other name. Where all but one are errors or the like, that one is the value. */
function pairOf(part: Part, names: string[], x: string, prefix: string, wanted?: string): string {
  const others = names.filter((name) => name !== x);
  const values = others.filter((name) => !ASIDE.test(name));
  const options = others.map((name) => ({ name: `${prefix}${x},${name}`, about: "" }));
  const plain = wanted || (namesX(x) && values.length === 1 ? `${x},${values[0]}` : undefined);
  return settle(part, options, plain && prefix + plain, "Which are x and the value?").slice(prefix.length);
}

/** Vectors of one length, of which one is called x, are columns. */
function withVectorsPaired(items: Item[], part: Part): Part {
  const vectors = items.filter(isVector);
  const x = vectors.find(({ name }) => namesX(name.split(/[./]/).at(-1)));
  const length = ({ size = [] }: Item) => Math.max(...size);
  const names = vectors.filter((item) => x && length(item) === length(x)).map(({ name }) => name);
  const hasGrid = items.some((item) => !isVector(item) && length(item) > 1 && item.size?.[0] === item.size?.[1]);
  if (!x || names.length < 2 || (part.wanted ? !part.wanted.startsWith(`${x.name},`) : hasGrid)) return part;
  return { wanted: pairOf(part, names, x.name, "", part.wanted) };
}

/** `isOrdered` says that the columns were named, so that x is known to be first. */
export function measuredTable(bytes: Uint8Array, part: Part): { table: Table; origin: string; isOrdered: boolean } {
  const items = openArrays(bytes);
  const { content, name, rest, prefix } = chooseArray(items, "any", withVectorsPaired(items, part));
  const table = asTable(content);
  const { rows, columns, values, imaginary } = table;
  if (imaginary) throw new InputError("It is complex, but measurements must be real.");
  if (values.length > MOST_VALUES) throw new InputError("It has more than the limit of 10 million values.");
  const names = columns <= MOST_COLUMNS || table.names.length > 0 ? columnNames(table) : [];
  const x = names.find((heading) => namesX(heading));
  // A square is a grid, unless its heading says otherwise.
  const hasExtra =
    rows > 2 &&
    names.length > 2 &&
    (rows !== columns || (!!x && names.filter((heading) => namesX(heading)).length === 1));
  if (
    hasExtra &&
    x &&
    names.some((heading) => /^y\s*($|[([/])/i.test(heading)) &&
    !rest &&
    names.filter((heading) => !ASIDE.test(heading)).length > 2
  )
    throw new InputError(
      "It has columns x and y. Give values on a square as a table with a row for each x, or name two columns, as in FILE:x,y",
    );
  const wanted = hasExtra ? pairOf(part, names, x ?? names[0], prefix, rest) : rest;
  if (!wanted) return { table, origin: name, isOrdered: name.includes(",") && columns === 2 && rows > 2 };
  return { table: withColumns(table, wanted), origin: `${name && `${name}, `}columns ${wanted}`, isOrdered: true };
}
