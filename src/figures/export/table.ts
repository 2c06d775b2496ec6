// A printed table, as booktabs LaTeX, Markdown and CSV.
import { exactText, roundedText } from "../../formats/numberText";
import { labelRuns, plainLabel } from "../../formats/text";
import { csvLines } from "./csv";
import { latexComment, latexText } from "./latex";

/** A result is rounded to significant `digits` or to `decimals`, and a bare number only where it is long. */
export type Entry = string | number | { value: number; digits?: number; decimals?: number; dagger?: boolean };

export interface PrintTable {
  header: string[];
  /** Headings that each stand over several of the last columns. */
  groups?: { title: string; span: number }[];
  rows: Entry[][];
  /** Printed below the table. */
  notes?: string[];
  /** For the source alone. */
  comments?: string[];
  /** The reason for each dagger. */
  warnings?: string[];
}

export const hasDagger = (entry: Entry): boolean => typeof entry === "object" && !!entry.dagger;

/** The digits and the exponent. Nothing, where there is no number. */
function numberParts(entry: Exclude<Entry, string>): string[] {
  const { value, digits, decimals } =
    typeof entry === "number" ? { value: entry, digits: undefined, decimals: undefined } : entry;
  if (!Number.isFinite(value)) return [];
  if (decimals !== undefined) return [value.toFixed(decimals)];
  return (!digits && exactText(value).length <= 7 ? exactText(value) : roundedText(value, digits ?? 4)).split("e");
}

/** An entry as a label, without its dagger. */
export function entryLabel(entry: Entry): string {
  if (typeof entry === "string") return entry;
  const [digits = "–", exponent] = numberParts(entry);
  return (exponent ? `${digits === "1" ? "" : `${digits} × `}10^{${exponent}}` : digits).replaceAll("-", "−");
}

function latexEntry(entry: Entry): string {
  if (typeof entry === "string") return latexText(entry);
  const [digits, exponent] = numberParts(entry);
  const number = exponent
    ? `$${digits === "1" ? "" : `${digits} \\times `}10^{${exponent}}$`
    : digits
      ? `$${digits}$`
      : "--";
  return number + (hasDagger(entry) ? "\\rlap{$^\\dagger$}" : "");
}

/** How many columns stand before the first group. */
export const stubWidth = ({ header, groups = [] }: PrintTable): number =>
  header.length - groups.reduce((sum, { span }) => sum + span, 0);

function latexGroups(table: PrintTable): string[] {
  if (!table.groups) return [];
  let last = stubWidth(table);
  const titles = table.groups.map(({ title, span }) => `\\multicolumn{${span}}{c}{${latexText(title)}}`);
  const rules = table.groups.map(({ span }) => `\\cmidrule(lr){${last + 1}-${(last += span)}}`);
  return [`  ${"& ".repeat(stubWidth(table))}${titles.join(" & ")} \\\\`, `  ${rules.join(" ")}`];
}

/** A `tabular` for the booktabs package. */
export function latexTable(table: PrintTable): string {
  const { header, rows, notes = [], comments = [], warnings = [] } = table;
  const line = (cells: Entry[]) => `  ${cells.map(latexEntry).join(" & ")} \\\\`;
  return [
    "% Needs \\usepackage{booktabs}",
    ...[...comments, ...warnings.map(plainLabel)].map(latexComment),
    `\\begin{tabular}{${"r".repeat(header.length)}}`,
    "  \\toprule",
    ...latexGroups(table),
    line(header),
    "  \\midrule",
    ...rows.map(line),
    "  \\bottomrule",
    ...notes.map((note) => `  \\multicolumn{${header.length}}{l}{\\footnotesize ${latexText(note)}} \\\\`),
    "\\end{tabular}",
    "",
  ].join("\n");
}

/** For formats that have one row of heads. */
function flatHeader(table: PrintTable): string[] {
  const stub = Array<string>(stubWidth(table)).fill("");
  const titles = [
    ...stub,
    ...(table.groups ?? []).flatMap(({ title, span }) => Array<string>(span).fill(`${title}: `)),
  ];
  return table.header.map((head, i) => titles[i] + head);
}

function markdownTable(table: PrintTable): string {
  const text = (label: string) =>
    labelRuns(label)
      .map(({ text, script }) => {
        const escaped = text.replace(/\s+/g, " ").replace(/[\\`*_[\]<>|$&~!#]/g, "\\$&");
        return script ? `<${script}>${escaped}</${script}>` : escaped;
      })
      .join("");
  const line = (cells: Entry[]) =>
    `| ${cells.map((cell) => text(entryLabel(cell)) + (hasDagger(cell) ? "†" : "")).join(" | ")} |`;
  const notes = (table.notes ?? []).flatMap((note) => ["", text(note)]);
  return [
    line(flatHeader(table)),
    `|${" ---: |".repeat(table.header.length)}`,
    ...table.rows.map(line),
    ...notes,
    "",
  ].join("\n");
}

/** Numbers keep every digit and stay numbers, so the daggers go into a last column, which names their columns. */
function csvTable(table: PrintTable): string {
  const header = flatHeader(table);
  const marked = table.rows.some((row) => row.some(hasDagger));
  const rows = table.rows.map((row) => {
    const flawed = header.filter((_, i) => hasDagger(row[i]));
    const note = flawed.length > 0 ? `† Not truly converged: ${flawed.join("; ")}` : "";
    return [...row.map((cell) => (typeof cell === "object" ? cell.value : cell)), ...(marked ? [note] : [])];
  });
  return csvLines([[...header, ...(marked ? ["warning"] : [])], ...rows]);
}

/** By extension. */
export const TABLE_WRITERS = { tex: latexTable, md: markdownTable, csv: csvTable };
