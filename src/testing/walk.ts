// Where a curious reader ends up: at both ends of every slider, at every value of every choice, and in every preset.
import { isChoice, isNumeric } from "../model/parameter";
import { resolveAuto } from "../model/validation";
import { defaultExperiment, presetExperiment } from "../notebook/document";
import { sliderStops } from "../notebook/sliderStops";

const optionsOf = (model, key) => model.parameters[key].options.map(({ value }) => value);

/** The defaults, or else the first single choice under which a parameter has an effect. */
function settingsThatUse(model, key) {
  const { settings } = defaultExperiment(model);
  const choices = Object.keys(model.parameters).filter((other) => isChoice(model.parameters[other]));
  const candidates = [
    settings,
    ...choices.flatMap((other) => optionsOf(model, other).map((value) => ({ ...settings, [other]: value }))),
  ];
  const isUsed = (params) => (model.parameters[key].when?.(params) ?? true) && !model.conflict?.(params);
  return candidates.find((candidate) => isUsed(resolveAuto(model, candidate))) ?? settings;
}

/** Each stop as `[name, experiment]`. */
export function walk(model) {
  const moves = Object.entries(model.parameters).flatMap(([key, parameter]) => {
    const settings = settingsThatUse(model, key);
    const stops = isNumeric(parameter) ? sliderStops(parameter, resolveAuto(model, settings)) : [];
    const values = isChoice(parameter) ? optionsOf(model, key) : stops.length ? [stops[0], stops.at(-1)] : [];
    return values.map((value) => [
      `${key} = ${value}`,
      { ...defaultExperiment(model), overlay: [], settings: { ...settings, [key]: value } },
    ]);
  });
  return [...moves, ...model.presets.map((preset) => [preset.name, presetExperiment(model, preset)])];
}
