import { formatCount, parseNumber, valueText } from "../formats/numberText";
import { idleSettings } from "../model/idle";
import type { Result, SolveResult } from "../model/job";
import { hasSpectrum, type Model, type SweepPlan, type Varied } from "../model/model";
import { isChoice, isFormula, isNumeric, type Params, type Value } from "../model/parameter";
import { STOP_TEXT, isSolved } from "../model/solution";
import { InputError, quote, readSettings, resolveAuto, suggestion } from "../model/validation";
import { sliderStops } from "./sliderStops";

const MOST_RUNS = 100_000;

const tooMany = (runs: number) =>
  new InputError(`This sweep has ${formatCount(runs)} runs, and the limit is ${formatCount(MOST_RUNS)}.`);

function rangeOf({ key, values }: Varied, integer: "no" | "any" | "odd"): number[] {
  const [from, to, count, scale = "linear", extra] = values.split(":").map((part) => part.trim());
  const [first, last, n] = [from, to, count ?? ""].map(parseNumber);
  if (
    !Number.isFinite(first + last) ||
    !Number.isInteger(n) ||
    n < 1 ||
    !["log", "linear", "lin"].includes(scale) ||
    extra !== undefined
  ) {
    throw new InputError(
      `The range for ${key} must be from:to:count or from:to:count:log, but it is ${quote(values)}.`,
    );
  }
  if (scale === "log" && !(first > 0 && last > 0))
    throw new InputError(`A logarithmic range for ${key} must have positive ends, but it is ${quote(values)}.`);
  if (n > MOST_RUNS) throw tooMany(n);
  return Array.from({ length: n }, (_, k) => {
    const share = k / (n - 1 || 1);
    const value = scale === "log" ? first ** (1 - share) * last ** share : first * (1 - share) + last * share;
    if (integer !== "no") return integer === "odd" ? 2 * Math.round((value - 1) / 2) + 1 : Math.round(value);
    return k === 0 ? first : k === n - 1 ? last : Number(value.toPrecision(12));
  });
}

/** The items of a list. A comma inside brackets belongs to a formula. */
export function listItems(list: string): string[] {
  const items: string[] = [];
  let depth = 0;
  let start = 0;
  for (const { 0: mark, index } of list.matchAll(/[,()[\]{}]/g)) {
    if (mark !== ",") depth += "([{".includes(mark) ? 1 : -1;
    else if (depth <= 0) {
      items.push(list.slice(start, index));
      start = index + 1;
    }
  }
  return [...items, list.slice(start)];
}

/** The distinct values that a list or a range names. A range of whole numbers is rounded. */
export function variedValues(model: Model, varied: Varied): Value[] {
  const { key, values } = varied;
  const parameter = Object.hasOwn(model.parameters, key) ? model.parameters[key] : undefined;
  const limits = parameter && isNumeric(parameter) ? parameter.valid : undefined;
  const takesNumbers = limits || (parameter && isFormula(parameter));
  const given =
    takesNumbers && values.includes(":")
      ? rangeOf(varied, limits?.odd ? "odd" : limits?.integer ? "any" : "no")
      : listItems(values);
  if (given.length > MOST_RUNS) throw tooMany(given.length);
  const read = given.map((value) => {
    const { settings, problems } = readSettings(model, { [key]: value }, {});
    if (problems.length > 0) throw new InputError(problems[0].message);
    return settings[key];
  });
  return [...new Set(read)];
}

/** Says how a range was read, where it makes sense as MATLAB's from:step:to as well. The range must be valid. */
export function rangeWarning(model: Model, varied: Varied): string | undefined {
  const { key, values } = varied;
  const parts = values.split(":").map(parseNumber);
  if (parts.length !== 3 || parts.some(Number.isNaN)) return undefined;
  const [from, step, to] = parts;
  const steps = (to - from) / step;
  if (!(steps >= 1) || readSettings(model, { [key]: to }).problems.length > 0) return undefined;
  const count = variedValues(model, varied).length;
  const landsOnEnd = Math.abs(steps - Math.round(steps)) < 1e-9;
  if (!landsOnEnd && count === to && count > 1) return undefined;
  const reading =
    count === 1 ? `the one value ${valueText(from)}` : `${count} values from ${valueText(from)} to ${valueText(step)}`;
  const stepCount = Math.floor(steps + 1e-9);
  const stepped = [from, Number((from + stepCount * step).toPrecision(12)), stepCount + 1].map(valueText).join(":");
  return `${key}=${values} was read as from:to:count, which gives ${reading}. For steps of ${valueText(step)}, write ${stepped}:linear.`;
}

/** All combinations of some parameters' values, with the last one changing fastest. */
export interface Grid {
  axes: { key: string; values: Value[] }[];
  size: number;
  /** The varied values of one run. */
  at(index: number): Params;
}

export function gridOf(model: Model, varied: Varied[]): Grid {
  const repeated = varied.find(({ key }, i) => varied.findIndex((other) => other.key === key) < i);
  if (repeated) throw new InputError(`${quote(repeated.key)} is varied twice. Give all of its values in one list.`);
  const axes = varied.map((item) => ({ key: item.key, values: variedValues(model, item) }));
  const strides = axes.map((_, i) => axes.slice(i + 1).reduce((product, axis) => product * axis.values.length, 1));
  const size = strides[0] * axes[0].values.length;
  if (size > MOST_RUNS) throw tooMany(size);
  const at = (index: number) =>
    Object.fromEntries(axes.map(({ key, values }, i) => [key, values[Math.floor(index / strides[i]) % values.length]]));
  return { axes, size, at };
}

/** So many runs, evenly spread, stand for all of a long sweep. */
const SAMPLES = 200;

export function sampledRuns({ size }: Grid): number[] {
  const count = Math.min(size, SAMPLES);
  return Array.from({ length: count }, (_, k) => Math.round((k * (size - 1)) / (count - 1 || 1)));
}

/** A warning for each setting, fixed or varied, that has no effect on any run. */
export function idleInSweep(model: Model, settings: Params, grid: Grid, task: SweepTask): string[] {
  const runs = sampledRuns(grid).map((run) => {
    const values = { ...settings, ...grid.at(run) };
    return { values, warnings: idleSettings(model, values, { task }) };
  });
  return Object.entries(model.parameters).flatMap(([key, parameter]) => {
    const found = runs
      .filter(({ values }) => (values[key] ?? parameter.default) !== parameter.default)
      .map(({ warnings }) => warnings.find((warning) => warning.startsWith(`${key} = `)));
    return found.every(Boolean) ? (found[0] ?? []) : [];
  });
}

const SPECTRUM_METRICS = {
  maxAbs: "Largest |λ|",
  minAbs: "Smallest |λ|",
  maxRe: "Largest Re λ",
  minRe: "Smallest Re λ",
  maxAbsIm: "Largest |Im λ|",
};

export type SweepTask = "solve" | "spectrum";

export const taskOf = (metric: string): SweepTask => (Object.hasOwn(SPECTRUM_METRICS, metric) ? "spectrum" : "solve");

/** Labels by key of all that a sweep can plot, or of all that one task gives. */
export const sweepMetrics = (model: Model, task?: SweepTask): Record<string, string> => ({
  ...(task !== "spectrum" && Object.fromEntries(Object.entries(model.metrics).map(([key, { label }]) => [key, label]))),
  ...(task !== "solve" && hasSpectrum(model) && SPECTRUM_METRICS),
  seconds: "Seconds",
});

/** The runs of a sweep cell, one line after another. Throws an `InputError` if the plan is faulty. */
export function sweepGrid(model: Model, { metric, x, by }: SweepPlan): Grid {
  const metrics = Object.keys(sweepMetrics(model));
  if (!metrics.includes(metric))
    throw new InputError(`${model.id} has no metric ${quote(metric)}.${suggestion(metric, metrics)}`);
  const grid = gridOf(model, by ? [by, x] : [x]);
  if (grid.axes.at(-1)?.values.some((value) => typeof value !== "number")) {
    throw new InputError(`The values along the axis must be numbers, but those of ${x.key} are ${quote(x.values)}.`);
  }
  return grid;
}

/** Some values that span a parameter's slider, or all of its options. */
export function usualValues(model: Model, key: string, settings: Params, count: number): Varied & { log: boolean } {
  const parameter = model.parameters[key];
  if (isChoice(parameter)) return { key, values: parameter.options.map((option) => option.value).join(), log: false };
  if (!isNumeric(parameter)) return { key, values: String(settings[key]), log: false };
  const stops = sliderStops(parameter, resolveAuto(model, settings)).slice(parameter.slider.withZero ? 1 : 0);
  const log = parameter.slider.scale !== "linear";
  // The far ends of a size or of a weight make slow or meaningless runs, so a first sweep stops short of them.
  const from = log ? Math.max(stops[0], 1e-8) : stops[0];
  const to = stops[Math.floor((stops.length - 1) * (parameter.valid.integer && log ? 0.7 : 1))];
  return { key, values: `${valueText(from)}:${valueText(to)}:${count}${log ? ":log" : ""}`, log };
}

/** The outcome of one run of a sweep. */
export interface Point {
  metrics: Record<string, number>;
  /** Why it is not a solution, or why it did not run. */
  failure?: string;
  /** What contradicts its claim to be a solution, such as a true residual that misses the tolerance. */
  doubt?: string;
  warnings?: string[];
}

export function pointOf(result: Result): Point {
  if (result.kind === "spectrum") {
    const { stats, seconds, exact, verdict } = result;
    if (stats.count === 0) return { metrics: {}, failure: verdict.text };
    return {
      metrics: { ...stats, seconds },
      failure: exact ? undefined : "too large for an exact spectrum, so taken on a coarser mesh",
    };
  }
  const { metrics, seconds, converged, stop, warnings, doubts } = result as SolveResult;
  return {
    metrics: { ...metrics, seconds },
    failure: converged ? undefined : isSolved(stop) ? warnings.at(-1) : STOP_TEXT[stop],
    doubt: (converged && doubts.join(" ")) || undefined,
    warnings,
  };
}
