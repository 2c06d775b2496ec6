import { useEffect, useLayoutEffect, useMemo, useState } from "react";
import { useStore } from "zustand";
import { useShallow } from "zustand/react/shallow";
import { BROWSER_MEMORY_LIMIT } from "../../../workers/limits";
import { runInWorker } from "../../../workers/pool";
import type { Model } from "../../models/core/model";
import type { Experiment } from "../../notebook/document";
import { experimentRequests, type Request } from "../../notebook/requests";
import { Runs, type Slot } from "../../notebook/runs";
import type { FrameProps } from "../figure/FigureFrame";

export interface Live {
  runs: Runs;
  requests: Record<string, Request>;
  /** A cell that is far off screen computes nothing. */
  active: boolean;
}

/** Keeps the results of an experiment up to date while it is `active`. */
export function useRuns(
  model: Model,
  experiment: Experiment,
  figures: string[],
  active: boolean,
  dragging: boolean,
): Live {
  const [runs] = useState(() => new Runs(runInWorker));
  const requests = useMemo(
    () => experimentRequests(model, experiment, figures, BROWSER_MEMORY_LIMIT),
    [model, experiment, figures],
  );
  useLayoutEffect(() => runs.want(active ? requests : {}, dragging), [runs, requests, active, dragging]);
  useEffect(() => () => runs.want({}), [runs]);
  return useMemo(() => ({ runs, requests, active }), [runs, requests, active]);
}

export function slotState(active: boolean, request: Request, { shown, halted }: Slot = {}): FrameProps["state"] {
  if (shown?.key === request.key) return "current";
  return !active || request.refused || halted?.key === request.key ? "outdated" : "computing";
}

/** The slots of one task, the selected method's first. */
export const slotNames = ({ requests }: Live, task: string): string[] =>
  Object.keys(requests).filter((name) => requests[name].job.task === task);

/** The latest results in some slots, and whether they are those of the newest input. */
export function useResults({ runs, requests, active }: Live, names: string[]) {
  const shown = useStore(
    runs.store,
    useShallow((slots) => names.map((name) => slots[name]?.shown)),
  );
  const states = useStore(
    runs.store,
    useShallow((slots) => names.map((name) => slotState(active, requests[name], slots[name]))),
  );
  // An overlay that will not come is left out, and is no reason to dim the rest.
  const results = useMemo(
    () => shown.map((item, i) => (i > 0 && states[i] === "outdated" ? undefined : item)),
    [shown, states],
  );
  return { results, states, state: states.includes("computing") ? ("computing" as const) : states[0] };
}
