import Papa from "papaparse";
import { plainLabel } from "../../models/core/text";
import type { DataTable } from "../content";

const ROWS_PER_PIECE = 20_000;

/** A table as CSV, in pieces. Numbers keep every digit, and text cannot turn into a spreadsheet formula. */
export function* csvPieces({ header, rows }: DataTable): Generator<string> {
  const unparse = (batch: (string | number)[][]) => `${Papa.unparse(batch, { escapeFormulae: true, newline: "\n" })}\n`;
  const cell = (value: string | number) =>
    typeof value === "string" ? plainLabel(value) : Number.isNaN(value) ? "" : value;
  let batch: (string | number)[][] = [header.map(plainLabel)];
  for (const row of rows) {
    if (batch.length === ROWS_PER_PIECE) {
      yield unparse(batch);
      batch = [];
    }
    batch.push(row.map(cell));
  }
  yield unparse(batch);
}
