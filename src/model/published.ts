import type { Params, Value } from "./parameter";

export type Tolerance = { abs: number } | { rel: number };
export const SIZES = ["small", "medium", "large"] as const;
export type Size = (typeof SIZES)[number];

export interface Column {
  label: string;
  metric: string;
  tolerance: Tolerance;
  /** Not printed in the paper: the numbers come from an independent SciPy computation. */
  independent?: boolean;
}

/** The columns that one run fills. */
export interface ColumnGroup {
  label: string;
  params: Params;
  columns: Column[];
}

/** What sets a run apart from a small one that reproduces the printed numbers. */
export interface Remarks {
  size?: Size;
  /** There is only the printed value, which nobody has reproduced, so a miss does not count as a failure. */
  unchecked?: boolean;
  /** The printed values are known not to be reproducible; `reference` is the target. */
  differs?: boolean;
  /** Independently computed values, by column, where they are not the printed ones. */
  reference?: (number | null)[];
  tolerance?: (Tolerance | null)[];
  /** An index into `Published.notes`. */
  note?: number;
  params?: Params;
  /** A different metric, by column: for an entry that is printed as "singular", say. */
  metric?: (string | null)[];
}

/** One run: its printed value for each column, then any remarks. */
export type Cell = (number | null | Remarks)[];

export interface Table {
  name: string;
  caption: string;
  params: Params;
  /** The parameters whose values begin each row. The rest of the row is one cell for each group. */
  rowKeys: string[];
  groups: ColumnGroup[];
  rows: (Value | Cell | null)[][];
}

/** A run that the paper prints no numbers for, with values from an independent SciPy computation. */
export interface Check {
  source: string;
  task: "solve" | "spectrum";
  params: Params;
  size?: Size;
  expect: Record<string, [reference: number, tolerance: Tolerance]>;
}

export interface Published {
  tables: Table[];
  checks: Check[];
  notes: string[];
}

export interface Expectation {
  metric: string;
  printed?: number;
  reference?: number;
  tolerance: Tolerance;
}

/** One run and what it should give. */
export interface Case {
  source: string;
  task: "solve" | "spectrum";
  params: Params;
  size: Size;
  status: "reproduced" | "differs" | "unchecked" | "independent";
  note?: string;
  /** By column, with a gap where nothing is printed. */
  expect: (Expectation | undefined)[];
}

/** The cases of a table, by row and then by group. */
export function tableCases(table: Table, notes: string[]): (Case | undefined)[][] {
  return table.rows.map((row) => {
    const rowParams = Object.fromEntries(table.rowKeys.map((key, i) => [key, row[i] as Value]));
    return table.groups.map((group, g): Case | undefined => {
      const cell = row[table.rowKeys.length + g] as Cell | null | undefined;
      if (!cell) return undefined;
      const remarks = (cell[group.columns.length] ?? {}) as Remarks;
      const expect = group.columns.map((column, c) => {
        const value = cell[c] as number | null;
        if (value === null && !remarks.reference?.[c]) return undefined;
        return {
          metric: remarks.metric?.[c] ?? column.metric,
          printed: column.independent ? undefined : (value ?? undefined),
          reference: (column.independent ? value : remarks.reference?.[c]) ?? undefined,
          tolerance: remarks.tolerance?.[c] ?? column.tolerance,
        };
      });
      return {
        source: table.name,
        task: "solve",
        params: { ...table.params, ...rowParams, ...group.params, ...remarks.params },
        size: remarks.size ?? "small",
        status: remarks.unchecked ? "unchecked" : remarks.differs ? "differs" : "reproduced",
        note: remarks.note === undefined ? undefined : notes[remarks.note],
        expect,
      };
    });
  });
}

export function checkCase({ source, task, params, size = "small", expect }: Check): Case {
  const expectations = Object.entries(expect).map(([metric, [reference, tolerance]]) => ({
    metric,
    reference,
    tolerance,
  }));
  return { source, task, params, size, status: "independent", expect: expectations };
}

export function allCases({ tables, checks, notes }: Published): Case[] {
  const printed = tables.flatMap((table) => tableCases(table, notes).flat());
  return [...printed.filter((item) => item !== undefined), ...checks.map(checkCase)];
}

/** `differs`: the printed value is missed, as is known, and the independent one is met. */
export type Outcome = "match" | "differs" | "miss";

export function judge(
  { printed, reference, tolerance }: Expectation,
  status: Case["status"],
  value: number | undefined,
): Outcome {
  const meets = (target: number | undefined) =>
    target !== undefined &&
    value !== undefined &&
    Math.abs(value - target) <= ("abs" in tolerance ? tolerance.abs : tolerance.rel * Math.abs(target));
  if (status === "differs" && !meets(reference ?? printed)) return "miss";
  if (meets(printed ?? reference)) return "match";
  return meets(reference) ? "differs" : "miss";
}
