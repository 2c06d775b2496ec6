// Parameters that come from a typed text. Settings hold such a constant only once it has been moved away from the
// text; `resolveAuto` fills in the rest, so a solver finds them all among its parameters.
import type { Model } from "./model";
import {
  isText,
  type NumberParameter,
  type Parameter,
  type Params,
  type SliderRange,
  type TextParameter,
  type TypedConstant,
  type Value,
} from "./parameter";

/** Words of addresses and sweep files, which no constant's key may be. */
const RESERVED = ["overlay", "pinned", "converged", "seconds", "failure", "doubt", "warnings", "checksums"];
const KEPT_MODELS = 16;

export const declaredModel = (model: Model): Model => model.declared ?? model;

/** A model has one at most. */
export const textParameter = (model: Model): [key: string, parameter: TextParameter] | undefined =>
  Object.entries(model.parameters).find((entry): entry is [string, TextParameter] => isText(entry[1]));

/** A constant's key is its name, with `_` added where the model has that name already. */
function constantKey(model: Pick<Model, "parameters" | "metrics" | "declared">, name: string): string {
  const { parameters, metrics } = model.declared ?? model;
  return name in parameters || name in metrics || RESERVED.includes(name) ? `${name}_` : name;
}

/** A decade or so on either side of the value. */
function guessedRange(value: number): SliderRange {
  const decade = 10 ** Math.floor(Math.log10(Math.abs(value) || 1));
  const rounded = (x: number) => Number(x.toPrecision(3));
  if (value > 0 && value < 0.1) return { min: rounded(decade / 10), max: rounded(decade * 100), scale: "log" };
  const reach = rounded(decade * Math.ceil((2 * Math.abs(value)) / decade || 1));
  return { min: value > 0 ? 0 : -reach, max: reach, step: rounded(decade / 20), scale: "linear" };
}

function parameterOf(constant: TypedConstant, key: string, owner: string, text: TextParameter): NumberParameter {
  const { name, value, symbol, label, slider = guessedRange(value), valid = {} } = constant;
  return {
    label: label ?? (key === name ? `Constant ${name}` : `Constant ${name}, as typed`),
    symbol,
    main: true,
    default: value,
    valid,
    slider,
    when: text.when,
    typedIn: { key: owner, line: constant.line },
  };
}

const specialised = new Map<string, Model>();

/** The model with the constants of these settings' text among its parameters. Equal texts give the same object. */
export function specialise(given: Model, settings: Record<string, unknown>): Model {
  const declared = declaredModel(given);
  const [owner, parameter] = textParameter(declared) ?? [];
  if (!owner || !parameter) return declared;
  const text = typeof settings[owner] === "string" ? settings[owner] : parameter.default;
  const id = `${declared.id} ${text}`;
  const known = specialised.get(id);
  if (known?.declared === declared) return known;
  const { constants: typed, methods } = parameter.text.read(text);
  const constants = typed.map((constant): [string, Parameter] => {
    const key = constantKey(declared, constant.name);
    return [key, parameterOf(constant, key, owner, parameter)];
  });
  if (constants.length === 0 && !methods) return declared;
  const entries = Object.entries(declared.parameters).flatMap((entry) =>
    entry[0] === owner ? [entry, ...constants] : [entry],
  );
  if (methods) entries.push(["method", { ...declared.parameters.method, options: methods } as Parameter]);
  const model = { ...declared, declared, parameters: Object.fromEntries(entries) };
  specialised.set(id, model);
  if (specialised.size > KEPT_MODELS) specialised.delete([...specialised.keys()][0]);
  return model;
}

/** The settings, with the text's own number for each constant that they leave out. */
export function withConstants(model: Model, settings: Params): Params {
  const filled = { ...settings };
  for (const [key, parameter] of Object.entries(specialise(model, settings).parameters))
    if (parameter.typedIn) filled[key] ??= parameter.default;
  return filled;
}

/** What giving the text sets besides, unless that is given too. */
export function impliedByText(model: Model, given: Record<string, unknown>): Params {
  const [key = "", parameter] = textParameter(model) ?? [];
  const text = given[key];
  return (typeof text === "string" && text.trim() && parameter?.text.implies?.(text)) || {};
}

/**
 * The settings after a move of one control. A constant goes back to its text when its number there is edited, and an
 * empty text that comes into use is given its starter.
 */
export function withSetting(model: Model, settings: Params, key: string, value: Value): Params {
  const next = { ...settings, [key]: value };
  const [owner, parameter] = textParameter(model) ?? [];
  if (!owner || !parameter) return next;
  if (!next[owner] && parameter.when?.(next) && !parameter.when(settings)) next[owner] = parameter.text.starter ?? "";
  const before = specialise(model, settings).parameters;
  const after = specialise(model, next).parameters;
  const { methods } = parameter.text.read(String(next[owner]));
  if (methods?.every(({ value }) => value !== next.method)) next.method = after.method.default;
  const stays = (name: string) =>
    !before[name]?.typedIn || (after[name]?.default === before[name].default && next[name] !== after[name].default);
  return Object.fromEntries(Object.entries(next).filter(([name]) => stays(name)));
}

/** A text with a mistake is kept like any other value, and stands in the way of every run. */
export function textConflict(model: Model, params: Params): { key: string; message: string } | undefined {
  const [key, parameter] = textParameter(model) ?? [];
  if (!key || !parameter || parameter.when?.(params) === false) return undefined;
  const { mistake } = parameter.text.read(String(params[key]));
  if (!mistake) return undefined;
  const place = mistake.line === undefined ? "" : `, line ${mistake.line + 1}, position ${mistake.position + 1}`;
  return { key, message: `${key}${place}: ${mistake.message}` };
}
