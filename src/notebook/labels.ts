import type { Labelled } from "../figures/content";
import type { Model } from "../model/model";
import { relevantParams } from "../model/validation";
import { methodOptions } from "./address";
import type { MarkedJob } from "./requests";
import { changesText } from "./settingsText";

export interface Finished<Result> {
  job: MarkedJob;
  result: Result;
}

export const methodLabel = (model: Model, method: unknown): string =>
  methodOptions(model).find((option) => option.value === method)?.label ?? String(method);

const LAYER_NAMES: Record<string, string> = { bounds: "the bounds", sharpLayers: "the sharp layers" };

/** What a job is, in words that can follow "computing". */
export function jobName(model: Model, { task, params, pinned }: MarkedJob): string {
  if (task !== "solve" && task !== "spectrum")
    return task in model.figures ? `“${model.figures[task].title}”` : (LAYER_NAMES[task] ?? "a layer of the spectrum");
  return pinned ? `the pinned ${task}` : `the ${task} with ${methodLabel(model, params.method)}`;
}

/** A pinned run is named by the values that set it apart from the present one. */
function pinnedName(model: Model, { params, task }: MarkedJob, present: MarkedJob | undefined): string {
  const relevant = relevantParams(model, params, task);
  const read = Object.fromEntries(Object.entries(params).filter(([key]) => key !== "method" && key in relevant));
  const changes = changesText(model, read, present?.params ?? {});
  return `${methodLabel(model, params.method)}, pinned${changes && ` at ${changes}`}`;
}

/** Gives each result its method's name and colour. Where a method occurs twice, the first one counts. */
export function labelled<Result>(model: Model, runs: (Finished<Result> | undefined)[]): Labelled<Result>[] {
  const options = methodOptions(model);
  const items = runs
    .filter((run) => run !== undefined)
    .map(({ job, result }): Labelled<Result> => {
      const { pinned } = job;
      const place = options.findIndex((option) => option.value === job.params.method);
      // An earlier or pinned run may have a method that its script has since lost.
      const colour = place < 0 ? options.length : place;
      const { value, label } = options[colour] ?? {
        value: String(job.params.method),
        label: String(job.params.method),
      };
      return {
        method: pinned ? `${value} (pinned)` : value,
        name: pinned ? pinnedName(model, job, runs[0]?.job) : label,
        colour: pinned ? "ink" : colour,
        result,
        pinned,
      };
    });
  return items.filter((item, i) => items.findIndex((other) => other.method === item.method) === i);
}
