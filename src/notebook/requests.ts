import { viewAmong } from "../figures/content";
import type { Job } from "../model/job";
import type { Cost, FigureSlot, Model } from "../model/model";
import type { Params } from "../model/parameter";
import { refusal, relevantParams, resolveAuto } from "../model/validation";
import { methodsOf, type Experiment } from "./document";
import { layerJobs, RESTING_TASKS } from "./layers";
import { trailsKey, trailsRequest } from "./trails";

/** A job that is estimated to take longer than this, or more memory, waits for a click. */
export const HEAVY = { seconds: 4, bytes: 5e8 };

/** `pinned` marks the job of an earlier run that is kept for comparison. */
export type MarkedJob = Job & { pinned?: boolean };

/** A job that the screen wants. */
export interface Request {
  /** Equal keys give equal results, so a run that does not depend on the moved parameter is not repeated. */
  key: string;
  job: MarkedJob;
  cost: Cost;
  heavy: boolean;
  /** The first figure is drawn from it. */
  main?: boolean;
  /** It waits for the end of a drag. */
  resting?: boolean;
  /** Why it cannot be run at all. */
  refused?: string;
  /** The experiment that asked for it, and the keys of all that it asked for, by slot. */
  origin?: { experiment: Experiment; keys: Record<string, string> };
}

export function requestFor(
  model: Model,
  settings: Params,
  task: string,
  memoryLimit: number,
  fields = false,
  view?: string,
): Request {
  const params = resolveAuto(model, settings);
  const conflict = model.conflict?.(params)?.message;
  const cost = model.cost(params, task);
  return {
    key: JSON.stringify([model.id, task, fields, view, relevantParams(model, params, task), conflict]),
    job: { model: model.id, task, params, fields, ...(view && { view }) },
    cost,
    heavy: cost.seconds > HEAVY.seconds || cost.bytes > HEAVY.bytes,
    resting: RESTING_TASKS.includes(task),
    refused: conflict ?? refusal(model, params, task, memoryLimit),
  };
}

/** Which view of a chart is open, where it has several. */
export function chartView({ views, firstView, takesPoint }: FigureSlot, params: Params, asked?: string) {
  if (takesPoint) return asked?.includes(",") ? asked : undefined;
  return views && (viewAmong(views, asked) ?? firstView?.(params) ?? Object.keys(views)[0]);
}

const hasOwnJob = (source: FigureSlot["source"]) => source === "chart" || source === "story";

/** Why a method does not apply to these settings, if it does not. */
export const methodConflict = (model: Model, settings: Params, method: string): string | undefined =>
  model.conflict?.(resolveAuto(model, { ...settings, method }))?.message;

/**
 * All that an experiment needs in order to show these figures. The selected method's jobs are in slots named after
 * their task, so that its old pictures stay up when another method is selected.
 * @param zoom The part of the spectrum's plane that is shown, for its layers.
 */
export function experimentRequests(
  model: Model,
  experiment: Experiment,
  figures: string[],
  memoryLimit: number,
  zoom?: string,
): Record<string, Request> {
  const requests: Record<string, Request> = {};
  const methods = methodsOf(model, experiment).filter(
    (method, i) => i === 0 || !methodConflict(model, experiment.settings, method),
  );
  const add = (task: string, overlaid: boolean, fields = false) => {
    for (const [i, method] of (overlaid ? methods : methods.slice(0, 1)).entries()) {
      requests[i ? `${task} ${method}` : task] = requestFor(
        model,
        { ...experiment.settings, method },
        task,
        memoryLimit,
        fields && !i,
      );
    }
    if (!experiment.pinned || (task !== "solve" && task !== "spectrum")) return;
    const pinned = requestFor(model, experiment.pinned, task, memoryLimit);
    requests[`pinned ${task}`] = { ...pinned, job: { ...pinned.job, pinned: true } };
  };
  const drawsSolution = figures.some((key) => ["solution", "film"].includes(model.figures[key].source));
  add("solve", true, drawsSolution);
  for (const key of figures) {
    const { source } = model.figures[key];
    const params = resolveAuto(model, experiment.settings);
    const view = chartView(model.figures[key], params, experiment.views[key]);
    if (hasOwnJob(source)) requests[key] = requestFor(model, experiment.settings, key, memoryLimit, false, view);
    if (source === "spectrum") add("spectrum", ["distance", "compare"].includes(experiment.views[key]));
    for (const [task, layers] of layerJobs(model, params, experiment.views, key, zoom))
      requests[task] = requestFor(model, experiment.settings, task, memoryLimit, false, layers);
    const traced = source === "spectrum" && experiment.views[trailsKey(key)];
    const trails = traced && trailsRequest(model, experiment.settings, traced, memoryLimit);
    if (trails) requests.trails = { ...trails, heavy: trails.cost.seconds > 3 * HEAVY.seconds };
  }
  if (figures[0]) requests[slotOf(model, figures[0])].main = true;
  const keys = Object.fromEntries(Object.entries(requests).map(([slot, { key }]) => [slot, key]));
  for (const request of Object.values(requests)) request.origin = { experiment, keys };
  return requests;
}

/** The slot whose result a figure is mainly drawn from. */
export function slotOf({ figures }: Model, figure: string): string {
  const { source } = figures[figure];
  return hasOwnJob(source) ? figure : source === "spectrum" ? source : "solve";
}
