// What a user made, as against what one click can bring back. `edits.ts` keeps it in place, and `autosave.ts` keeps
// an earlier version whenever some of it goes.
import equal from "fast-deep-equal";
import { headerOf, identityOf } from "../formats/dataset";
import type { Model } from "../model/model";
import { isData, isFormula, isText, type Params } from "../model/parameter";
import { resolveAuto } from "../model/validation";
import { modelOf } from "../models/registry";
import { outgrowsAddress } from "./address";
import type { Cell, Notebook } from "./document";

/** Taking out less of a text than this is a correction. */
const SHORTEST_LOSS = 20;

export const loadedKeys = (model: Model, settings: Params): string[] =>
  Object.keys(model.parameters).filter((key) => isData(model.parameters[key]) && settings[key]);

/** The settings `next`, with the files that `current` holds and the choices that say how to read them. */
export function withOwnData(model: Model, current: Params, next: Params): Params {
  const kept = { ...next };
  const implied: Params = {};
  for (const key of loadedKeys(model, current)) {
    const parameter = model.parameters[key];
    kept[key] = current[key];
    if (isData(parameter)) Object.assign(implied, parameter.file.implies);
  }
  const params = resolveAuto(model, kept);
  for (const [key, { when }] of Object.entries(model.parameters)) {
    if (key in current && when && !when(params) && when({ ...params, ...implied })) kept[key] = current[key];
  }
  return kept;
}

/** The files and formulas in a cell: a name for each, by a text that only equal ones share. */
export function inputsOf(cell: Cell): Map<string, string> {
  const inputs = new Map<string, string>();
  if (!("settings" in cell)) return inputs;
  for (const settings of [cell.settings, (cell.kind === "experiment" && cell.pinned) || {}]) {
    const { parameters } = modelOf({ ...cell, settings });
    for (const [key, value] of Object.entries(settings)) {
      const parameter = parameters[key];
      if ((isData(parameter) || isFormula(parameter) || isText(parameter)) && value !== parameter.default)
        inputs.set(`${key} ${identityOf(value)}`, headerOf(value)?.name ?? `the formula for ${key}`);
    }
  }
  return inputs;
}

/** The name of a file or formula that `before` holds and `after` does not. */
export function lostInput(before: Cell, after: Cell): string | undefined {
  const kept = inputsOf(after);
  return [...inputsOf(before)].find(([identity]) => !kept.has(identity))?.[1];
}

/** Whether a change to a paper's page brings a file or formula that its address cannot hold. */
export function exceedsAddress(after: Notebook, before: Notebook): boolean {
  return after.cells.some((cell, place) => {
    const earlier = before.cells.find(({ id }) => id === cell.id);
    if (!earlier || earlier === cell || !("settings" in cell) || !lostInput(cell, earlier)) return false;
    return (place > 0 && cell.kind === "experiment") || Object.values(cell.settings).some(outgrowsAddress);
  });
}

function losesText(before: string, after: string): boolean {
  const shorter = Math.min(before.length, after.length);
  let start = 0;
  while (start < shorter && before[start] === after[start]) start++;
  let end = 0;
  while (start + end < shorter && before.at(-1 - end) === after.at(-1 - end)) end++;
  const lost = before.length - start - end;
  return lost >= SHORTEST_LOSS || lost > before.length / 2;
}

/** Whether chosen values go as they do through a preset, a link or Reset, and not by a move of their own control. */
function setsAside({ parameters }: Model, before: Params, after: Params): boolean {
  const changed = Object.keys(before).filter((key) => before[key] !== after[key]);
  const chosen = changed.filter((key) => before[key] !== parameters[key].default);
  return chosen.some((key) => changed.length > 1 || after[key] === parameters[key].default);
}

function lossInCell(before: Cell, after: Cell | undefined): string | undefined {
  if (before === after) return undefined;
  if (after?.kind !== before.kind) return "a cell was deleted";
  if (before.kind === "text" && after.kind === "text")
    return losesText(before.markdown, after.markdown) ? "text was removed" : undefined;
  if ("model" in before && "model" in after && before.model !== after.model) return "a cell’s paper was changed";
  const input = lostInput(before, after);
  if (input) return `${input} was replaced`;
  if (before.kind === "sweep" && after.kind === "sweep" && !equal([before.x, before.by], [after.x, after.by]))
    return "a sweep’s values were changed";
  if (before.kind === "figure" && after.kind === "figure" && after.panels.length < before.panels.length)
    return "a panel was removed";
  if (
    before.kind === "table" &&
    after.kind === "table" &&
    !equal([before.rows, before.columns], [after.rows, after.columns])
  )
    return "a table’s values were changed";
  return "settings" in before && "settings" in after && setsAside(modelOf(before), before.settings, after.settings)
    ? "the controls were reset"
    : undefined;
}

/** What a change takes away, if anything, in words that can follow "before". */
export function lossBetween(before: Notebook, after: Notebook): string | undefined {
  const cells = new Map(after.cells.map((cell) => [cell.id, cell]));
  for (const cell of before.cells) {
    const loss = lossInCell(cell, cells.get(cell.id));
    if (loss) return loss;
  }
  return losesText(before.title, after.title) ? "the title was changed" : undefined;
}
