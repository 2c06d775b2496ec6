import { Engine, type EngineOptions } from "../../workers/engine";
import { reportedParams, withDataRead } from "../model/data";
import { idleSettings } from "../model/idle";
import type { Analysis, Job, SolveResult, SpectrumResult } from "../model/job";
import { pointsOf } from "../model/points";
import { analysisReport, overview, solveReport, spectrumReport } from "../model/reports";
import { InputError, quote, resolveAuto, validSettings } from "../model/validation";
import { MODELS, findModel } from "../models/registry";
import type * as Api from "./api";
import { openSystem } from "./system";

const MOST_THREADS = 256;

function checkOptions(options: Api.Options): void {
  const { threads = 1, memoryLimit = 1, ...others } = options;
  const [unknown] = Object.keys(others);
  if (unknown) throw new InputError(`There is no option ${quote(unknown)}. The options are threads and memoryLimit.`);
  if (!Number.isInteger(threads) || threads < 1 || threads > MOST_THREADS)
    throw new InputError(`threads must be a whole number from 1 to ${MOST_THREADS}, but it is ${quote(threads)}.`);
  if (!(typeof memoryLimit === "number" && memoryLimit > 0))
    throw new InputError(`memoryLimit must be a positive number of bytes, but it is ${quote(memoryLimit)}.`);
}

/** The public functions, on an engine that the platform describes. */
export function createLibrary(platform: EngineOptions): typeof Api {
  const engine = new Engine(platform);
  let queue: Promise<unknown> = Promise.resolve();
  let release: ReturnType<typeof setTimeout> | undefined;

  /** One job at a time. Threads stay warm for a call that follows at once, and otherwise end, so that Node can exit. */
  function inTurn(job: Job) {
    const result = queue.then(async () => {
      clearTimeout(release);
      try {
        return await engine.run(job);
      } finally {
        release = setTimeout(() => engine.dispose());
      }
    });
    queue = result.catch(() => {}).then(() => {});
    return result;
  }

  async function read(id: string, given: Api.ParamsInput = {}, options: Api.Options = {}) {
    const model = findModel(String(id));
    if (typeof given !== "object" || !given || Array.isArray(given))
      throw new InputError(`The parameters must be an object such as { nt: 64 }, but they are ${quote(given)}.`);
    checkOptions(options);
    const settings = validSettings(model, await withDataRead(model, { ...given }));
    return { model, settings, params: resolveAuto(model, settings) };
  }

  async function compute(id: string, task: string, given?: Api.ParamsInput, options?: Api.Options) {
    const { model, settings, params } = await read(id, given, options);
    const result = await inTurn({ model: model.id, task, params, fields: true, ...options });
    const idle = idleSettings(model, settings, { task: task === "solve" ? task : "spectrum" });
    return { used: reportedParams(params), result, idle };
  }

  return {
    listModels: () => structuredClone(MODELS.map(overview)),
    async solve(model, params, options) {
      const { used, result, idle } = await compute(model, "solve", params, options);
      // Copies, since an axis or an eigenvalue may belong to a cache, and the caller may write to it.
      const fields = (result as SolveResult).fields.map(({ values, ...rest }) => ({
        ...structuredClone(rest),
        values,
      }));
      return { ...solveReport(model, used, result as SolveResult, idle), fields };
    },
    async analyse(id, given, { at, grid, ...options } = {}) {
      const { model, settings, params } = await read(id, given, options);
      const result = await inTurn({ model: model.id, task: "analyse", params, points: pointsOf(at, grid), ...options });
      return analysisReport(model.id, reportedParams(params), result as Analysis, idleSettings(model, settings));
    },
    async system(id, given, options) {
      const { model, settings, params } = await read(id, given, options);
      const system = await openSystem(model, params, options?.memoryLimit ?? platform.memoryLimit);
      return { model: model.id, params: reportedParams(params), warnings: idleSettings(model, settings), ...system };
    },
    async spectrum(model, params, { operator, ...options } = {}) {
      if (operator !== undefined && operator !== "applied" && operator !== "idealised")
        throw new InputError(`operator must be applied or idealised, but it is ${quote(operator)}.`);
      const { used, result, idle } = await compute(model, operator ?? "spectrum", params, options);
      const eigenvalues = structuredClone((result as SpectrumResult).values);
      return { ...spectrumReport(model, used, result as SpectrumResult, idle), eigenvalues };
    },
  };
}
