// What can be laid over a spectrum. The choice is one more view, such as `spectrum.layers=both,ritz`.
import type { Result, SpectrumResult } from "../model/job";
import type { Model } from "../model/model";
import type { Params } from "../model/parameter";
import { hasLinearSystem, hasTwoSpectra } from "../model/systemTasks";
import type { Finished } from "./labels";

export interface Layer {
  label: string;
  /** The job that computes it, or nothing where it does not apply. */
  task(model: Model, params: Params): string | undefined;
}

export const LAYERS: Record<string, Layer> = {
  both: {
    label: "Both spectra: in theory and as applied",
    task(model, params) {
      if (!hasLinearSystem(model, params) || !hasTwoSpectra(model, params)) return undefined;
      return model.system?.theory?.(params) ? "sketch" : "idealised";
    },
  },
  ritz: {
    label: "Ritz values at the full size",
    task: (model, params) => (hasLinearSystem(model, params) ? "ritz" : undefined),
  },
};

export const layersKey = (figure: string): string => `${figure}.layers`;

export const chosenLayers = (views: Record<string, string | undefined>, figure: string): string[] =>
  Object.keys(LAYERS).filter((layer) => views[layersKey(figure)]?.split(",").includes(layer));

export const layerTasks = (model: Model, params: Params, layers: string[]): string[] =>
  layers.flatMap((layer) => LAYERS[layer].task(model, params) ?? []);

/** The results of layers, among an experiment's. */
export const layerResults = (runs: (Finished<Result> | undefined)[]): SpectrumResult[] =>
  runs.flatMap((run) => (run?.result.kind === "spectrum" && run.job.task !== "spectrum" ? run.result : []));
