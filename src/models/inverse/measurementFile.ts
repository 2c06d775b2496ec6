import { normalSource } from "../../numerics/functions/random";
import { extent, row, tabulate } from "../../numerics/dense/vector";
import { InputError, lineError } from "../../formats/errors";
import { nodesOf, unpackMeasurements } from "./measurements";
import { roundedText } from "../../formats/numberText";
import type { FileCodec } from "../../model/parameter";
import { packDataset } from "../../formats/dataset";
import type { Table } from "../../formats/table";
import { originText } from "../../formats/arrays/choose";
import { measuredTable, namesX } from "./measuredTable";

/** π rounded up, as 3.142 is, still counts as the end of the interval. */
const LARGEST_X = Math.PI + 5e-4;

/** A table of two rows as one of two columns. */
function upright(table: Table): Table {
  const { rows, columns, values, lines } = table;
  if (rows > 2 || columns <= rows) return table;
  const turned = tabulate(values.length, (k) => values[(k % rows) * columns + Math.floor(k / rows)]);
  return {
    ...table,
    rows: columns,
    columns: rows,
    values: turned,
    names: [],
    lines: new Int32Array(columns).fill(lines[0]),
  };
}

function isEvenlySpaced(list: Float64Array): boolean {
  const sorted = list.slice().sort();
  const step = (sorted[list.length - 1] - sorted[0]) / (list.length - 1);
  return step > 0 && sorted.every((x, i) => Math.abs(x - sorted[0] - i * step) < 0.05 * step);
}

/** Puts x first where the heading says that it is second. Values between 0 and π could otherwise pass for x. */
function withXFirst(table: Table): Table {
  const { rows, columns, values, lines, names } = table;
  if (columns === 1 && names.length === 2 && names.some(namesX))
    throw lineError(lines[0], "the heading names two columns, but one of them has no numbers");
  if (columns === 1 && namesX(names[0]))
    return { ...table, caution: "its only column is headed as x, and is read as the values." };
  if (columns !== 2 || namesX(names[0])) return table;
  if (namesX(names[1])) return { ...table, values: values.map((_, k) => values[k ^ 1]) };
  const [first, second] = [0, 1].map((j) => tabulate(rows, (i) => values[2 * i + j]));
  if (rows > 4 && isEvenlySpaced(second) && !isEvenlySpaced(first))
    throw lineError(
      lines[0],
      "the second column is evenly spaced, and may be x. Put x first, or head its column with x",
    );
  return table;
}

function faultInX({ rows, values, lines }: Table): InputError | undefined {
  const sorted = tabulate(rows, (i) => values[2 * i]).sort();
  const repeated = sorted.find((x, i) => x === sorted[i + 1]);
  let seenOn: number | undefined;
  for (let i = 0; i < rows; i++) {
    const x = values[2 * i];
    if (x < -1e-9 || x > LARGEST_X)
      return lineError(
        lines[i],
        `x = ${x} lies outside [0, π]. The first of two columns is x. To map a length L onto π, give x·π/L, which also rescales the model`,
      );
    if (x !== repeated) continue;
    if (seenOn) return lineError(lines[i], `x = ${x} is repeated from line ${seenOn}`);
    seenOn = lines[i];
  }
  return undefined;
}

function layoutOf(table: Table): { kind: string; summary: string } {
  const { rows, columns, values, lines } = table;
  if (values.length < 2) throw lineError(lines[0], "there is only one number, and at least two are needed");
  const fault = columns === 2 ? faultInX(table) : undefined;
  const [low, high] = extent(columns === 2 && !fault ? tabulate(rows, (i) => values[2 * i + 1]) : values);
  const ends = `from ${roundedText(low)} to ${roundedText(high)}`;
  if (columns === 1) return { kind: "values", summary: `${rows} values ${ends}` };
  if (columns === 2 && !fault) return { kind: "pairs", summary: `${rows} pairs x and value, with values ${ends}` };
  if (rows === columns) return { kind: "grid", summary: `${rows} × ${columns} values ${ends}` };
  throw (
    fault ??
    lineError(
      lines[0],
      `the table has ${rows} rows of ${columns}, but it must be one column, two columns (x and value) or square`,
    )
  );
}

const MOST_SAMPLE_POINTS = 256;

export const measurementFile: FileCodec = {
  read(bytes, name, part = {}) {
    const { table: given, origin, isOrdered } = measuredTable(bytes, part);
    const table = isOrdered ? given : withXFirst(upright(given));
    const { kind, summary } = layoutOf(table);
    return packDataset(
      {
        kind,
        name,
        summary: summary + originText(origin, table.dialect),
        rows: table.rows,
        columns: table.columns,
        caution: table.caution,
      },
      table.values,
    );
  },

  *write(value) {
    const { header, reals } = unpackMeasurements(value);
    // Semicolons, so that no line can be taken for a number with a decimal comma.
    for (let i = 0; i < header.rows; i++) yield `${row(reals, i, header.columns).join(";")}\n`;
  },

  // On the current mesh, so that nothing is interpolated.
  sample({ example, nx }) {
    const noise = normalSource(1);
    const nodes = [...nodesOf(Math.min(Number(nx), MOST_SAMPLE_POINTS))];
    const shape = (x: number) => Math.sin(x) + 0.25 * Math.sin(2 * x) + 0.1 * Math.sin(3 * x);
    const measured = (value: number) => (value + 1e-4 * noise()).toFixed(6);
    const lines = String(example).endsWith("2d")
      ? [
          "# Made-up final state: one row for each x, one column for each y",
          ...nodes.map((x) => nodes.map((y) => measured(shape(x) * Math.sin(y))).join()),
        ]
      : [
          "# Made-up final state, with noise of standard deviation 1e-4",
          "x,value",
          ...nodes.map((x) => `${x.toFixed(8)},${measured(shape(x))}`),
        ];
    return `${lines.join("\n")}\n`;
  },
};
