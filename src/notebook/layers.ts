// What can be laid over a spectrum or a history. The choice is one more view, such as `spectrum.layers=both,ritz`.
import type { Overlay, Result, SpectrumResult } from "../model/job";
import type { FigureSlot, Model } from "../model/model";
import type { Params } from "../model/parameter";
import { hasLinearSystem, hasTwoSpectra, missingSystem } from "../model/systemTasks";
import type { Finished } from "./labels";

export interface Layer {
  label: string;
  over: FigureSlot["source"];
  /** The jobs that compute it: none where it does not apply. */
  tasks(model: Model, params: Params): string[];
}

/** A coarse picture that follows a slider, and a sharp one for when it rests. */
export const PLANE_TASKS = ["quickLayers", "sharpLayers"];
/** These are too slow to follow a slider. */
export const RESTING_TASKS = ["sharpLayers", "bounds"];

// A nonlinear preconditioner is offered them too: the refusal says why it has none.
const ofSystem = (tasks: string[]) => (model: Model, params: Params) => (missingSystem(model, params) ? [] : tasks);

export const LAYERS: Record<string, Layer> = {
  pseudospectra: { label: "Pseudospectra", over: "spectrum", tasks: ofSystem(PLANE_TASKS) },
  field: { label: "Field of values", over: "spectrum", tasks: ofSystem(PLANE_TASKS) },
  cloud: { label: "Perturbed eigenvalues", over: "spectrum", tasks: ofSystem(PLANE_TASKS) },
  both: {
    label: "Both spectra: in theory and as applied",
    over: "spectrum",
    tasks(model, params) {
      if (!hasLinearSystem(model, params) || !hasTwoSpectra(model, params)) return [];
      return [model.system?.theory?.(params) ? "sketch" : "idealised"];
    },
  },
  ritz: {
    label: "Ritz values at the full size",
    over: "spectrum",
    tasks: (model, params) => (hasLinearSystem(model, params) ? ["ritz"] : []),
  },
  bounds: { label: "Convergence bounds", over: "history", tasks: ofSystem(["bounds"]) },
};

export const layersKey = (figure: string): string => `${figure}.layers`;

export const chosenLayers = (views: Record<string, string | undefined>, figure: string): string[] =>
  Object.keys(LAYERS).filter((layer) => views[layersKey(figure)]?.split(",").includes(layer));

export const offeredLayers = (model: Model, params: Params, figure: string): string[] =>
  Object.keys(LAYERS).filter(
    (layer) => LAYERS[layer].over === model.figures[figure].source && LAYERS[layer].tasks(model, params).length > 0,
  );

/**
 * The jobs of a figure's layers, with their views.
 * @param zoom The part of the plane that is shown, as `reMin:reMax:imMin:imMax`.
 */
export function layerJobs(
  model: Model,
  params: Params,
  views: Record<string, string | undefined>,
  figure: string,
  zoom?: string,
): Map<string, string | undefined> {
  const chosen = offeredLayers(model, params, figure).filter((layer) => chosenLayers(views, figure).includes(layer));
  const jobs = new Map<string, string | undefined>();
  for (const layer of chosen)
    for (const task of LAYERS[layer].tasks(model, params))
      jobs.set(task, PLANE_TASKS.includes(task) ? [jobs.get(task), layer].filter(Boolean).join() : undefined);
  for (const task of PLANE_TASKS) {
    if (["distance", "sorted"].includes(views[figure] ?? "")) jobs.delete(task);
    if (zoom && jobs.has(task)) jobs.set(task, `${jobs.get(task)} ${zoom}`);
  }
  return jobs;
}

type Run = Finished<Result> | undefined;

/** The spectra of layers, among an experiment's results. */
export const layerResults = (runs: Run[]): SpectrumResult[] =>
  runs.flatMap((run) => (run?.result.kind === "spectrum" && run.job.task !== "spectrum" ? run.result : []));

const overlayOf = (runs: Run[], task: string) =>
  runs.find((run) => run?.job.task === task) as Finished<Overlay> | undefined;

export const boundsAmong = (runs: Run[]): Overlay | undefined => overlayOf(runs, "bounds")?.result;

/** The sharp picture, unless the coarse one is of a newer input. */
export function planeAmong(runs: Run[]): Overlay | undefined {
  const [quick, sharp] = PLANE_TASKS.map((task) => overlayOf(runs, task));
  const inputOf = (run: Run) => JSON.stringify([run?.job.view, run?.job.params]);
  return (quick && inputOf(quick) !== inputOf(sharp) ? quick : sharp)?.result;
}
