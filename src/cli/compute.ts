import { systemFiles } from "../analysis/systemFiles";
import { roundedText, secondsText, valueText } from "../formats/numberText";
import { plainLabel } from "../formats/text";
import { reportedParams } from "../model/data";
import { idleSettings } from "../model/idle";
import type { ExportedSystem, Job, SolveResult, SpectrumResult } from "../model/job";
import type { Params } from "../model/parameter";
import { solveReport, spectrumReport } from "../model/reports";
import { STOP_TEXT } from "../model/solution";
import { SPECTRUM_TASKS, SYSTEM_FILES, systemRefusal } from "../model/systemTasks";
import { InputError, refusal, resolveAuto, validSettings } from "../model/validation";
import { findModel } from "../models/registry";
import { eigenvalueFile, fieldFiles, modelFiles, solutionTable } from "../notebook/takeAway";
import { givenParams, memoryLimit, withEngine, type ParameterOptions, type ResourceOptions } from "./input";
import { ProgressBar, formatTable, printJson, removeOutput, writeOutput } from "./output";

export type Options = ParameterOptions & ResourceOptions & { out?: string };

export async function compute<Result>(
  id: string,
  task: string,
  options: Options,
  extra: Partial<Job> = {},
): Promise<{ params: Params; result: Result; idle: string[] }> {
  const model = findModel(id);
  const bar = new ProgressBar();
  try {
    return await withEngine(options, async (engine) => {
      const { out, set = [], params: json = "" } = options;
      if (task === "solve" && [...set, json].some((text) => text.includes("@"))) engine.startHelpers();
      const settings = validSettings(model, await givenParams(model, options));
      const params = resolveAuto(model, settings);
      const refused = refusal(model, params, task, memoryLimit(options));
      if (refused)
        throw new InputError(systemRefusal(model, params, task) ?? `${refused} --memory changes the memory limit.`);
      const result = await engine.run(
        { model: id, task, params, fields: out !== undefined, ...extra },
        bar.monitor(Number(params.tol)),
      );
      if (out !== undefined && result.kind === "solve") {
        const others = await modelFiles(model, params, (job) => engine.run(job));
        for (const file of [...fieldFiles(result.fields), ...solutionTable(result.fields), ...others])
          writeOutput(out, file);
      }
      return {
        params: reportedParams(params),
        result: result as Result,
        idle: idleSettings(model, settings, {
          task: SPECTRUM_TASKS.includes(task) ? "spectrum" : task === "solve" ? task : undefined,
        }),
      };
    });
  } finally {
    bar.clear();
  }
}

export const warningLines = ({ warnings }: { warnings: string[] }) => warnings.map((warning) => `Warning: ${warning}`);

export function printReport(headline: string, numbers: object, params: Params, remarks: string[]): void {
  const results = Object.entries(numbers).map(([key, value]) => [key, roundedText(value as number, 9)]);
  const used = Object.entries(params).map(([key, value]) => [key, valueText(value)]);
  console.log(
    [headline, formatTable(results, "  "), ...remarks.map(plainLabel), `Parameters\n${formatTable(used, "  ")}`].join(
      "\n\n",
    ),
  );
}

export async function solve(model: string, options: Options): Promise<void> {
  const { params, result, idle } = await compute<SolveResult>(model, "solve", options);
  const report = solveReport(model, params, result, idle);
  if (options.json) return printJson({ ...report, threads: result.threads, simd: result.simd });
  if (result.printed) console.log(result.printed.replace(/[^\P{Cc}\n\t]/gu, "").trimEnd() + "\n");
  const headline = `${model}: ${STOP_TEXT[result.stop]} (${secondsText(result.seconds)})`;
  printReport(headline, result.metrics, report.params, warningLines(report));
}

export async function matrices(model: string, options: Options & { out: string }): Promise<void> {
  const { params, result, idle } = await compute<ExportedSystem>(model, "export", options);
  const files = systemFiles(model, result);
  // Files of an earlier system would pass for this one's.
  for (const name of SYSTEM_FILES.filter((name) => !files[name])) removeOutput(options.out, name);
  for (const [path, pieces] of Object.entries(files)) writeOutput(options.out, { path, data: pieces() });
  const { label: system, unknowns, side } = result;
  const report = {
    model,
    params,
    system,
    unknowns,
    side,
    files: Object.keys(files),
    warnings: [...result.warnings, ...idle],
  };
  if (options.json) return printJson(report);
  const remarks = [result.ordering, `Wrote ${report.files.join(", ")} to ${options.out}.`, ...warningLines(report)];
  printReport(`${model}: ${system}, preconditioning side ${side}`, { unknowns }, params, remarks);
}

export async function spectrum(model: string, options: Options & { operator?: string; ritz?: boolean }): Promise<void> {
  const task = options.ritz ? "ritz" : (options.operator ?? "spectrum");
  const { params, result, idle } = await compute<SpectrumResult>(model, task, options);
  if (options.out !== undefined) writeOutput(options.out, eigenvalueFile(result));
  const report = spectrumReport(model, params, result, idle);
  if (options.json) return printJson(report);
  const { description, stats, verdict, seconds } = report;
  printReport(`${model}: ${description} (${secondsText(seconds)})`, stats.count ? stats : { count: 0 }, report.params, [
    verdict,
    ...warningLines(report),
  ]);
}
