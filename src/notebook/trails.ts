// Trails are one more view, which names their parameter: `spectrum.trails=alpha`.
import type { Result } from "../model/job";
import type { Model } from "../model/model";
import { isNumeric, type Params } from "../model/parameter";
import type { Trails } from "../model/trails";
import { refusal, relevantParams, resolveAuto } from "../model/validation";
import type { Finished } from "./labels";
import type { Request } from "./requests";
import { greekSymbol } from "./settingsText";
import { sliderStops, slidValue } from "./sliderStops";

const STEPS = 48;
/** A value whose spectrum takes longer than this, and than a few of the present one, is left out. */
const STEP_SECONDS = 0.1;

export const trailsKey = (figure: string): string => `${figure}.trails`;

/** Whether a parameter has a slider that moves the spectrum. */
export function isTraced(model: Model, settings: Params, key: string): boolean {
  if (!Object.hasOwn(model.parameters, key)) return false;
  const parameter = model.parameters[key];
  const params = resolveAuto(model, settings);
  const moves = key in relevantParams(model, params, "spectrum") && (parameter.when?.(params) ?? true);
  return isNumeric(parameter) && moves && parameter.forced?.(params) === undefined;
}

/** A drag asks for the same one with every picture. */
let latest: Omit<Request, "heavy"> | undefined;

/** The spectra over a slider's whole range. They do not depend on where it stands, so a drag does not repeat them. */
export function trailsRequest(model: Model, settings: Params, key: string, memoryLimit: number) {
  const parameter = model.parameters[key];
  if (!isTraced(model, settings, key) || !isNumeric(parameter)) return undefined;
  const others = { ...settings, [key]: parameter.default };
  const params = resolveAuto(model, others);
  const identity = JSON.stringify([model.id, "trails", key, relevantParams(model, params, "spectrum")]);
  if (latest?.key === identity) return latest;

  const stops = sliderStops(parameter, params);
  const log = parameter.slider.scale !== "linear";
  const usual = model.cost(params, "spectrum");
  const places = Array.from({ length: STEPS + 1 }, (_, k) => (k * (stops.length - 1)) / STEPS);
  const along = [...new Set(places.map((place) => slidValue(parameter, stops, place)))]
    .filter((value) => value > 0 || !log)
    .map((value) => resolveAuto(model, { ...others, [key]: value }))
    .filter((point) => !model.conflict?.(point) && !refusal(model, point, "spectrum", memoryLimit))
    .filter((point) => model.cost(point, "spectrum").seconds <= STEP_SECONDS + 3 * usual.seconds);
  if (along.length < 2) return undefined;
  const seconds = along.reduce((sum, point) => sum + model.cost(point, "spectrum").seconds, 0);
  const trail = { key, axis: { label: greekSymbol(model, key) ?? parameter.label, log }, along };
  return (latest = {
    key: identity,
    job: { model: model.id, task: "trails", params, trail },
    cost: { ...usual, seconds },
  });
}

/** The trails among an experiment's results, with the value at which its spectrum stands on them. */
export function trailsAmong(runs: (Finished<Result> | undefined)[]): (Trails & { at: number }) | undefined {
  const trails = runs.map((run) => run?.result).find((result) => result?.kind === "trails");
  const spectrum = runs.find((run) => run?.job.task === "spectrum");
  return trails && spectrum && { ...trails, at: Number(spectrum.job.params[trails.key]) };
}
