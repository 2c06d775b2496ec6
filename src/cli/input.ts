import { existsSync, readFileSync, statSync } from "node:fs";
import type { Engine } from "../../workers/engine";
import { nodePlatform } from "../../workers/nodeThreads";
import { ScriptEngine } from "../../workers/scriptEngine";
import { dataParameters, readData, withDataRead } from "../model/data";
import type { Model } from "../model/model";
import { bytesText } from "../formats/numberText";
import { decodeText } from "../formats/text";
import { InputError, quote } from "../model/validation";

export interface ResourceOptions {
  threads?: number;
  memory?: string;
  portable?: boolean;
  json?: boolean;
}

export interface ParameterOptions {
  set?: string[];
  params?: string;
}

const LARGEST_VALUE_FILE = 1e6;
const FILE_PROBLEMS: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  EACCES: "permission is denied",
};

export function wholeNumber(flag: string, min: number, max: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InputError(`${flag} must be a whole number from ${min} to ${max}, but it is ${quote(text)}.`);
  };
}

const fileProblem = (error: unknown) =>
  FILE_PROBLEMS[(error as NodeJS.ErrnoException).code ?? ""] ?? (error as Error).message;

/** @param role What the file was meant for, to begin the message if it cannot be read. */
export function readFile<T>(path: string, role: string, largest: number, parse: (bytes: Uint8Array) => T): T {
  let problem: string;
  try {
    const stats = statSync(path);
    if (stats.isFile() && stats.size <= largest) return parse(readFileSync(path));
    problem = stats.isFile() ? `it is larger than the limit of ${bytesText(largest)}` : "it is not a regular file";
  } catch (error) {
    problem = fileProblem(error).replace(/\.$/, "");
  }
  throw new InputError(`${role}: cannot read ${path}: ${problem}.`);
}

/** Turns a failure of the file system into a message that names the path. */
export function writing<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).code) throw error;
    throw new InputError(`Cannot write ${path}: ${fileProblem(error)}.`);
  }
}

function parseParams(json: string): object {
  let value: unknown;
  try {
    value = JSON.parse(json);
  } catch (error) {
    throw new InputError(`--params must be a JSON object such as '{"nt": 64}'. ${(error as Error).message}`);
  }
  if (typeof value === "object" && value !== null && !Array.isArray(value)) return value;
  throw new InputError(`--params must be a JSON object such as '{"nt": 64}', but it is ${quote(value)}.`);
}

export function splitPair(pair: string, flag: string): [key: string, value: string] {
  const equals = pair.indexOf("=");
  if (equals < 1) throw new InputError(`${flag} takes key=value, but it was given ${quote(pair)}.`);
  return [pair.slice(0, equals).trim(), pair.slice(equals + 1)];
}

/** `model.mat:K` is the part K of model.mat, unless a file has that very name. */
function splitPart(given: string): { path: string; wanted?: string } {
  for (let end = given.length; end > 1; end = given.lastIndexOf(":", end - 1))
    if (existsSync(given.slice(0, end))) return { path: given.slice(0, end), wanted: given.slice(end + 1) };
  return { path: given };
}

/** The parameters as they were given, with files read, and not yet validated. */
export async function givenParams(
  model: Model,
  { set = [], params }: ParameterOptions,
): Promise<Record<string, unknown>> {
  const pairs = set.map((pair) => splitPair(pair, "--set"));
  const given = new Map<string, unknown>([
    ...Object.entries(params === undefined ? {} : parseParams(params)),
    ...pairs,
  ]);
  const files = new Map(dataParameters(model));
  for (const [key, value] of given) {
    if (typeof value !== "string" || !value.startsWith("@")) continue;
    const parameter = files.get(key);
    const { path, wanted } = parameter ? splitPart(value.slice(1)) : { path: value.slice(1) };
    const bytes = readFile(path, key, parameter?.file.largest ?? LARGEST_VALUE_FILE, (bytes) =>
      parameter ? bytes : decodeText(bytes),
    );
    given.set(key, parameter && typeof bytes !== "string" ? await readData(parameter, bytes, path, { wanted }) : bytes);
  }
  return withDataRead(model, Object.fromEntries(given));
}

export function memoryLimit({ memory }: ResourceOptions): number {
  if (memory === undefined) return nodePlatform().memoryLimit;
  const [, size, unit] = /^(\d+\.?\d*)\s*([MGT])B?$/i.exec(memory.trim()) ?? [];
  if (!Number(size)) throw new InputError(`--memory must be a size such as 500MB or 8GB, but it is ${quote(memory)}.`);
  return Number(size) * 1000 ** ("MGT".indexOf(unit.toUpperCase()) + 2);
}

/** Runs `work` with an engine, whose threads end with it. */
export async function withEngine<T>(options: ResourceOptions, work: (engine: Engine) => Promise<T>): Promise<T> {
  const platform = nodePlatform();
  const engine = new ScriptEngine({
    ...platform,
    memoryLimit: memoryLimit(options),
    threads: options.threads ?? platform.threads,
    portable: options.portable,
  });
  try {
    return await work(engine);
  } finally {
    engine.dispose();
  }
}
