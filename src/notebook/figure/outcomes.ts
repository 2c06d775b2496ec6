import type { Result } from "../../model/job";
import type { Request } from "../requests";
import { pointOf, type Point } from "../sweep";
import type { RunJob } from "../sweepRuns";
import type { Slotted } from "./plan";

/** A result, or why there is none. */
export type Outcome = { result: Result; failure?: undefined } | { result?: undefined; failure: string };

/** Gives nothing for a run that has not finished. */
export type Outcomes = (request: Slotted) => Outcome | undefined;

export const pointFrom = (outcome: Outcome | undefined): Point | undefined =>
  outcome && (outcome.result ? pointOf(outcome.result) : { metrics: {}, failure: outcome.failure });

/** Makes each distinct run once, `lanes` at a time. One that fails is recorded, and the rest go on. */
export async function runAll(requests: Request[], runJob: RunJob, lanes = 1): Promise<Outcomes> {
  const outcomes = new Map<string, Outcome>();
  const queue = new Map(requests.map((request) => [request.key, request])).values();
  const lane = async () => {
    for (const { key, job, refused } of queue) {
      try {
        const result = refused
          ? undefined
          : await runJob(lanes > 1 && job.task === "solve" ? { ...job, threads: 1 } : job);
        outcomes.set(key, result ? { result } : { failure: refused ?? "Cancelled." });
      } catch (error) {
        outcomes.set(key, { failure: (error as Error).message });
      }
    }
  };
  await Promise.all(Array.from({ length: lanes }, lane));
  return ({ key }) => outcomes.get(key);
}
