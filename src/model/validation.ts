import { headerOf, identityOf } from "../formats/dataset";
import { InputError, quote, suggestion } from "../formats/errors";
import { bytesText, exactText, parseNumber, secondsText } from "../formats/numberText";
import type { Cost, Model } from "./model";
import { isChoice, isData, isFormula, isText, type Limits, type Parameter, type Params, type Value } from "./parameter";
import { systemRefusal } from "./systemTasks";
import { declaredModel, impliedByText, specialise, textParameter, withConstants } from "./typed";

export { InputError, quote, suggestion };

export interface Problem {
  key: string;
  message: string;
}

/** Nobody waits for a run that is estimated to take longer than this. */
const LONGEST_SECONDS = 7 * 24 * 3600;

function limitsText({ min, max, above, below, integer, odd }: Limits): string {
  const bounds = [
    min !== undefined && `at least ${exactText(min)}`,
    above !== undefined && `above ${exactText(above)}`,
    max !== undefined && `at most ${exactText(max)}`,
    below !== undefined && `below ${exactText(below)}`,
  ].filter(Boolean);
  const kind = odd ? "an odd whole number" : integer ? "a whole number" : "a number";
  return bounds.length ? `${kind}${min === undefined ? "" : " of"} ${bounds.join(" and ")}` : kind;
}

/** What a parameter accepts, in words that can follow "must be". */
export function allowedText(parameter: Parameter): string {
  if (isData(parameter)) return `a file with ${parameter.file.content}`;
  if (isText(parameter)) return parameter.text.allowed;
  const fixed = isChoice(parameter)
    ? `one of ${parameter.options.map((option) => option.value).join(", ")}`
    : isFormula(parameter)
      ? parameter.formula.allowed
      : limitsText(parameter.valid);
  return parameter.auto ? `${fixed}, or auto` : fixed;
}

function withinLimits(
  x: number,
  { min = -Infinity, max = Infinity, above = -Infinity, below = Infinity, integer, odd }: Limits,
) {
  const whole = !(integer || odd) || (Number.isInteger(x) && (!odd || x % 2 === 1));
  return Number.isFinite(x) && whole && x >= min && x <= max && x > above && x < below;
}

function readValue(parameter: Parameter, given: unknown): Value | undefined {
  const text = typeof given === "string" ? given.trim() : undefined;
  if (parameter.auto && text?.toLowerCase() === "auto") return "auto";
  if (isChoice(parameter))
    return parameter.options.find((option) => option.value === text || option.aliases?.includes(text ?? ""))?.value;
  if (isData(parameter))
    return text === "" || parameter.file.kinds.includes(headerOf(text ?? "")?.kind ?? "") ? text : undefined;
  if (isText(parameter)) return typeof given === "string" ? given.replace(/\r\n?/g, "\n") : undefined;
  if (isFormula(parameter)) return text ?? (Number.isFinite(given) ? String(given) : undefined);
  // "1,000" as a count is a thousand to some and one to others.
  if (parameter.valid.integer && text?.includes(",")) return undefined;
  const number = typeof given === "number" ? given : text === undefined ? NaN : parseNumber(text);
  return withinLimits(number, parameter.valid) ? number : undefined;
}

export function defaultsOf(model: Model): Params {
  return Object.fromEntries(
    Object.entries(declaredModel(model).parameters).map(([key, parameter]) => [key, parameter.default]),
  );
}

/** Replaces each `auto` by what its rule gives, and adds the constants of a typed text. */
export function resolveAuto(model: Model, settings: Params): Params {
  const params = withConstants(model, settings);
  const parameters = Object.entries(declaredModel(model).parameters);
  for (const [key, { forced }] of parameters) params[key] = forced?.(params) ?? params[key];
  for (const [key, { auto }] of parameters) {
    if (auto && params[key] === "auto") params[key] = auto.value(params);
  }
  return params;
}

/** Lays the values that are valid over `base`, and says what is wrong with the others. */
export function readSettings(known: Model, input: Record<string, unknown>, base = defaultsOf(known)) {
  // Without a text of its own, the input may name the constants that the model has already.
  const model =
    known.declared && !((textParameter(known)?.[0] ?? "") in input) ? known : specialise(known, { ...base, ...input });
  const settings = { ...base, ...impliedByText(model, input) };
  const problems: Problem[] = [];
  const keys = Object.keys(model.parameters);
  for (const [key, given] of Object.entries(input)) {
    if (!keys.includes(key)) {
      const message = `${model.id} has no parameter ${quote(key)}.${suggestion(key, keys)} Its parameters are ${keys.join(", ")}.`;
      problems.push({ key, message });
      continue;
    }
    const parameter = model.parameters[key];
    const value = readValue(parameter, given);
    const isTyped = isFormula(parameter) && value !== undefined && !(parameter.auto && value === "auto");
    const mistake = isTyped ? parameter.formula.read(String(value)).mistake : undefined;
    if (mistake) problems.push({ key, message: `${key}, at position ${mistake.position + 1}: ${mistake.message}` });
    else if (value !== undefined) settings[key] = value;
    else problems.push({ key, message: `${key} must be ${allowedText(parameter)}, but it is ${quote(given)}.` });
  }
  return { settings, problems };
}

/** The settings, which may hold `auto`. Throws an `InputError` that lists all that is wrong with the input. */
export function validSettings(model: Model, input: Record<string, unknown>): Params {
  const { settings, problems } = readSettings(model, input);
  if (problems.length > 0) throw new InputError(problems.map((problem) => problem.message).join("\n"));
  const conflict = model.conflict?.(resolveAuto(model, settings));
  if (conflict) throw new InputError(conflict.message);
  return settings;
}

/** Every value that a run will use. Throws like `validSettings`. */
export const validParams = (model: Model, input: Record<string, unknown>): Params =>
  resolveAuto(model, validSettings(model, input));

export const driversText = (cost: Cost, params: Params): string =>
  cost.keys.map((key) => `${key} = ${headerOf(params[key])?.name ?? params[key]}`).join(", ") || "the script";

/** Why a computation will not be started, if it will not. */
export function refusal(model: Model, params: Params, task: string, memoryLimit: number): string | undefined {
  const impossible = systemRefusal(model, params, task);
  if (impossible) return impossible;
  const cost = model.cost(params, task);
  const advice = `Its size comes from ${driversText(cost, params)}.`;
  if (!(cost.bytes <= memoryLimit)) {
    return `This run needs about ${bytesText(cost.bytes)} of memory, and the limit is ${bytesText(memoryLimit)}. ${advice}`;
  }
  if (cost.seconds > LONGEST_SECONDS)
    return `This run would take about ${secondsText(cost.seconds)}, and the limit is a week. ${advice}`;
  return undefined;
}

/** The parameters that a task reads, with a user's data in short. Two runs that agree on these give the same result. */
export function relevantParams(given: Model, params: Params, task: string): Params {
  const model = specialise(given, params);
  const reads = model.figures[task]?.reads;
  const isRead = (key: string) => {
    const parameter = model.parameters[key];
    // A task on the system may read what either of the two others does.
    const isTask = (parameter.only ?? task) === task || (task !== "solve" && task !== "spectrum");
    return reads ? reads.includes(parameter.typedIn?.key ?? key) : isTask && (parameter.when?.(params) ?? true);
  };
  return Object.fromEntries(
    Object.keys(params)
      .filter(isRead)
      .map((key) => [key, identityOf(params[key])]),
  );
}
