// The one reader for tables of numbers, as spreadsheets, scripts and instruments save them.
import Papa from "papaparse";
import { InputError, lineError, quote } from "./errors";
import { decodeText } from "./text";
import { Lines, type Line } from "./lines";
import { cellValues, isNumberLike } from "./cells";

export interface Table {
  rows: number;
  columns: number;
  /** Row-major. */
  values: Float64Array;
  /** Likewise, where an array is complex. */
  imaginary?: Float64Array;
  /** The line of the file that each row is on, from 1. */
  lines: Int32Array;
  /** The cells of the line above the numbers, if it has at least one for each column. */
  names: string[];
  /** How the file was understood, in a few words. Empty for an array that was not text. */
  dialect: string;
  /** Which way it was read, where there are two. */
  caution?: string;
}

const SEPARATORS: Record<string, string> = { ";": "semicolons", ",": "commas", "\t": "tabs", " ": "spaces" };
const COMMENT = /^["\s]*(#(?!N\/A|NV|[A-Z/0]+[!?]|##+[\s,;"]*$)|%|\/\/|```)/;
const ONLY_NUMBERS = /^[\d\s.,;"'’+\-−–eEdD]*$/;
/** What programs write where they have no number, and what a slip of the hand makes of one. */
const FAILED_NUMBER =
  /^([+-]?(nan|n\/?a|inf(inity)?|null|none|missing|error)|#.*|[-?.]|([<>~≈] ?|\p{L}+\.? )?[+-]?\d*[.,]\d[^.\s]*( \S{1,3})?|[+-]?\d+\D?\d*)$/iu;

/** How a program writes the empty cell of a single column. An empty line, on the other hand, is only spacing. */
const EMPTY_CELL = /^\s*""\s*$/;

const looksNumeric = ({ text }: Line) =>
  ONLY_NUMBERS.test(text) && /\d/.test(text) && (!text.includes('"') || text.split('"').length % 2 === 1);

/** Whether lines such as `0,25` are single numbers with a decimal comma, and not pairs of whole numbers. */
function hasDecimalCommas(lines: Lines): boolean {
  const wholes = new Float64Array(lines.length);
  let count = 0;
  let isSure = false;
  for (const line of lines) {
    if (!looksNumeric(line)) continue;
    const [, whole, fraction, exponent] = /^\s*([+\-−]?\d+)(?:,(\d+)(e[+-]?\d+)?)?\s*$/i.exec(line.text) ?? [];
    if (!whole) return false;
    wholes[count++] = Number(whole.replace("−", "-"));
    isSure ||= !fraction || /^0\d/.test(fraction) || !!exponent;
  }
  const repeats = (value: number, k: number) => k > 0 && value === wholes[k - 1];
  if (isSure || wholes.subarray(0, count).sort().some(repeats)) return true;
  const { number, text } = lines.at(0);
  throw lineError(
    number,
    `${quote(text)} may be one number with a decimal comma, or two numbers. Write decimal points, or separate columns with semicolons`,
  );
}

/** In order of precedence. */
const SIGNS: [RegExp, string][] = [
  [/;/, ";"],
  [/,\s|\s,/, ","],
  [/\t/, "\t"],
  [/ /, " "],
  [/,/, ","],
];

/** Nothing, for a single column. */
function separatorOf(lines: Lines): string | undefined {
  let best = SIGNS.length;
  for (const line of lines) {
    if (best === 0) break;
    if (!looksNumeric(line)) continue;
    const bare = line.text.replace(/"[^"]*"/g, "0").trim();
    for (let k = 0; k < best; k++) if (SIGNS[k][0].test(bare)) best = k;
  }
  return best === SIGNS.length - 1 && hasDecimalCommas(lines) ? undefined : SIGNS[best]?.[1];
}

/** The cells of a line, without the empty ones at its end. */
function split(text: string, delimiter = ";"): string[] {
  const tidy = delimiter === " " ? text.trim().replace(/[ \t]+/g, " ") : text;
  let cells: string[];
  if (tidy.includes('"')) {
    const tight = delimiter === " " ? tidy : tidy.replace(/ +/g, " ").replace(/ ?" ?/g, '"');
    cells = new Papa.Parser({ delimiter, newline: "\n" }).parse(tight, 0, false).data[0];
  } else cells = tidy.split(delimiter);
  for (let j = 0; j < cells.length; j++) {
    const cell = cells[j].trim();
    cells[j] = cell[0] === "'" ? cell.slice(1) : cell;
  }
  while (cells.at(-1) === "") cells.pop();
  return cells;
}

/** A row that begins with its name, as when a column with a header is transposed. The name is cut off. */
function withoutLabel({ number, text }: Line): Line {
  const [, label = "", rest = ""] =
    /^\s*("[^"]*"|[^,;\t]*(?=[,;\t]))[,;\t](.*)$/.exec(text) ?? /^\s*(\S+) (.*)$/.exec(text) ?? [];
  const isLabel = /^"?\p{L}/u.test(label) && !FAILED_NUMBER.test(label.replaceAll('"', ""));
  return { number, text: isLabel && rest.split(/[,;\s]+/).length > 2 ? rest : text };
}

/** A heading is looked for this far down. */
const MOST_TITLE_LINES = 100;

/** A value with a unit or a currency is none. */
const isRemark = (cell: string) => /^\p{L}/u.test(cell) && !FAILED_NUMBER.test(cell.slice(0, 100));

/** Without the headed columns of remarks or labels. One that has a number anywhere, or a failed one, stays. */
function withoutRemarks(all: Lines): Lines {
  const separator = all.length > 0 && [";", "\t", ","].find((mark) => all.at(all.length - 1).text.includes(mark));
  if (!separator) return all;
  const first = all.slice(0, MOST_TITLE_LINES).findIndex(({ text }) => split(text, separator).some(isNumberLike));
  if (first < 1 || all.slice(first).findIndex((line) => !looksNumeric(line)) < 0) return all;
  const heading = all.at(first - 1);
  const names = split(heading.text, separator);
  const worded = new Set<number>();
  const numeric = new Set<number>();
  for (const { text } of all.slice(first))
    split(text, separator).forEach((cell, j) => {
      if (cell) (isRemark(cell) ? worded : numeric).add(j);
    });
  const isKept = (_: string, j: number) => numeric.has(j) || !worded.has(j);
  if (names.every(isKept) || [...numeric, ...worded].some((j) => j > 0 && !names[j])) return all;
  const written = (cell: string) => (cell.includes(separator) ? `"${cell.replaceAll('"', "")}"` : cell);
  return all.map(({ number, text }) => ({
    number,
    text: number < heading.number ? text : split(text, separator).filter(isKept).map(written).join(separator),
  }));
}

/** Lines above the numbers are skipped as headings, but not one that may be a faulty first row. */
function checkHeadings(headings: Lines, separator: string | undefined, width: number): void {
  for (const line of headings) {
    const cells = split(line.text, separator).filter(Boolean);
    const words = cells.filter((cell) => !isNumberLike(cell));
    const isRow =
      cells.length === width &&
      (words.length < width
        ? line.number === headings.at(headings.length - 1).number
        : words.every((word) => FAILED_NUMBER.test(word)));
    if (isRow)
      throw lineError(
        line.number,
        `${quote(words[0] ?? line.text)} is not a number. If this line is a heading, begin it with #`,
      );
  }
}

function wordError(line: Line, separator: string | undefined): InputError {
  const word = split(line.text, separator).find((cell) => cell && !isNumberLike(cell));
  return lineError(line.number, `${quote(word ?? line.text)} is not a number`);
}

/** The number of columns that are not empty throughout, and which they are. Any other gap is refused. */
function filledColumns(lines: Lines, separator: string | undefined) {
  const used: boolean[] = [];
  let widest = 0;
  let longer = 0;
  let fewest = Infinity;
  for (const { number, text } of lines) {
    const row = split(text, separator);
    if (row.length > used.length) {
      widest = number;
      longer = 0;
    }
    let filled = 0;
    for (let j = 0; j < row.length; j++) {
      used[j] ||= row[j] !== "";
      if (row[j]) filled++;
    }
    if (row.length === used.length) longer++;
    fewest = Math.min(fewest, filled);
  }
  if (2 * longer < lines.length) throw lineError(widest, "it has more values than most other lines");
  const width = used.reduce((sum, isUsed) => sum + Number(isUsed), 0);
  for (const { number, text } of fewest < width ? lines : []) {
    const row = split(text, separator);
    const gap = used.findIndex((isUsed, j) => isUsed && !row[j]);
    if (gap >= 0) throw lineError(number, `there is a gap: the value in column ${gap + 1} is missing`);
  }
  return { width, used };
}

/** Without invisible marks, and with the full-width digits and signs of East Asian keyboards as plain ones. */
const cleaned = (text: string) =>
  text
    .replace(/[\ufeff\u200b]/g, "")
    .replaceAll("\x1a", "")
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize("NFKC"));

/** The row numbers that R and pandas write in a first column without a name. */
function hasRowNumbers(heading: string[], lines: Lines, cellsOf: (line: Line) => string[]): boolean {
  if (heading[0] !== "") return false;
  const first = cellsOf(lines.at(0));
  const start = first[0] === "0" ? 0 : 1;
  return first.length === heading.length && lines.findIndex((line, i) => cellsOf(line)[0] !== String(start + i)) < 0;
}

/** In a single column a gap would shift all later values. */
function checkEmptyCells(between: Lines): void {
  const gap = between.findIndex(({ text }) => EMPTY_CELL.test(text));
  if (gap >= 0) throw lineError(between.numbers[gap], "there is a gap: the value is missing");
}

/** Whether a line counts the columns from 0, as pandas heads those that have no names. */
const isColumnCount = (cells: string[]) => cells.length > 0 && cells.every((cell, j) => cell === String(j));

/** Pandas' default heading: an empty cell above the row numbers, and then the columns' numbers. */
function isPandasHeading({ text }: Line, next: Line): boolean {
  const [corner, ...cells] = text
    .replaceAll('"', "")
    .trimEnd()
    .split(/[,;\t]/);
  return corner === "" && isColumnCount(cells) && /^"?0"?[,;\t]/.test(next.text);
}

/** What may as well have been a heading or a missing value. */
function cautionOf(
  lines: Lines,
  cellsOf: (line: Line) => string[],
  everyLine: Lines,
  isHeaded: boolean,
): string | undefined {
  const isWhole = (line: Line, i: number) => i > 0 && cellsOf(line).every((cell) => /^[+-]?\d+$/.test(cell));
  const top = lines.at(0);
  // Pandas would write the value zero among fractions as 0.0, so a second bare zero shows that it is not at work.
  if (!isHeaded && lines.length > 1 && isColumnCount(cellsOf(top)) && lines.findIndex(isWhole) < 0)
    return `line ${top.number}, ${quote(top.text.trim())}, is read as data. If it is the heading that pandas gives to columns without a name, delete it.`;
  if (cellsOf(top).length > 1) return undefined;
  const { numbers } = lines;
  let firstBlank = 0;
  let blanks = 0;
  for (let i = 1; i < numbers.length; i++) {
    let number = numbers[i - 1] + 1;
    while (number < numbers[i] && hasContent(everyLine.at(number - 1))) number++;
    if (number === numbers[i]) continue;
    firstBlank ||= number;
    blanks++;
  }
  const isDoubleSpaced = blanks > 1 && blanks === lines.length - 1;
  if (blanks === 0 || isDoubleSpaced) return undefined;
  return `line ${firstBlank} is empty, and is skipped. If a value is missing there, all later ones have moved up by a place.`;
}

function skippedText({ numbers }: Lines): string {
  const count = numbers[numbers.length - 1] - numbers[0] + 1 - numbers.length;
  return count ? `${count} empty or comment line${count > 1 ? "s" : ""} skipped` : "";
}

const hasContent = ({ text }: Line) => /[^\s,;"]/.test(text);
const isData = (line: Line) => looksNumeric(line) && !/^[\s"]*\d{1,4}([./-])\d{1,2}\1\d{2,4}[\s",;]*$/.test(line.text);

/**
 * Throws an `InputError` that names the line wherever the file is faulty or could mean two things. It passes over the
 * text several times, and keeps no line or cell: besides the text, it takes 12 bytes a line and 9 a number.
 */
export function readTable(bytes: Uint8Array): Table {
  const everyLine = Lines.of(cleaned(decodeText(bytes, "windows-1252")));
  const all = withoutRemarks(everyLine.filter((line) => hasContent(line) && !COMMENT.test(line.text)));
  const content = all.findIndex(looksNumeric) >= 0 ? all : all.map(withoutLabel);
  const numeric = content.findIndex(isData);
  if (numeric < 0) {
    const withDigits = content.filter(({ text }) => /\d/.test(text));
    if (withDigits.length === 0) throw new InputError("There are no numbers in it.");
    const nearest = withDigits.at(withDigits.length - 1);
    throw wordError(nearest, /[;\t,]/.exec(nearest.text)?.[0] ?? " ");
  }
  const isPandas = numeric + 1 < content.length && isPandasHeading(content.at(numeric), content.at(numeric + 1));
  const first = numeric + Number(isPandas);
  const lines = content.slice(first);
  const { numbers } = lines;
  const separator = separatorOf(lines);
  const faulty = lines.findIndex((line) => !looksNumeric(line));
  if (faulty >= 0) throw wordError(lines.at(faulty), separator);

  const { width, used } = filledColumns(lines, separator);
  checkHeadings(content.slice(0, numeric), separator, width);
  const above = first > 0 ? content.at(first - 1) : undefined;
  const heading = above ? split(above.text, separator ?? /[;,\t]/.exec(above.text)?.[0]) : [];
  function filled({ text }: Line) {
    const cells = split(text, separator);
    return cells.length > width ? cells.filter(Boolean) : cells;
  }
  const isNumbered = hasRowNumbers(heading, lines, filled);
  const cellsOf = isNumbered ? (line: Line) => filled(line).slice(1) : filled;
  const columns = width - Number(isNumbered);
  const isAligned =
    columns > 1 && separator !== " " && used.every((isUsed, j) => !isUsed || heading[j] || (isNumbered && j === 0));
  const names = heading.filter((name, j) => name && (used[j] || !isAligned));
  const hollow = isAligned && heading.find((name, j) => name && !used[j]);
  if (columns === 1) checkEmptyCells(everyLine.slice(above?.number ?? 0, numbers[lines.length - 1]));
  function* cells() {
    for (const line of lines) yield* cellsOf(line);
  }
  const { values, decimalComma } = cellValues(cells(), lines.length * columns, separator === ";", (k, cause) =>
    lineError(numbers[Math.floor(k / columns)], cause),
  );
  const dialect = [
    separator && columns > 1 && `separated by ${SEPARATORS[separator]}`,
    decimalComma && "decimal commas",
    `from line ${numbers[0]}`,
    skippedText(lines),
  ];
  return {
    rows: lines.length,
    columns,
    values,
    lines: numbers,
    names: names.length < columns ? [] : names,
    dialect: dialect.filter(Boolean).join(", "),
    caution: hollow
      ? `the column ${quote(hollow)} has no numbers, and is left out.`
      : cautionOf(lines, cellsOf, everyLine, isPandas || names.length >= columns),
  };
}
