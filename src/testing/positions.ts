// Seeded random positions of a model's controls, among those that are quick to run.
import { isChoice, isNumeric } from "../model/parameter";
import { defaultsOf, resolveAuto } from "../model/validation";
import { sliderStops } from "../notebook/sliderStops";

export const pick = (random, list) => list[Math.floor(random() * list.length)];

/** The values that a control offers. */
export function offered(parameter, params) {
  if (isChoice(parameter)) return parameter.options.map(({ value }) => value);
  return isNumeric(parameter) ? sliderStops(parameter, params) : [];
}

/** Moves each control with this probability. Gives nothing where the result is refused or would take too long. */
export function randomPosition(model, random, { seconds, share = 0.6, fixed = {} }) {
  const settings = { ...defaultsOf(model), ...fixed };
  for (const [key, parameter] of Object.entries(model.parameters)) {
    const values = offered(parameter, resolveAuto(model, settings));
    if (values.length > 0 && !(key in fixed) && random() < share) settings[key] = pick(random, values);
  }
  const params = resolveAuto(model, settings);
  return model.conflict?.(params) || !(model.cost(params, "solve").seconds < seconds) ? undefined : settings;
}
