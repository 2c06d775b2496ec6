import { appendFileSync, existsSync, readFileSync, statSync, truncateSync } from "node:fs";
import Papa from "papaparse";
import { csvLines } from "../figures/export/csv";
import { dataParameters, reportedParams } from "../models/core/data/files";
import type { Model } from "../models/core/model";
import type { Params } from "../models/core/parameter";
import { InputError, quote, readSettings, resolveAuto, validParams } from "../models/core/validation";
import { findModel } from "../models/registry";
import { gridOf, pointOf, sweepMetrics, type Point, type SweepTask } from "../notebook/sweep";
import { givenParams, splitPair, withEngine, writing, type ParameterOptions, type ResourceOptions } from "./input";
import { ProgressBar } from "./output";

interface Options extends ParameterOptions, ResourceOptions {
  vary: string[];
  out?: string;
  shard?: string;
  resume?: boolean;
  spectrum?: boolean;
}

/** How runs are written, one to a line, and how their parameters are read back. */
interface LineFormat {
  header: string;
  line(params: Params, point: Point): string;
  /** Nothing, if the line is not one of these. */
  paramsOf(line: string): Record<string, unknown> | undefined;
}

function csvFormat(model: Model, task: SweepTask): LineFormat {
  const keys = Object.keys(model.parameters);
  const metrics = Object.keys(sweepMetrics(model, task)).filter((key) => !keys.includes(key) && key !== "converged");
  const header = [...keys, "converged", ...metrics, "failure"];
  return {
    header: csvLines([header]),
    line: (params, { metrics: values, failure = "" }) =>
      csvLines([
        [
          ...keys.map((key) => params[key]),
          Number(!failure),
          ...metrics.map((key) => values[key] ?? NaN),
          failure.replace(/\s+/g, " "),
        ],
      ]),
    paramsOf(line) {
      const [cells] = Papa.parse<string[]>(line, { delimiter: "," }).data;
      if (cells?.length !== header.length) return undefined;
      // The apostrophe keeps a spreadsheet from taking text for a formula.
      return Object.fromEntries(keys.map((key, i) => [key, cells[i].replace(/^'/, "")]));
    },
  };
}

function jsonFormat(model: Model, task: SweepTask): LineFormat {
  return {
    header: "",
    line(params, { metrics: { seconds, ...metrics }, failure }) {
      return `${JSON.stringify({ model: model.id, task, params, converged: !failure, metrics, seconds, failure })}\n`;
    },
    paramsOf(line) {
      try {
        const run = JSON.parse(line) as { model?: string; task?: string; params?: Params };
        return run.model === model.id && run.task === task ? run.params : undefined;
      } catch {
        return undefined;
      }
    },
  };
}

/** Which runs are this shard's. Shards count from 1, and 0 is another name for the last, so either habit works. */
function shardTest(shard = "1/1"): (run: number) => boolean {
  const [, index, count] = /^(\d+)\/(\d+)$/.exec(shard)?.map(Number) ?? [];
  if (!(count >= 1 && index <= count))
    throw new InputError(`--shard must be i/n with i from 1 to n, but it is ${quote(shard)}.`);
  return (run) => (run + 1) % count === index % count;
}

const keyOf = (model: Model, params: Record<string, unknown>) =>
  Object.keys(model.parameters)
    .map((key) => String(params[key]))
    .join();

/** The runs that a file holds. A last line that a kill cut short is dropped from the file. */
function finishedRuns(model: Model, path: string, format: LineFormat): Set<string> {
  const bytes = writing(path, () => readFileSync(path));
  const whole = bytes.lastIndexOf("\n") + 1;
  const [lines, rest] = [
    bytes
      .toString("utf8", 0, whole)
      .replace(/^\ufeff/, "")
      .split(/\r?\n/),
    bytes.toString("utf8", whole),
  ];
  const foreign = (line: number) =>
    new InputError(
      `--resume: line ${line} of ${path} is not from a sweep of ${model.id} in this format. The file was left as it is.`,
    );
  const opening = format.header || `{"model":"${model.id}"`;
  if (whole === 0 && !opening.startsWith(rest) && !rest.startsWith(opening)) throw foreign(1);
  const done = new Set<string>();
  lines.forEach((line, i) => {
    if (!line.trim() || `${line}\n` === format.header) return;
    const params = i === 0 && format.header ? undefined : format.paramsOf(line);
    if (!params) throw foreign(i + 1);
    const files = Object.fromEntries(dataParameters(model).map(([key]) => [key, params[key]]));
    done.add(keyOf(model, { ...readSettings(model, params).settings, ...files }));
  });
  writing(path, () => truncateSync(path, whole));
  return done;
}

export async function sweep(id: string, options: Options): Promise<void> {
  const { out, resume } = options;
  const [model, task] = [findModel(id), options.spectrum ? "spectrum" : "solve"] as const;
  const { settings, problems } = readSettings(model, await givenParams(model, options));
  if (problems.length > 0) throw new InputError(problems.map((problem) => problem.message).join("\n"));
  const grid = gridOf(
    model,
    options.vary.map((pair) => splitPair(pair, "--vary")).map(([key, values]) => ({ key, values })),
  );
  const runs = [...Array(grid.size).keys()].filter(shardTest(options.shard));
  const format = options.json || /\.(nd)?jsonl?$/i.test(out ?? "") ? jsonFormat(model, task) : csvFormat(model, task);

  const holdsRuns = () => out !== undefined && existsSync(out) && statSync(out).size > 0;
  if (resume && out === undefined) throw new InputError("--resume needs --out, the file that holds the runs so far.");
  if (holdsRuns() && !resume)
    throw new InputError(`${out} exists already. Add --resume to go on with it, or choose another name.`);
  const done = out !== undefined && holdsRuns() ? finishedRuns(model, out, format) : new Set<string>();
  const emit = (text: string) =>
    out === undefined ? process.stdout.write(text) : writing(out, () => appendFileSync(out, text));

  const bar = new ProgressBar();
  await withEngine(options, async (engine) => {
    if (!holdsRuns()) emit(format.header);
    for (const [position, run] of runs.entries()) {
      const params = resolveAuto(model, { ...settings, ...grid.at(run) });
      if (done.has(keyOf(model, reportedParams(params)))) continue;
      const tick = () => bar.show(position / runs.length, `run ${position + 1} of ${runs.length}`);
      let point: Point;
      try {
        point = pointOf(await engine.run({ model: id, task, params: validParams(model, params) }, tick));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        point = { metrics: {}, failure: error.message };
      }
      if (out === undefined) bar.clear();
      emit(format.line(reportedParams(params), point));
      // A pipe drains, and reports that its reader has gone, only between turns of the event loop.
      await new Promise((resolve) => setImmediate(resolve));
    }
  }).finally(() => bar.clear());
}
