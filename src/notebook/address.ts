// An experiment as the query of an address: `alpha=0.01&overlay=circulant,none&view.spectrum=distance`.
import { identityOf, isPacked } from "../models/core/data/dataset";
import type { Model } from "../models/core/model";
import { valueText } from "../models/core/numberText";
import type { ChoiceParameter, Value } from "../models/core/parameter";
import { quote, readSettings } from "../models/core/validation";
import { defaultExperiment, type Experiment } from "./document";

const OVERLAY = "overlay";
const VIEW = "view.";

export const methodOptions = (model: Model) => (model.parameters.method as ChoiceParameter).options;

/** Longer data stay out of an address, which then only names them. Back and Forward find them again here. */
const LONGEST_DATA = 12_000;
const KEPT_DATA = 8;
const dataByIdentity = new Map<string, string>();

export const outgrowsAddress = (value: Value): boolean => isPacked(value) && value.length > LONGEST_DATA;

function addressText(value: Value): string {
  if (!outgrowsAddress(value)) return valueText(value);
  const identity = String(identityOf(value));
  dataByIdentity.delete(identity);
  dataByIdentity.set(identity, String(value));
  if (dataByIdentity.size > KEPT_DATA) dataByIdentity.delete([...dataByIdentity.keys()][0]);
  return identity;
}

/** Only what differs from the defaults. */
export function experimentQuery(model: Model, { settings, overlay, views }: Experiment): string {
  const pairs = Object.entries(settings)
    .filter(([key, value]) => value !== model.parameters[key]?.default)
    .map(([key, value]) => [key, addressText(value)]);
  if (overlay.join() !== model.overlay.join()) pairs.push([OVERLAY, overlay.join()]);
  for (const [figure, view] of Object.entries(views)) pairs.push([VIEW + figure, view]);
  return new URLSearchParams(pairs).toString().replaceAll("%2C", ",").replaceAll("+", "%20");
}

export function paperAddress(model: Model, experiment: Experiment): string {
  const query = experimentQuery(model, experiment);
  return `#/model/${model.id}${query && `?${query}`}`;
}

/** Keeps every value that is valid, and says what is wrong with each of the others. */
export function readQuery(model: Model, query: string): { experiment: Experiment; problems: string[] } {
  const experiment = defaultExperiment(model);
  const methods = methodOptions(model).map((option) => option.value);
  const given: [string, string][] = [];
  const problems: string[] = [];
  // A plus sign here is a sum's or an exponent's, as in 1e+3, and never a space.
  for (const [key, value] of new URLSearchParams(query.replaceAll("+", "%2B"))) {
    if (key === OVERLAY) {
      const names = value.split(",").filter(Boolean);
      experiment.overlay = names.filter((name) => methods.includes(name));
      if (experiment.overlay.length < names.length)
        problems.push(`overlay must list some of ${methods.join(", ")}, but it is ${quote(value)}.`);
    } else if (key.startsWith(VIEW) && Object.hasOwn(model.figures, key.slice(VIEW.length))) {
      experiment.views[key.slice(VIEW.length)] = value;
    } else if (isPacked(value) && value === identityOf(value) && !dataByIdentity.has(value)) {
      problems.push(
        `The file for ${quote(key)} was too large for an address. Give it again, or open a saved notebook.`,
      );
    } else given.push([key, dataByIdentity.get(value) ?? value]);
  }
  const read = readSettings(model, Object.fromEntries(given));
  return {
    experiment: { ...experiment, settings: read.settings },
    problems: [...read.problems.map((problem) => problem.message), ...problems],
  };
}
