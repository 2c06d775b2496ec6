import type { Model } from "../model/model";
import type { Params } from "../model/parameter";
import type { ExperimentCell, SweepCell } from "./document";
import { changesText } from "./settingsText";

/** How a result falls short of what the controls ask for. */
export interface Caveat {
  kind: "outdated" | "partial";
  text: string;
}

/** Where a result came from. The screen, `data-params`, print, exported files and their stamps all read this. */
export interface Provenance {
  /** The cell as it was when the result was asked for. */
  cell: ExperimentCell | SweepCell;
  caveat?: Caveat;
}

export function outdated(model: Model, shown: Params, wanted: Params): Caveat {
  return {
    kind: "outdated",
    text: `Outdated: computed with ${changesText(model, shown, wanted) || "earlier settings"}.`,
  };
}

export const partial = (what: string): Caveat => ({ kind: "partial", text: `Partial: ${what}.` });
