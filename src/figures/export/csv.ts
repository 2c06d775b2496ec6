import Papa from "papaparse";
import { plainLabel } from "../../formats/text";
import type { DataTable } from "../content";

const ROWS_PER_PIECE = 20_000;

const cell = (value: string | number) =>
  typeof value === "string" ? plainLabel(value) : Number.isNaN(value) ? "" : value;

/** Numbers keep every digit, and text cannot turn into a spreadsheet formula. */
export const csvLines = (rows: (string | number)[][]): string =>
  `${Papa.unparse(
    rows.map((row) => row.map(cell)),
    { escapeFormulae: true, newline: "\n" },
  )}\n`;

/** A table as CSV, in pieces. */
export function* csvPieces({ header, rows }: DataTable): Generator<string> {
  let batch: (string | number)[][] = [header];
  for (const row of rows) {
    if (batch.length === ROWS_PER_PIECE) {
      yield csvLines(batch);
      batch = [];
    }
    batch.push(row);
  }
  yield csvLines(batch);
}
