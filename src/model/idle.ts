// Settings that someone moved, and that change nothing.
import { headerOf } from "../formats/dataset";
import { valueText } from "../formats/numberText";
import type { Model } from "./model";
import { isChoice, isData, isNumeric, type Params, type Value } from "./parameter";
import { specialise } from "./typed";
import { resolveAuto } from "./validation";

interface Use {
  /** `solve` or `spectrum`, where only one of them is computed. */
  task?: string;
  /** Methods that run beside the selected one. A setting that any of them reads has an effect. */
  methods?: readonly string[];
}

const LONGEST_VALUE = 30;

function pairText(key: string, value: Value): string {
  const text = headerOf(value) ? `@${headerOf(value)?.name}` : valueText(value).replace(/\s+/g, " ");
  return `${key} = ${text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text}`;
}

/** The other setting to blame: one whose change alone would give `key` an effect. */
function obstacle(model: Model, settings: Params, key: string): string {
  const params = resolveAuto(model, settings);
  for (const [other, parameter] of Object.entries(model.parameters)) {
    const alternatives: Value[] = isChoice(parameter)
      ? parameter.options.map((option) => option.value)
      : isNumeric(parameter)
        ? [parameter.slider.min, parameter.slider.max]
        : isData(parameter)
          ? [""]
          : [];
    const frees = (value: Value) => model.parameters[key].when?.(resolveAuto(model, { ...settings, [other]: value }));
    if (other !== key && alternatives.some(frees)) return ` with ${pairText(other, params[other])}`;
  }
  return " with the other settings";
}

/** A warning for each setting that differs from its default and has no effect. `settings` may hold `auto`. */
export function idleSettings(known: Model, settings: Params, { task, methods = [] }: Use = {}): string[] {
  const model = specialise(known, settings);
  const params = resolveAuto(model, settings);
  const runs = [params, ...methods.map((method) => resolveAuto(model, { ...settings, method }))];
  return Object.entries(model.parameters).flatMap(([key, { default: usual, auto, only, when, forced }]) => {
    const given = settings[key] ?? usual;
    // A report lists what `auto` came to, and may be given back as it is.
    if (given === usual || (usual === "auto" && given === auto?.value({ ...params, [key]: "auto" }))) return [];
    const subject = `${pairText(key, given)} has no effect`;
    if (forced && given !== "auto" && given !== params[key])
      return [`${subject}: the other settings or the data fix it at ${valueText(params[key])}.`];
    if (when && !runs.some(when)) return [`${subject}${obstacle(model, settings, key)}.`];
    return task && only && only !== task ? [`${subject} on the ${task}: only the ${only} reads it.`] : [];
  });
}
