// Which of a file's arrays, and which of its columns, are meant. Nothing is guessed where several would do.
import { InputError, quote, suggestion } from "../errors";
import type { Shape } from "../matrixMarket";
import type { Table } from "../table";
import { asTable, sizeText, type Content, type Item } from "./item";
import type { Option, Part } from "./part";

const MOST_OPTIONS = 200;
const MOST_LISTED = 12;

const optionOf = ({ name, size }: Item): Option => ({ name, about: size ? sizeText(size) : "" });

function listed(options: Option[]): string {
  const names = options.slice(0, MOST_LISTED).map(({ name, about }) => quote(name) + (about && ` (${about})`));
  return names.join(", ") + (options.length > MOST_LISTED ? ", …" : "");
}

/** Offers the options, and gives the one that is meant. Throws where that is open. */
export function settle(part: Part, options: Option[], meant: string | undefined, question: string): string {
  if (options.length > 1) part.offer?.({ options: options.slice(0, MOST_OPTIONS), meant, question });
  if (meant !== undefined) return meant;
  throw new InputError(
    `${question} It has ${listed(options)}. Add the name to the file’s, as in FILE:${options[0].name}`,
  );
}

/** By the whole name, or else without the folders or structs that it is in, or else without its extension too. */
function named(items: Item[], name: string): Item[] {
  const endsIn = (whole: string) =>
    ["", "/", "."].some((mark) => (mark ? whole.endsWith(mark + name) : whole === name));
  const tests = [
    (whole: string) => whole === name,
    endsIn,
    (whole: string) => endsIn(whole.replace(/\.(mtx|csv|txt|npz|rb|[rc][su]a)(\.gz)?$/, "")),
  ];
  return tests.map((test) => items.filter((item) => test(item.name))).find((found) => found.length > 0) ?? [];
}

export const isVector = ({ size }: Item): boolean => !!size && Math.min(...size) === 1 && Math.max(...size) > 1;

function fits(item: Item, shape: Shape): boolean {
  const { size } = item;
  if (!size) return !item.isUnlikely;
  return shape === "vector" ? isVector(item) : Math.max(...size) > 1 && (shape === "any" || size[0] === size[1]);
}

function readItem(item: Item, shape: Shape): Content {
  try {
    return item.read(shape);
  } catch (error) {
    throw error instanceof InputError && item.name ? new InputError(`In ${quote(item.name)}: ${error.message}`) : error;
  }
}

function sideBySide(columns: Table[], names: string[]): Table {
  const rows = columns[0].values.length;
  if (columns.some(({ rows: height, columns: width, values }) => Math.min(height, width) > 1 || values.length !== rows))
    throw new InputError(`${names.map(quote).join(" and ")} must be vectors of one length.`);
  const joined = (of: (table: Table) => Float64Array | undefined) =>
    new Float64Array(rows * names.length).map(
      (_, k) => of(columns[k % names.length])?.[Math.floor(k / names.length)] ?? 0,
    );
  return {
    rows,
    columns: names.length,
    values: joined(({ values }) => values),
    imaginary: columns.some(({ imaginary }) => imaginary) ? joined(({ imaginary }) => imaginary) : undefined,
    lines: new Int32Array(rows).map((_, i) => i + 1),
    names: [],
    dialect: "",
  };
}

/** What each column can be asked for by: its heading where that is plain and its own, or else its number. */
export function columnNames({ names, columns }: Table): string[] {
  const isPlain =
    names.length === columns && new Set(names).size === columns && !names.some((name) => /^\d+$|[,:]/.test(name));
  return Array.from({ length: columns }, (_, j) => (isPlain ? names[j] : String(j + 1)));
}

/** @param wanted Headings or numbers from 1, with commas between them. */
export function withColumns(table: Table, wanted: string): Table {
  const { rows, columns } = table;
  const names = columnNames(table);
  const places = wanted.split(",").map((given) => {
    const name = given.trim();
    const place = /^\d+$/.test(name) ? Number(name) - 1 : names.indexOf(name);
    if (place >= 0 && place < columns) return place;
    throw new InputError(
      `It has no column ${quote(name)}, but only ${listed(names.map((name) => ({ name, about: "" })))}.`,
    );
  });
  const taken = (values: Float64Array) =>
    new Float64Array(rows * places.length).map(
      (_, k) => values[Math.floor(k / places.length) * columns + places[k % places.length]],
    );
  return {
    ...table,
    columns: places.length,
    values: taken(table.values),
    imaginary: table.imaginary && taken(table.imaginary),
    names: [],
  };
}

/** Brings to the front the columns whose headings match, if each pattern has one. */
export function withFirst(table: Table, ...patterns: RegExp[]): Table {
  const { names, columns } = table;
  const places = patterns.map((pattern) => names.findIndex((name) => pattern.test(name)));
  if (names.length !== columns || places.includes(-1) || places.every((place, k) => place === k)) return table;
  const order = [...new Set([...places, ...names.keys()])];
  return { ...withColumns(table, order.map((j) => j + 1).join()), names: order.map((j) => names[j]) };
}

export interface Chosen {
  content: Content;
  /** The array's name, if it has one. */
  name: string;
  /** What is left of the wanted name, for the columns. */
  rest?: string;
  /** What to put before such a rest, to ask for it. */
  prefix: string;
}

/** `part.wanted` is `array`, `array:rest`, `vector,vector`, or only the rest where the file has one array. */
export function chooseArray(items: Item[], shape: Shape, part: Part): Chosen {
  if (items.length === 0) throw new InputError("There are no arrays or tables in it.");
  const usable = items.filter(({ isUnusable }) => !isUnusable);
  if (usable.length === 0) readItem(items[0], shape);
  const fitting = usable.filter((item) => fits(item, shape));
  const candidates = fitting.length > 0 ? fitting : usable;
  const options = candidates.map(optionOf);
  const take = (meant: Item | undefined, rest?: string): Chosen => {
    const name = settle(part, options, meant?.name, "Which array is it?");
    const prefix = items.length > 1 ? `${name}:` : "";
    return { content: readItem(meant as Item, rest ? "any" : shape), name, rest, prefix };
  };
  const only = (found: Item[]) => (found.length === 1 ? found[0] : undefined);
  const { wanted, usual = [] } = part;
  if (!wanted) return take(only(candidates) ?? only(usual.flatMap((name) => named(candidates, name))));

  const [first, ...rest] = wanted.split(":");
  if (named(items, wanted).length > 0) return take(only(named(items, wanted)));
  if (first && named(items, first).length > 0) return take(only(named(items, first)), rest.join(":"));
  const names = wanted.split(",");
  const vectors = names.flatMap((name) => only(named(items, name.trim())) ?? []);
  if (vectors.length === names.length)
    return {
      content: sideBySide(
        vectors.map((item) => asTable(readItem(item, "vector"))),
        names,
      ),
      name: wanted,
      prefix: "",
    };
  if (usable.length === 1 && !(usable[0].name && usable[0].size && !/^[\d, ]+$/.test(wanted)))
    return take(usable[0], wanted);
  const hint = suggestion(
    first,
    usable.map(({ name }) => name),
  );
  throw new InputError(`It has no array ${quote(wanted)}, but only ${listed(usable.map(optionOf))}.${hint}`);
}

/** For a summary: where in the file the numbers were, and how they were read. */
export function originText(...facts: (string | undefined)[]): string {
  const known = facts.filter(Boolean).map((fact) => fact?.slice(-120));
  return known.length > 0 ? ` (${known.join(", ")})` : "";
}
