// The file that `pintlab sweep` writes, one run to a line, and reads again to resume.
import { readFileSync, renameSync, truncateSync, writeFileSync } from "node:fs";
import Papa from "papaparse";
import { csvLines } from "../figures/export/csv";
import { headerOf } from "../formats/dataset";
import { dataParameters, reportedParams } from "../model/data";
import type { Model } from "../model/model";
import type { Params } from "../model/parameter";
import { textParameter } from "../model/typed";
import { InputError, readSettings, resolveAuto } from "../model/validation";
import { sweepMetrics, type Point, type SweepTask } from "../notebook/sweep";
import { writing } from "./input";

/** What resuming needs to know of a run that has been written. */
interface Written {
  params: Record<string, unknown>;
  failure?: string;
  /** Of each file that it read, by parameter. */
  checksums?: Record<string, string>;
}

export interface LineFormat {
  header: string;
  line(params: Params, point: Point): string;
  /** Nothing, if the line is not one of these. */
  read(line: string): Written | undefined;
  /** The format of a file that begins with this line, if it is one of ours. */
  continuing(firstLine: string): LineFormat | undefined;
}

export const checksumsOf = (params: Params): Record<string, string> =>
  Object.fromEntries(
    Object.entries(params).flatMap(([key, value]) => {
      const header = headerOf(value);
      return header ? [[key, header.checksum]] : [];
    }),
  );

const cellsOf = (line: string): string[] => Papa.parse<string[]>(line, { delimiter: "," }).data[0] ?? [];

function unescaped(text: string): string {
  try {
    return JSON.parse(`"${text}"`) as string;
  } catch {
    return text;
  }
}

/** @param columns Those of an existing file, which may be fewer than a new one gets. */
export function csvFormat(model: Model, task: SweepTask, columns?: string[]): LineFormat {
  const keys = Object.keys(model.parameters);
  const metrics = Object.keys(sweepMetrics(model, task)).filter((key) => !keys.includes(key) && key !== "converged");
  const all = [
    ...keys,
    "converged",
    ...metrics,
    "failure",
    "doubt",
    "warnings",
    ...(dataParameters(model).length > 0 ? ["checksums"] : []),
  ];
  const header = columns ?? all;
  const [text = ""] = textParameter(model) ?? [];
  const unrecorded = keys.filter((key) => !header.includes(key));
  return {
    header: csvLines([header]),
    line(params, { metrics: values, failure, doubt = "", warnings = [] }) {
      const lost = unrecorded.find(
        (key) => params[key] !== resolveAuto(model, { ...params, [key]: model.parameters[key].default })[key],
      );
      if (lost) throw new InputError(`--resume: the file has no column for ${lost}. Choose another --out.`);
      const oneLine = (text: string) => text.replace(/\s+/g, " ");
      const cells: Params = {
        ...values,
        ...reportedParams(params),
        // A run keeps to one line of the file.
        [text]: JSON.stringify(params[text] ?? "").slice(1, -1),
        converged: Number(!failure),
        failure: oneLine(failure ?? (header.includes("doubt") ? "" : doubt)),
        doubt: oneLine(doubt),
        warnings: oneLine(warnings.join(" ")),
        checksums: Object.entries(checksumsOf(params))
          .map((pair) => pair.join("="))
          .join(" "),
      };
      return csvLines([header.map((column) => cells[column] ?? NaN)]);
    },
    read(line) {
      const cells = cellsOf(line);
      if (cells.length !== header.length) return undefined;
      // The apostrophe keeps a spreadsheet from taking text for a formula.
      const cell = (column: string) => cells[header.indexOf(column)]?.replace(/^'/, "") ?? "";
      return {
        params: Object.fromEntries(
          keys
            .filter((key) => header.includes(key))
            .map((key) => [key, key === text ? unescaped(cell(key)) : cell(key)]),
        ),
        failure: cell("failure"),
        checksums: Object.fromEntries(
          cell("checksums")
            .split(" ")
            .map((pair) => pair.split("=") as [string, string]),
        ),
      };
    },
    continuing(firstLine) {
      const found = cellsOf(firstLine);
      // An earlier version had fewer parameters and metrics.
      const isOurs =
        found.every((column) => all.includes(column)) &&
        [keys[0], "converged", metrics[0], "failure"].every((column) => found.includes(column));
      return isOurs ? csvFormat(model, task, found) : undefined;
    },
  };
}

export function jsonFormat(model: Model, task: SweepTask): LineFormat {
  const format: LineFormat = {
    header: "",
    line(params, { metrics: { seconds, ...metrics }, failure, doubt, warnings = [] }) {
      const checksums = checksumsOf(params);
      const run = { model: model.id, task, params: reportedParams(params), converged: !failure, metrics, seconds };
      return `${JSON.stringify({ ...run, failure, doubt, warnings, ...(Object.keys(checksums).length > 0 && { checksums }) })}\n`;
    },
    read(line) {
      try {
        const run = JSON.parse(line) as Written & { model?: string; task?: string };
        return run.model === model.id && run.task === task && run.params ? run : undefined;
      } catch {
        return undefined;
      }
    },
    continuing: () => format,
  };
  return format;
}

/** Equal for two runs with the same parameters, in which files are `@name`. */
export const runKey = (model: Model, params: Record<string, unknown>): string =>
  Object.keys(model.parameters)
    .map((key) => String(params[key] ?? model.parameters[key].default))
    .join();

/** Reads a sweep's file, and changes nothing until `keep` is called. */
export function openSweepFile(model: Model, path: string, usual: LineFormat) {
  const bytes = writing(path, () => readFileSync(path));
  const whole = bytes.lastIndexOf("\n") + 1;
  const lines = bytes
    .toString("utf8", 0, whole)
    .replace(/^\ufeff/, "")
    .split(/\r?\n/);
  const rest = bytes.toString("utf8", whole);
  const foreign = (line: number) =>
    new InputError(
      `--resume: line ${line} of ${path} is not from a sweep of ${model.id} in this format. The file was left as it is.`,
    );
  const opening = usual.header || `{"model":"${model.id}"`;
  const isCutOpening = opening.startsWith(rest) || rest.startsWith(opening);
  const format = whole > 0 ? usual.continuing(lines[0]) : isCutOpening && usual;
  if (!format) throw foreign(1);
  const runs = lines.flatMap((line, index) => {
    if (!line.trim() || `${line}\n` === format.header) return [];
    const run = format.read(line);
    if (!run) throw foreign(index + 1);
    const files = Object.fromEntries(dataParameters(model).map(([key]) => [key, run.params[key]]));
    return { ...run, index, key: runKey(model, { ...readSettings(model, run.params).settings, ...files }) };
  });
  /** Drops the other runs from the file, and a last line that a kill cut short. */
  function keep(kept: typeof runs): void {
    if (kept.length === runs.length) return writing(path, () => truncateSync(path, whole));
    const text = (format || usual).header + kept.map(({ index }) => `${lines[index]}\n`).join("");
    writing(path, () => {
      writeFileSync(`${path}.tmp`, text);
      renameSync(`${path}.tmp`, path);
    });
  }
  return { format, runs, keep };
}
