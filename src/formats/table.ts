// The one reader for tables of numbers, as spreadsheets, scripts and instruments save them.
import Papa from "papaparse";
import { InputError, quote } from "./errors";
import { decodeText } from "./text";
import { cellValues, isNumberLike } from "./cells";

export interface Table {
  rows: number;
  columns: number;
  /** Row-major. */
  values: Float64Array;
  /** The line of the file that each row is on, from 1. */
  lines: number[];
  /** The cells of the line above the numbers, if it has at least one for each column. */
  names: string[];
  /** How the file was understood, in a few words. */
  dialect: string;
  /** Which way it was read, where there are two. */
  caution?: string;
}

interface Line {
  number: number;
  text: string;
}

const SEPARATORS: Record<string, string> = { ";": "semicolons", ",": "commas", "\t": "tabs", " ": "spaces" };
const COMMENT = /^["\s]*(#(?!N\/A|NV|[A-Z/0]+[!?]|##+[\s,;"]*$)|%|\/\/|```)/;
const ONLY_NUMBERS = /^[\d\s.,;"'’+\-−–eEdD]*$/;
/** What programs write where they have no number, and what a slip of the hand makes of one. */
const FAILED_NUMBER =
  /^([+-]?(nan|n\/?a|inf(inity)?|null|none|missing|error)|#.*|[-?.]|([<>~≈] ?|\p{L}+\.? )?[+-]?\d*[.,]\d[^.\s]*( \S{1,3})?|[+-]?\d+\D?\d*)$/iu;

/** How a program writes the empty cell of a single column. An empty line, on the other hand, is only spacing. */
const EMPTY_CELL = /^\s*""\s*$/;

export const lineError = (line: number, cause: string): InputError => new InputError(`Line ${line}: ${cause}.`);

const looksNumeric = ({ text }: Line) => ONLY_NUMBERS.test(text) && /\d/.test(text) && text.split('"').length % 2 === 1;

/** Whether lines such as `0,25` are single numbers with a decimal comma, and not pairs of whole numbers. */
function hasDecimalCommas(lines: Line[]): boolean {
  const parts = lines.map(({ text }) => /^\s*([+\-−]?\d+)(?:,(\d+)(e[+-]?\d+)?)?\s*$/i.exec(text));
  if (!parts.every((part) => part !== null)) return false;
  const repeats = new Set(parts.map((part) => part[1])).size < parts.length;
  if (repeats || parts.some(([, , fraction, exponent]) => !fraction || /^0\d/.test(fraction) || exponent)) return true;
  throw lineError(
    lines[0].number,
    `${quote(lines[0].text)} may be one number with a decimal comma, or two numbers. Write decimal points, or separate columns with semicolons`,
  );
}

/** Nothing, for a single column. */
function separatorOf(lines: Line[]): string | undefined {
  const bare = lines.map(({ text }) => text.replace(/"[^"]*"/g, "0").trim());
  const some = (pattern: RegExp) => bare.some((text) => pattern.test(text));
  if (some(/;/)) return ";";
  if (some(/,\s|\s,/)) return ",";
  if (some(/\t/)) return "\t";
  if (some(/ /)) return " ";
  return some(/,/) && !hasDecimalCommas(lines) ? "," : undefined;
}

/** The cells of each line, without the empty ones at its end. Quotes must be balanced within each line. */
function split(texts: string[], separator: string | undefined): string[][] {
  const tidy = (text: string) =>
    separator === " " ? text.trim().replace(/[ \t]+/g, " ") : text.replace(/ *" */g, '"');
  const { data } = Papa.parse<string[]>(texts.map(tidy).join("\n"), { delimiter: separator ?? ";", newline: "\n" });
  return data.map((raw) => {
    const cells = raw.map((cell) => cell.trim().replace(/^'/, ""));
    while (cells.at(-1) === "") cells.pop();
    return cells;
  });
}

/** A row that begins with its name, as when a column with a header is transposed. The name is cut off. */
function withoutLabel({ number, text }: Line): Line {
  const [, label = "", rest = ""] =
    /^\s*("[^"]*"|[^,;\t]*(?=[,;\t]))[,;\t](.*)$/.exec(text) ?? /^\s*(\S+) (.*)$/.exec(text) ?? [];
  const isLabel = /^"?\p{L}/u.test(label) && !FAILED_NUMBER.test(label.replaceAll('"', ""));
  return { number, text: isLabel && rest.split(/[,;\s]+/).length > 2 ? rest : text };
}

/** Lines above the numbers are skipped as headings, but not one that may be a faulty first row. */
function checkHeadings(headings: Line[], separator: string | undefined, width: number): void {
  for (const line of headings) {
    const cells = (split([line.text], separator)[0] ?? []).filter(Boolean);
    const words = cells.filter((cell) => !isNumberLike(cell));
    const isRow =
      cells.length === width &&
      (words.length < width ? line === headings.at(-1) : words.every((word) => FAILED_NUMBER.test(word)));
    if (isRow)
      throw lineError(
        line.number,
        `${quote(words[0] ?? line.text)} is not a number. If this line is a heading, begin it with #`,
      );
  }
}

function wordError(line: Line, separator: string | undefined): InputError {
  const word = split([line.text], separator)[0]?.find((cell) => cell && !isNumberLike(cell));
  return lineError(line.number, `${quote(word ?? line.text)} is not a number`);
}

/** Drops the columns that are empty throughout, and refuses any other gap. */
function rectangular(cells: string[][], lines: Line[]): string[][] {
  const used: boolean[] = [];
  for (const row of cells) row.forEach((cell, j) => (used[j] ||= cell !== ""));
  const widest = cells.findIndex((row) => row.length === used.length);
  const longer = cells.filter((row) => row.length === used.length).length;
  if (2 * longer < cells.length) throw lineError(lines[widest].number, "it has more values than most other lines");
  return cells.map((row, i) => {
    const gap = used.findIndex((isUsed, j) => isUsed && !row[j]);
    if (gap >= 0) throw lineError(lines[i].number, `there is a gap: the value in column ${gap + 1} is missing`);
    return row.filter(Boolean);
  });
}

/** Without invisible marks, and with the full-width digits and signs of East Asian keyboards as plain ones. */
const cleaned = (text: string) =>
  text
    .replace(/[\ufeff\u200b]/g, "")
    .replaceAll("\x1a", "")
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize("NFKC"));

/** The row numbers that R and pandas write in a first column without a name. */
function hasRowNumbers(heading: string[], cells: string[][]): boolean {
  const start = cells[0][0] === "0" ? 0 : 1;
  return heading[0] === "" && cells.every((row, i) => row.length === heading.length && row[0] === String(start + i));
}

/** In a single column a gap would shift all later values. */
function checkEmptyCells(everyLine: Line[], after: number, before: number): void {
  const gap = everyLine.find(({ number, text }) => number > after && number < before && EMPTY_CELL.test(text));
  if (gap) throw lineError(gap.number, "there is a gap: the value is missing");
}

/** Whether a line counts the columns from 0, as pandas heads those that have no names. */
const isColumnCount = (cells: string[]) => cells.length > 0 && cells.every((cell, j) => cell === String(j));

/** Pandas' default heading: an empty cell above the row numbers, and then the columns' numbers. */
function isPandasHeading({ text }: Line, next: Line | undefined): boolean {
  const [corner, ...cells] = text
    .replaceAll('"', "")
    .trimEnd()
    .split(/[,;\t]/);
  return corner === "" && isColumnCount(cells) && /^"?0"?[,;\t]/.test(next?.text ?? "");
}

/** What may as well have been a heading or a missing value. */
function cautionOf(cells: string[][], lines: Line[], everyLine: Line[], isHeaded: boolean): string | undefined {
  const isWhole = (row: string[]) => row.every((cell) => /^[+-]?\d+$/.test(cell));
  // Pandas would write the value zero among fractions as 0.0, so a second bare zero shows that it is not at work.
  if (!isHeaded && cells.length > 1 && isColumnCount(cells[0]) && !cells.slice(1).some(isWhole))
    return `line ${lines[0].number}, ${quote(lines[0].text.trim())}, is read as data. If it is the heading that pandas gives to columns without a name, delete it.`;
  const blanks = lines.slice(1).flatMap(({ number }, i) => {
    const between = everyLine.slice(lines[i].number, number - 1);
    return between.find(({ text }) => !/[^\s,;"]/.test(text)) ?? [];
  });
  const isDoubleSpaced = blanks.length > 1 && blanks.length === lines.length - 1;
  if (cells[0].length > 1 || blanks.length === 0 || isDoubleSpaced) return undefined;
  return `line ${blanks[0].number} is empty, and is skipped. If a value is missing there, all later ones have moved up by a place.`;
}

function skippedText(lines: Line[]): string {
  const count = lines[lines.length - 1].number - lines[0].number + 1 - lines.length;
  return count ? `${count} empty or comment line${count > 1 ? "s" : ""} skipped` : "";
}

/** Throws an `InputError` that names the line wherever the file is faulty or could mean two things. */
export function readTable(bytes: Uint8Array): Table {
  if (bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3)
    throw new InputError("This is a spreadsheet or zip file. Save the sheet as CSV, and give that.");
  const everyLine = cleaned(decodeText(bytes, "windows-1252"))
    .split(/\r\n?|\n/)
    .map((text, i): Line => ({ number: i + 1, text }));
  const all = everyLine.filter(({ text }) => /[^\s,;"]/.test(text) && !COMMENT.test(text));
  const content = all.some(looksNumeric) ? all : all.map(withoutLabel);
  const isData = (line: Line) =>
    looksNumeric(line) && !/^[\s"]*\d{1,4}([./-])\d{1,2}\1\d{2,4}[\s",;]*$/.test(line.text);
  const numeric = content.findIndex(isData);
  const isPandas = numeric >= 0 && isPandasHeading(content[numeric], content[numeric + 1]);
  const first = numeric + Number(isPandas);
  if (first < 0) {
    const nearest = content.findLast(({ text }) => /\d/.test(text));
    if (nearest) throw wordError(nearest, /[;\t,]/.exec(nearest.text)?.[0] ?? " ");
    throw new InputError("There are no numbers in it.");
  }
  const lines = content.slice(first);
  const separator = separatorOf(lines.filter(looksNumeric));
  const faulty = lines.find((line) => !looksNumeric(line));
  if (faulty) throw wordError(faulty, separator);

  const texts = lines.map((line) => line.text);
  const [whole, above] = [rectangular(split(texts, separator), lines), content[first - 1] as Line | undefined];
  checkHeadings(content.slice(0, numeric), separator, whole[0].length);
  const heading = above ? split([above.text], separator ?? /[;,\t]/.exec(above.text)?.[0])[0] : [];
  const cells = hasRowNumbers(heading, whole) ? whole.map((row) => row.slice(1)) : whole;
  const [columns, names] = [cells[0].length, heading.filter(Boolean)];
  if (columns === 1) checkEmptyCells(everyLine, above?.number ?? 0, lines[lines.length - 1].number);
  const { values, decimalComma } = cellValues(cells.flat(), separator === ";", (k, cause) =>
    lineError(lines[Math.floor(k / columns)].number, cause),
  );
  const dialect = [
    separator && columns > 1 && `separated by ${SEPARATORS[separator]}`,
    decimalComma && "decimal commas",
    `from line ${lines[0].number}`,
    skippedText(lines),
  ];
  return {
    rows: cells.length,
    columns,
    values,
    lines: lines.map((line) => line.number),
    names: names.length < columns ? [] : names,
    dialect: dialect.filter(Boolean).join(", "),
    caution: cautionOf(cells, lines, everyLine, isPandas || names.length >= columns),
  };
}
