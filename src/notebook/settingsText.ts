// Settings in the words of the controls, for legends, notices and the marks on outdated results.
import { headerOf } from "../formats/dataset";
import type { Model } from "../model/model";
import { isText, valueLabel, type Params, type Value } from "../model/parameter";
import { specialise, withConstants } from "../model/typed";

const GREEK: Record<string, string> = {
  alpha: "α",
  beta: "β",
  gamma: "γ",
  theta: "θ",
  kappa: "κ",
  omega: "ω",
  rho: "ρ",
  sigma: "σ",
};
const LONGEST_VALUE = 24;
const MOST_CHANGES = 3;

/** A parameter's symbol, where that is a Greek letter. */
export const greekSymbol = (model: Model, key: string): string | undefined =>
  GREEK[model.parameters[key]?.symbol?.slice(1) ?? ""];

export function settingText(model: Model, key: string, value: Value): string {
  const parameter = model.parameters[key];
  // A constant of another text than the model's.
  if (!parameter) return `${key} = ${value}`;
  if (isText(parameter))
    return `${parameter.label.toLowerCase()} “${String(value).trim().split("\n")[0].slice(0, LONGEST_VALUE)}…”`;
  const name = greekSymbol(model, key) ?? parameter.label.replace(/^\p{Lu}(?=\p{Ll})/u, (first) => first.toLowerCase());
  const rounded = typeof value === "number" && !Number.isInteger(value) ? Number(value.toPrecision(6)) : value;
  const text = headerOf(value)?.name ?? (valueLabel(parameter, rounded) || "none");
  return `${name} = ${text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text}`;
}

/** The first few values of `settings` that `others` has otherwise. Empty if there are none. */
export function changesText(known: Model, given: Params, compared: Params, most = MOST_CHANGES): string {
  const model = specialise(known, given);
  const [settings, others] = [given, compared].map((values) => withConstants(known, values));
  const changed = Object.keys(settings).filter((key) => key in others && settings[key] !== others[key]);
  const named = changed.slice(0, most).map((key) => settingText(model, key, settings[key]));
  return [...named, ...(changed.length > most ? ["…"] : [])].join(", ");
}
