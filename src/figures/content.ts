import type { Chart, Numbers } from "../model/chart";
import { STOP_TEXT, isSolved, type Solution } from "../model/solution";

/** The full data behind a figure. Rows are made as they are read, because there can be millions. */
export interface DataTable {
  header: string[];
  rows: Iterable<(string | number)[]>;
}

/** What a figure shows and what it exports. */
export interface Content {
  chart: Chart;
  table(): DataTable;
  /** What is wrong with the result. Every file that is made of it says so. */
  warnings?: string[];
}

/** Why a run's answer cannot be taken as the solution. */
export const answerWarnings = ({ stop, doubts = [] }: Pick<Solution, "stop" | "doubts">): string[] =>
  isSolved(stop) ? doubts : [`Not a solution: ${STOP_TEXT[stop]}.`, ...doubts];

/** A figure's data for a file. Warnings, where there are any, stand in the first row of one more column. */
export function warnedTable({ table, warnings = [] }: Omit<Content, "chart">): DataTable {
  const { header, rows } = table();
  if (warnings.length === 0) return { header, rows };
  function* warned() {
    let text = warnings.join(" ");
    for (const row of rows) {
      yield [...row, text];
      text = "";
    }
  }
  return { header: [...header, "warning"], rows: warned() };
}

/** One method's result, with the name and colour that the method has in every figure. */
export interface Labelled<Result> {
  method: string;
  name: string;
  colour: number | "ink";
  result: Result;
  /** An earlier run, kept for comparison. */
  pinned?: boolean;
}

/** Rows that begin with a name and go on with entry i of each column. */
export function* namedRows(groups: [name: string, ...columns: Numbers[]][]): Generator<(string | number)[]> {
  for (const [name, ...columns] of groups) {
    for (let i = 0; i < columns[0].length; i++) yield [name, ...columns.map((column) => column[i])];
  }
}

/** A model's own chart, whose data are its series or its raster. */
export function chartContent(chart: Chart): Content {
  const { x, y, raster, series } = chart;
  const grids = raster
    ? [raster, ...(raster.isolines && raster.isolines.values !== raster.values ? [raster.isolines] : [])]
    : [];
  function* cells({ x: xs, y: ys, values }: NonNullable<Chart["raster"]>) {
    for (let k = 0; k < values.length; k++)
      yield [xs[Math.floor(k / ys.length)], ys[k % ys.length], ...grids.map((grid) => grid.values[k])];
  }
  const table = (): DataTable =>
    raster
      ? { header: [x, y, ...grids].map((column) => column.label), rows: cells(raster) }
      : {
          header: ["series", x.label, y.label],
          rows: namedRows(series.map((line) => [line.name ?? "", line.x, line.y])),
        };
  return { chart, table };
}

/** The view that was asked for, if there is such a view. */
export const viewAmong = (views: Record<string, string>, view = ""): string | undefined =>
  Object.hasOwn(views, view) ? view : undefined;
