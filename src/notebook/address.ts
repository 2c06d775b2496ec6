// An experiment as the query of an address: `alpha=0.01&overlay=circulant,none&view.spectrum=distance`.
// A pinned run and a preset's sweep are there too, as `pinned.alpha=…` and `sweep.x=…`, and so is each figure or
// table, as JSON in `cell1.plan=…`.
import { identityOf, isPacked } from "../formats/dataset";
import { valueText } from "../formats/numberText";
import { idleSettings } from "../model/idle";
import type { Model } from "../model/model";
import { isFormula, type ChoiceParameter, type Params, type Value } from "../model/parameter";
import { declaredModel, impliedByText, specialise } from "../model/typed";
import { InputError, quote, readSettings } from "../model/validation";
import {
  defaultExperiment,
  methodsOf,
  type Experiment,
  type FigureCell,
  type SweepCell,
  type TableCell,
} from "./document";
import { rangeWarning, sweepGrid } from "./sweep";

const OVERLAY = "overlay";
const VIEW = "view.";
const PINNED = "pinned";
/** `sweep.`, then `sweep2.` and so on. */
const SWEEP = /^sweep\d*\./;
const COMPOSED = /^cell\d+\./;
const FIXED = "set.";
const SWEEP_FLAGS = ["logX", "logY", "heatMap"] as const;

type Pair = [key: string, value: string];
export type LinkedSweep = Omit<SweepCell, "id">;

export type Composed = FigureCell | TableCell;

export const methodOptions = (model: Model) => (model.parameters.method as ChoiceParameter).options;

/** Firefox refuses an address of more than 1,048,576 characters. */
export const LONGEST_ADDRESS = 1e6;

/** Longer data stay out of an address, which then only names them. Back and Forward find them again here. */
const LONGEST_DATA = 12_000;
const KEPT_DATA = 16;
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

function settingPairs(model: Model, settings: Params, prefix = ""): Pair[] {
  const { parameters } = specialise(model, settings);
  const implied = impliedByText(model, settings);
  return Object.entries(settings)
    .filter(([key, value]) => value !== (implied[key] ?? parameters[key]?.default))
    .map(([key, value]) => [prefix + key, addressText(value)]);
}

function sweepPairs(model: Model, sweep: LinkedSweep, prefix: string): Pair[] {
  const pairs: Pair[] = [[`${prefix}metric`, sweep.metric]];
  for (const axis of ["x", "by"] as const)
    if (sweep[axis]) pairs.push([prefix + axis, `${sweep[axis].key}:${sweep[axis].values}`]);
  for (const flag of SWEEP_FLAGS) if (sweep[flag] !== undefined) pairs.push([prefix + flag, String(sweep[flag])]);
  return [...pairs, ...settingPairs(model, sweep.settings, prefix + FIXED)];
}

const composedPairs = (model: Model, { settings, ...plan }: Composed, prefix: string): Pair[] => [
  [`${prefix}plan`, JSON.stringify({ ...plan, model: undefined })],
  ...settingPairs(model, settings, prefix + FIXED),
];

/** Only what differs from the defaults. */
export function experimentQuery(
  model: Model,
  { settings, overlay, views, pinned }: Experiment,
  sweeps: LinkedSweep[] = [],
  composed: Composed[] = [],
): string {
  const pairs = settingPairs(model, settings);
  if (overlay.join() !== model.overlay.join()) pairs.push([OVERLAY, overlay.join()]);
  for (const [figure, view] of Object.entries(views)) pairs.push([VIEW + figure, view]);
  const pinnedPairs = pinned && settingPairs(model, pinned, `${PINNED}.`);
  if (pinnedPairs) pairs.push(...(pinnedPairs.length > 0 ? pinnedPairs : [[PINNED, "defaults"] as Pair]));
  sweeps.forEach((sweep, i) => pairs.push(...sweepPairs(model, sweep, `sweep${i ? i + 1 : ""}.`)));
  composed.forEach((cell, i) => pairs.push(...composedPairs(model, cell, `cell${i + 1}.`)));
  return new URLSearchParams(pairs).toString().replaceAll("%2C", ",").replaceAll("%3A", ":").replaceAll("+", "%20");
}

export function paperAddress(
  model: Model,
  experiment: Experiment,
  sweeps?: LinkedSweep[],
  composed?: Composed[],
): string {
  const query = experimentQuery(model, experiment, sweeps, composed);
  return `#/model/${model.id}${query && `?${query}`}`;
}

/** A plus sign here is a sum's or an exponent's, as in 1e+3, and never a space. */
const pairsOf = (query: string): Pair[] => [...new URLSearchParams(query.replaceAll("+", "%2B"))];

const pairsUnder = (prefix: string, pairs: Pair[]): Pair[] =>
  pairs.filter(([key]) => key.startsWith(prefix)).map(([key, value]) => [key.slice(prefix.length), value]);

function settingsFrom(model: Model, pairs: Pair[], onProblem: (problem: string) => void): Params {
  const given: Pair[] = [];
  for (const [key, value] of pairs) {
    if (isPacked(value) && value === identityOf(value) && !dataByIdentity.has(value))
      onProblem(`The file for ${quote(key)} was too large for an address. Give it again, or open a saved notebook.`);
    else given.push([key, dataByIdentity.get(value) ?? value]);
  }
  const { settings, problems } = readSettings(declaredModel(model), Object.fromEntries(given));
  for (const { message } of problems) onProblem(message);
  return settings;
}

function sweepFrom(model: Model, pairs: Pair[], onProblem: (problem: string) => void): LinkedSweep | undefined {
  const { metric = "", x = "", by, ...rest } = Object.fromEntries(pairs);
  const varied = (text: string) => ({ key: text.split(":", 1)[0], values: text.replace(/^[^:]*:?/, "") });
  const settings = settingsFrom(model, pairsUnder(FIXED, pairs), onProblem);
  const sweep: LinkedSweep = {
    kind: "sweep",
    model: model.id,
    settings,
    metric,
    x: varied(x),
    ...(by && { by: varied(by) }),
  };
  for (const [key, value] of Object.entries(rest)) {
    const flag = SWEEP_FLAGS.find((name) => name === key);
    if (flag && ["true", "false"].includes(value)) sweep[flag] = value === "true";
    else if (!key.startsWith(FIXED)) onProblem(`${quote(`${key}=${value}`)} is not understood.`);
  }
  try {
    sweepGrid(specialise(model, settings), sweep);
    return sweep;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return void onProblem(error.message);
  }
}

/** The rest of its shape is checked by its view, which loads the schema on demand. */
function composedFrom(model: Model, pairs: Pair[], onProblem: (problem: string) => void): Composed | undefined {
  let plan: Composed | null = null;
  try {
    plan = JSON.parse(Object.fromEntries(pairs).plan) as Composed | null;
  } catch {
    // Reported below.
  }
  const isWhole = plan?.kind === "table" || (plan?.kind === "figure" && Array.isArray(plan.panels));
  if (!plan || !isWhole) return void onProblem("its plan is cut off or damaged.");
  return { ...plan, model: model.id, settings: settingsFrom(model, pairsUnder(FIXED, pairs), onProblem) };
}

/** Keeps every value that is valid, and says what is wrong with each of the others. */
export function readQuery(
  model: Model,
  query: string,
): { experiment: Experiment; sweeps: LinkedSweep[]; composed: Composed[]; problems: string[] } {
  const experiment = defaultExperiment(model);
  const pairs = pairsOf(query);
  const methods = methodOptions(specialise(model, Object.fromEntries(pairs))).map((option) => option.value);
  const given: Pair[] = [];
  const sweepPrefixes = new Set<string>();
  const composedPrefixes = new Set<string>();
  const problems: string[] = [];
  const report = (subject: string) => (problem: string) => void problems.push(subject + problem);
  for (const [key, value] of pairs) {
    const [sweepPrefix] = SWEEP.exec(key) ?? [];
    const [composedPrefix] = COMPOSED.exec(key) ?? [];
    if (key === OVERLAY) {
      const names = value.split(",").filter(Boolean);
      experiment.overlay = names.filter((name) => methods.includes(name));
      if (experiment.overlay.length < names.length)
        problems.push(`overlay must list some of ${methods.join(", ")}, but it is ${quote(value)}.`);
    } else if (key.startsWith(VIEW) && Object.hasOwn(model.figures, key.split(".")[1])) {
      experiment.views[key.slice(VIEW.length)] = value;
    } else if (key.split(".")[0] === PINNED) {
      experiment.pinned ??= settingsFrom(model, pairsUnder(`${PINNED}.`, pairs), report("In the pinned run: "));
    } else if (sweepPrefix) sweepPrefixes.add(sweepPrefix);
    else if (composedPrefix) composedPrefixes.add(composedPrefix);
    else given.push([key, value]);
  }
  experiment.settings = settingsFrom(model, given, report(""));
  const sweeps = [...sweepPrefixes].flatMap(
    (prefix) => sweepFrom(model, pairsUnder(prefix, pairs), report("In the sweep: ")) ?? [],
  );
  const composed = [...composedPrefixes].flatMap(
    (prefix) => composedFrom(model, pairsUnder(prefix, pairs), report("In a figure or table: ")) ?? [],
  );
  return { experiment, sweeps, composed, problems };
}

/** Where a formula's `+` would make sense as the space that `URLSearchParams` and web forms write it for. */
function plusWarnings(model: Model, query: string): string[] {
  const spaced = [...new URLSearchParams(query.replace(/(?<=\de)\+(?=\d)/gi, "%2B"))];
  return pairsOf(query).flatMap(([key, value], i) => {
    const name = key.slice(key.lastIndexOf(".") + 1);
    const other = spaced[i][1];
    if (other === value || !Object.hasOwn(model.parameters, name) || !isFormula(model.parameters[name])) return [];
    if (readSettings(model, { [name]: other }).problems.length > 0) return [];
    return `The + in ${key} was read as a plus sign, which gives ${quote(value)}. If ${quote(other)} was meant, write each space as %20; a plus sign is %2B.`;
  });
}

/** What is valid in a query, and yet may not do what its author meant. */
export function queryWarnings(model: Model, query: string): string[] {
  const { experiment, sweeps } = readQuery(model, query);
  return [
    ...plusWarnings(model, query),
    ...idleSettings(model, experiment.settings, { methods: methodsOf(model, experiment) }),
    ...sweeps.flatMap(({ x, by, settings }) =>
      [x, by].flatMap((varied) => (varied && rangeWarning(specialise(model, settings), varied)) ?? []),
    ),
  ];
}
