import { useMemo } from "react";
import { useStore } from "zustand";
import { useShallow } from "zustand/react/shallow";
import { BROWSER_MEMORY_LIMIT } from "../../../workers/limits";
import { runInWorker } from "../../../workers/pool";
import type { Model } from "../../model/model";
import type { ExperimentCell } from "../../notebook/document";
import { jobName } from "../../notebook/labels";
import { outdated, partial, type Provenance } from "../../notebook/provenance";
import { experimentRequests, type Request } from "../../notebook/requests";
import { Runs, type Slot } from "../../notebook/runs";
import { useLasting } from "../common/hooks";
import type { FrameProps } from "../figure/FigureFrame";
import { useComputation } from "./useComputation";

/** For this long, results of two inputs may share a picture. Dropping the older ones at once would flicker. */
const MIXED_MILLISECONDS = 600;

export interface Live {
  model: Model;
  cell: ExperimentCell;
  runs: Runs;
  requests: Record<string, Request>;
  /** A cell that is far off screen computes nothing. */
  active: boolean;
  /** The part of the spectrum's plane that is shown, for its layers. */
  zoom?: string;
}

function createComputation() {
  const runs = new Runs(runInWorker);
  const want = (input?: { requests: Live["requests"]; dragging: boolean }) =>
    runs.want(input?.requests ?? {}, input?.dragging);
  return { runs, want };
}

/** Keeps the results of an experiment up to date while it is `active`. */
export function useRuns(
  model: Model,
  cell: ExperimentCell,
  figures: string[],
  active: boolean,
  dragging: boolean,
  zoom?: string,
): Live {
  const requests = useMemo(
    () => experimentRequests(model, cell, figures, BROWSER_MEMORY_LIMIT, zoom),
    [model, cell, figures, zoom],
  );
  const input = useMemo(() => (active ? { requests, dragging } : undefined), [active, requests, dragging]);
  const { runs } = useComputation(cell, createComputation, input);
  return useMemo(() => ({ model, cell, runs, requests, active, zoom }), [model, cell, runs, requests, active, zoom]);
}

export function slotState(
  active: boolean,
  declared: Request,
  { shown, halted, ahead }: Slot = {},
): FrameProps["state"] {
  const request = ahead ?? declared;
  if (shown?.key === request.key) return "current";
  return !active || request.refused || halted?.key === request.key ? "outdated" : "computing";
}

/** The slots of one task, the selected method's first. */
export const slotNames = ({ requests }: Live, task: string): string[] =>
  Object.keys(requests).filter((name) => requests[name].job.task === task);

/** The latest results in some slots, whether they are those of the newest input, and whose they are if not. */
export function useResults({ model, cell, runs, requests, active }: Live, names: string[]) {
  const shown = useStore(
    runs.store,
    useShallow((slots) => names.map((name) => slots[name]?.shown)),
  );
  const states = useStore(
    runs.store,
    useShallow((slots) => names.map((name) => slotState(active, requests[name], slots[name]))),
  );
  const slid = useStore(runs.store, (slots) => (states[0] === "current" ? slots[names[0]]?.ahead?.origin : undefined));
  const state = states.includes("computing") ? ("computing" as const) : states[0];
  const mayMix = !useLasting(state === "computing" ? shown : undefined, MIXED_MILLISECONDS);
  const origin = states[0] === "current" ? undefined : shown[0]?.origin;
  // The first slot's result decides whose picture this is, and the others must belong with it.
  const belongs = (i: number) =>
    (origin ? shown[i]?.key === origin.keys[names[i]] : states[i] === "current") ||
    (mayMix && !requests[names[i]].resting && states[0] !== "outdated" && states[i] !== "outdated");
  const results = useShallow((all: typeof shown) => all.map((item, i) => (i === 0 || belongs(i) ? item : undefined)))(
    shown,
  );
  const missing = names.filter((_, i) => states[i] !== "current").map((name) => jobName(model, requests[name].job));
  const provenance: Provenance | undefined = origin
    ? {
        cell: { ...cell, ...origin.experiment, pinned: origin.experiment.pinned, views: cell.views },
        caveat: outdated(model, origin.experiment.settings, cell.settings),
      }
    : shown[0] && {
        cell: slid ? { ...cell, settings: slid.experiment.settings } : cell,
        caveat: missing.length > 0 ? partial(`without ${missing.join(" and ")}`) : undefined,
      };
  const refining =
    state === "computing" && names.every((name, i) => states[i] !== "computing" || requests[name].resting);
  return { results, state, provenance, refining };
}

/** Of a picture that follows a run in progress. */
export const streamed = ({ cell }: Live): Provenance => ({ cell, caveat: partial("the run has not finished") });
