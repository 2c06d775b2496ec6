// The sheets of an `.xlsx` workbook. Each becomes text for the table reader, so headings and gaps mean what they do in CSV.
import { InputError } from "../errors";
import { readTable } from "../table";
import type { Members } from "./archives";
import { damaged, textAt, type Item } from "./item";

const FORMAT = "Excel";
const MOST_ROWS = 1_048_576;
const MOST_CELLS = 2e7;
const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

const unescaped = (text: string) =>
  text.replace(/&(#?)(\w{1,6});/g, (whole, isCode: string, name: string) =>
    isCode ? String.fromCharCode(Number(`0${name}`)) : Object.hasOwn(ENTITIES, name) ? ENTITIES[name] : whole,
  );

interface Tag {
  /** Without its namespace. That of an end tag begins with a slash. */
  name: string;
  /** The text up to the next tag. */
  text: string;
  get(attribute: string): string | undefined;
}

/** One tag at a time, since a tree would take many times the file's memory. */
function* tagsOf(bytes: Uint8Array = new Uint8Array()): Generator<Tag> {
  for (const [, slash, name, rest = "", text] of textAt(bytes).matchAll(
    /<(\/?)(?:\w+:)?(\w+)([\s/][^<>]*)?>([^<]*)/g,
  )) {
    const get = (attribute: string) => {
      for (const [, key, , value] of rest.matchAll(/[\s:](\w+)=(["'])(.*?)\2/g))
        if (key === attribute) return unescaped(value);
      return undefined;
    };
    yield { name: slash + name, text, get };
  }
}

function sharedStrings(bytes?: Uint8Array): string[] {
  const strings: string[] = [];
  for (const { name, text } of tagsOf(bytes)) {
    if (name === "si") strings.push("");
    else if (name === "t" && strings.length > 0) strings[strings.length - 1] += text;
  }
  return strings;
}

/** For each style, whether it shows its number as a date or a time of day. */
function dateStyles(bytes?: Uint8Array): boolean[] {
  const dates = new Set([14, 15, 16, 17, 18, 19, 20, 21, 22, 45, 46, 47]);
  let styles: boolean[] = [];
  for (const { name, get } of tagsOf(bytes)) {
    if (
      name === "numFmt" &&
      /[dyh]/i.test(
        get("formatCode")
          ?.slice(0, 255)
          .replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, "") ?? "",
      )
    )
      dates.add(Number(get("numFmtId")));
    if (name === "cellXfs") styles = [];
    if (name === "xf") styles.push(dates.has(Number(get("numFmtId"))));
  }
  return styles;
}

/** A line for each row, with tabs between its cells. */
function sheetText(sheet: Uint8Array | undefined, strings: string[], isDate: boolean[]): string {
  const lines: string[] = [];
  let cells: string[] = [];
  let row = 0;
  let column = 0;
  let room = MOST_CELLS;
  let cell: Tag | undefined;
  for (const tag of tagsOf(sheet)) {
    const { name, text } = tag;
    if (name === "row") {
      row = Number(tag.get("r") ?? row + 1);
      if (!(Number.isInteger(row) && row >= 1 && row <= MOST_ROWS)) throw damaged(FORMAT);
      cells = [];
      column = 0;
    } else if (name === "/row") {
      lines[row - 1] = cells.join("\t");
      if ((room -= cells.length) < 0) throw new InputError("This sheet has too many cells.");
    } else if (name === "c") {
      cell = tag;
      const [letters = ""] = /^[A-Z]{1,3}/.exec(tag.get("r") ?? "") ?? [];
      column = [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0) || column + 1;
    } else if (name === "f") cells[column - 1] = "#UNCALCULATED!";
    else if (cell && (name === "t" || (name === "v" && (text || cell.get("t") === "str")))) {
      const type = cell.get("t") ?? "n";
      let value = type === "s" ? (strings[Number(text)] ?? "#REF!") : text;
      if (type === "b") value = text === "1" ? "TRUE" : "FALSE";
      if (type === "d" || (type === "n" && isDate[Number(cell.get("s"))])) value = "a date";
      const plain = unescaped(value.slice(0, 100)).replace(/[\s"]+/g, " ");
      cells[column - 1] = (name === "t" ? (cells[column - 1] ?? "") : "") + plain;
      room -= plain.length / 10;
    }
  }
  return lines.join("\n");
}

function hasNumbers(sheet?: Uint8Array): boolean {
  let isNumber = false;
  for (const { name, get } of tagsOf(sheet)) {
    if (name === "c") isNumber = (get("t") ?? "n") === "n";
    if (name === "v" && isNumber) return true;
  }
  return false;
}

export function sheetItems(members: Members): Item[] {
  const paths = new Map<string | undefined, string | undefined>();
  for (const { get } of tagsOf(members.get("xl/_rels/workbook.xml.rels"))) paths.set(get("Id"), get("Target"));
  const sheets = [...tagsOf(members.get("xl/workbook.xml"))].filter(({ name }) => name === "sheet");
  if (sheets.length > members.size) throw damaged(FORMAT);
  return sheets.map(({ get }) => {
    const sheet = members.get(`xl/${paths.get(get("id"))?.replace(/^\/xl\//, "")}`);
    return {
      name: get("name") ?? "",
      isUnlikely: !hasNumbers(sheet),
      read() {
        const text = sheetText(
          sheet,
          sharedStrings(members.get("xl/sharedStrings.xml")),
          dateStyles(members.get("xl/styles.xml")),
        );
        const table = readTable(new TextEncoder().encode(text));
        return { ...table, dialect: `from row ${table.lines[0]}` };
      },
    };
  });
}
