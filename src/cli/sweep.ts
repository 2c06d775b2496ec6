import { appendFileSync, existsSync, statSync } from "node:fs";
import { dataParameters, reportedParams } from "../model/data";
import type { Model, Varied } from "../model/model";
import type { Params } from "../model/parameter";
import { STOP_TEXT } from "../model/solution";
import { specialise, textConflict } from "../model/typed";
import { InputError, quote, readSettings, refusal, resolveAuto, validParams } from "../model/validation";
import { findModel } from "../models/registry";
import { gridOf, idleInSweep, listItems, pointOf, rangeWarning, type Point } from "../notebook/sweep";
import {
  givenParams,
  memoryLimit,
  splitPair,
  withEngine,
  writing,
  type ParameterOptions,
  type ResourceOptions,
} from "./input";
import { ProgressBar } from "./output";
import { checksumsOf, csvFormat, jsonFormat, openSweepFile, runKey, type LineFormat } from "./sweepFile";

interface Options extends ParameterOptions, ResourceOptions {
  vary: string[];
  out?: string;
  shard?: string;
  resume?: boolean;
  spectrum?: boolean;
}

const warn = (warning: string) => console.error(`Warning: ${warning}`);

/** Which runs are this shard's. Shards count from 1, and 0 is another name for the last, so either habit works. */
function shardTest(shard = "1/1"): (run: number) => boolean {
  const [, index, count] = /^(\d+)\/(\d+)$/.exec(shard)?.map(Number) ?? [];
  if (!(count >= 1 && index <= count))
    throw new InputError(`--shard must be i/n with i from 1 to n, but it is ${quote(shard)}.`);
  return (run) => (run + 1) % count === index % count;
}

/** Options such as `--vary`, with each `@file` read, and the settings that those files bring with them. */
export async function readVaried(
  model: Model,
  pairs: string[],
  flag = "--vary",
): Promise<{ varied: Varied[]; implied: object }> {
  const varied: Varied[] = [];
  const implied = {};
  for (const [key, list] of pairs.map((pair) => splitPair(pair, flag))) {
    const items = listItems(list);
    for (const [i, item] of items.entries()) {
      if (!item.trim().startsWith("@")) continue;
      const { [key]: value, ...others } = await givenParams(model, { set: [`${key}=${item.trim()}`] });
      items[i] = String(value);
      Object.assign(implied, others);
    }
    varied.push({ key, values: items.join() });
  }
  return { varied, implied };
}

/**
 * Readies a file for more runs, and returns the keys of those that need not be made again.
 * @param planned The parameters of this sweep's runs.
 * @param isRefused Under the present memory limit.
 */
function resumeFile(
  model: Model,
  path: string,
  usual: LineFormat,
  planned: Params[],
  isRefused: (params: Params) => boolean,
) {
  const { format, runs, keep } = openSweepFile(model, path, usual);
  const byKey = new Map(planned.map((params) => [runKey(model, reportedParams(params)), params]));
  for (const [key] of dataParameters(model)) {
    for (const value of new Set(planned.map((params) => params[key]).filter(Boolean))) {
      const name = reportedParams({ value }).value;
      const recorded = runs.filter((run) => run.params[key] === name).map((run) => run.checksums?.[key]);
      if (recorded.some((checksum) => checksum && checksum !== checksumsOf({ value }).value)) {
        throw new InputError(
          `--resume: ${key}=${name} has changed since the runs in ${path} were made. Choose another --out, so that the two do not mix. The file was left as it is.`,
        );
      }
      if (!recorded.every(Boolean))
        warn(`${path} does not record what ${name} held, so a change in it would go unnoticed.`);
    }
  }
  const kept = runs.filter(({ key, failure = "" }) => {
    const params = byKey.get(key);
    const lackedMemory = failure === STOP_TEXT["memory-limit"] || /of memory, and the limit is/.test(failure);
    return !params || !lackedMemory || isRefused(params);
  });
  keep(kept);
  return { format, done: new Set(kept.map((run) => run.key)) };
}

export async function sweep(id: string, options: Options): Promise<void> {
  const { out, resume } = options;
  const task = options.spectrum ? "spectrum" : "solve";
  const given = await givenParams(findModel(id), options);
  const model = specialise(findModel(id), given);
  const { varied, implied } = await readVaried(model, options.vary);
  const { settings, problems } = readSettings(model, { ...implied, ...given });
  if (problems.length > 0) throw new InputError(problems.map((problem) => problem.message).join("\n"));
  const mistake = textConflict(model, settings);
  if (mistake) throw new InputError(mistake.message);
  const grid = gridOf(model, varied);
  const runs = [...Array(grid.size).keys()].filter(shardTest(options.shard));
  const paramsOf = (run: number) => resolveAuto(model, { ...settings, ...grid.at(run) });
  const usual = options.json || /\.(nd)?jsonl?$/i.test(out ?? "") ? jsonFormat(model, task) : csvFormat(model, task);
  const overridden = varied.filter(({ key }) => key in given && settings[key] !== model.parameters[key].default);
  for (const warning of [
    ...varied.flatMap((item) => rangeWarning(model, item) ?? []),
    ...overridden.map(({ key }) => `The value set for ${key} has no effect, since --vary gives its values.`),
    ...idleInSweep(model, settings, grid, task),
  ])
    warn(warning);

  const holdsRuns = () => out !== undefined && existsSync(out) && statSync(out).size > 0;
  if (resume && out === undefined) throw new InputError("--resume needs --out, the file that holds the runs so far.");
  if (holdsRuns() && !resume)
    throw new InputError(`${out} exists already. Add --resume to go on with it, or choose another name.`);
  const limit = memoryLimit(options);
  const { format, done } =
    out !== undefined && holdsRuns()
      ? resumeFile(model, out, usual, runs.map(paramsOf), (params) => !!refusal(model, params, task, limit))
      : { format: usual, done: new Set<string>() };
  const emit = (text: string) =>
    out === undefined ? process.stdout.write(text) : writing(out, () => appendFileSync(out, text));

  const bar = new ProgressBar();
  const doubts: string[] = [];
  await withEngine(options, async (engine) => {
    if (!holdsRuns()) emit(format.header);
    for (const [position, run] of runs.entries()) {
      const params = paramsOf(run);
      if (done.has(runKey(model, reportedParams(params)))) continue;
      const tick = () => bar.show(position / runs.length, `run ${position + 1} of ${runs.length}`);
      let point: Point;
      try {
        point = pointOf(await engine.run({ model: id, task, params: validParams(model, params) }, tick));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        point = { metrics: {}, failure: error.message };
      }
      if (out === undefined) bar.clear();
      if (point.doubt) doubts.push(point.doubt);
      emit(format.line(params, point));
      // A pipe drains, and reports that its reader has gone, only between turns of the event loop.
      await new Promise((resolve) => setImmediate(resolve));
    }
  }).finally(() => bar.clear());
  if (doubts.length > 0)
    warn(`${doubts.length} of ${runs.length} runs are marked as doubtful. The first: ${doubts[0]}`);
}
