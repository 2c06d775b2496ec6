import type { Labelled } from "../figures/content";
import type { Model } from "../models/core/model";
import { methodOptions } from "./address";
import type { MarkedJob } from "./requests";

export interface Finished<Result> {
  job: MarkedJob;
  result: Result;
}

/** Gives each result its method's name and colour. Where a method occurs twice, the first one counts. */
export function labelled<Result>(model: Model, runs: (Finished<Result> | undefined)[]): Labelled<Result>[] {
  const options = methodOptions(model);
  const items = runs
    .filter((run) => run !== undefined)
    .map(({ job, result }) => {
      const { pinned } = job;
      const colour = options.findIndex((option) => option.value === job.params.method);
      const { value, label } = options[colour];
      return {
        method: pinned ? `${value} (pinned)` : value,
        name: pinned ? `${label}, pinned` : label,
        colour,
        result,
        pinned,
      };
    });
  return items.filter((item, i) => items.findIndex((other) => other.method === item.method) === i);
}
