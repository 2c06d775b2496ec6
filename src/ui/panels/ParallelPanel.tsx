import { useState } from "react";
import { BROWSER_MEMORY_LIMIT, availableThreads } from "../../../workers/limits";
import { runInWorker } from "../../../workers/pool";
import { secondsText } from "../../formats/numberText";
import type { Job, SolveResult } from "../../model/job";
import type { Model } from "../../model/model";
import type { Params, Value } from "../../model/parameter";
import { defaultsOf } from "../../model/validation";
import { methodOptions } from "../../notebook/address";
import { experimentNear } from "../../notebook/document";
import { outdated, partial } from "../../notebook/provenance";
import { requestFor } from "../../notebook/requests";
import { useTask } from "../common/hooks";
import { Label } from "../common/Label";
import { Notice } from "../common/Notice";
import { Segmented } from "../common/Segmented";
import { useNotebook } from "../notebook/context";
import type { Timing } from "./payoff";
import { Timings } from "./Timings";

const SIZES = { large: "A large problem", current: "The parameters above" };
/** The first run also compiles the code, so the best of a few is the fair figure. */
const REPEATS = 3;
const ENOUGH_SECONDS = 3;
/** Another method is left out where it is estimated to take this many times as long as the selected one. */
const SLOWEST_RIVAL = 4;

async function bestOf(job: Job, signal: AbortSignal): Promise<SolveResult | undefined> {
  let best: SolveResult | undefined;
  for (let run = 0, spent = 0; run < REPEATS && spent < ENOUGH_SECONDS; run++) {
    const result = (await runInWorker(job, signal)) as SolveResult | undefined;
    if (!result || signal.aborted) return undefined;
    if (!best || result.seconds < best.seconds) best = result;
    spent += result.seconds;
  }
  return best;
}

/** 1, 2, 4, … and all of them. */
const threadCounts = (most: number) => [
  ...new Set([...Array.from({ length: Math.ceil(Math.log2(most)) }, (_, k) => 2 ** k), most]),
];

export function ParallelPanel({ id, model }: { id: string; model: Model }) {
  const [size, setSize] = useState(model.citation ? "large" : "current");
  const [timings, setTimings] = useState<Timing[]>([]);
  const [measuring, setMeasuring] = useState<{ settings: Params; key: string; finished?: boolean }>();
  const [done, setDone] = useState(0);
  const task = useTask();
  const current = useNotebook((state) =>
    size === "current" ? experimentNear(state.notebook, id, model.id)?.settings : undefined,
  );
  const settings: Params = current ?? { ...defaultsOf(model), ...(model.timingCase as Params) };

  const canStep = methodOptions(model).some((option) => option.value === "sequential");
  const method = settings.method === "sequential" ? model.parameters.method.default : settings.method;
  const requestOf = (name: Value) => requestFor(model, { ...settings, method: name }, "solve", BROWSER_MEMORY_LIMIT);
  const rivals = methodOptions(model)
    .map(({ value }) => value)
    .filter((name) => canStep && ![method, "sequential", "none"].includes(name) && !requestOf(name).refused)
    .filter((name) => requestOf(name).cost.seconds < SLOWEST_RIVAL * requestOf(method).cost.seconds + 1);
  const plan = [
    ...(canStep ? [{ method: "sequential", threads: 1 }] : []),
    ...[method, ...rivals].flatMap((name) =>
      threadCounts(availableThreads()).map((threads) => ({ method: name, threads })),
    ),
  ].map((run) => ({
    ...run,
    ...requestOf(run.method),
  }));
  const refused = plan.find((run) => run.refused)?.refused;
  const estimate = plan.reduce(
    (sum, { cost }) => sum + Math.min(REPEATS * cost.seconds, cost.seconds + ENOUGH_SECONDS),
    0,
  );

  const key = plan.map((run) => run.key).join();
  const caveat =
    measuring && measuring.key !== key
      ? outdated(model, measuring.settings, settings)
      : !task.running && !measuring?.finished && partial("the measurement was stopped");

  const measure = () =>
    task.start(async (signal) => {
      const measured: Timing[] = [];
      setTimings([]);
      setMeasuring({ settings, key });
      for (const [index, { job, threads }] of plan.entries()) {
        setDone(index);
        const result = await bestOf({ ...job, threads }, signal);
        if (!result) return;
        if (result.threads < threads) continue;
        const colour = methodOptions(model).findIndex(({ value }) => value === job.params.method);
        const { value, label } = methodOptions(model)[colour];
        measured.push({ method: value, name: label, colour, result });
        setTimings([...measured]);
      }
      setMeasuring({ settings, key, finished: true });
    });

  return (
    <div className="wide-panel">
      <h2>Parallel in time</h2>
      <p className="lead">
        Will it pay? Measure it on this machine: {canStep && "time stepping, then "}each method on more and more
        threads, with assembly and factorisations included.
      </p>
      <div className="toolbar">
        <Segmented label="Problem size" options={SIZES} value={size} onChange={setSize} />
        {task.running ? (
          <>
            <button onClick={task.cancel}>Cancel</button>
            <progress aria-label="Measurements done" value={done} max={plan.length} />
          </>
        ) : (
          <button className="primary" disabled={!!refused} onClick={measure}>
            Measure
          </button>
        )}
        <span>
          {!current &&
            `${Object.entries(model.timingCase)
              .map(([key, value]) => `${key} = ${value}`)
              .join(", ")}. `}
          Takes about {secondsText(Math.max(1, estimate))}.
        </span>
      </div>
      {(refused ?? task.error) && <Notice>{refused ?? task.error}</Notice>}
      {timings.length > 0 && caveat && (
        <p className="caveat">
          <Label>{caveat.text}</Label>
        </p>
      )}
      {timings.length > 0 && <Timings subject={model.id} all={timings} finished={!!measuring?.finished} />}
      {availableThreads() === 1 && (
        <Notice tone="info">
          This page cannot share memory between threads here, because it is not cross-origin isolated or there is one
          core. Solves run on one thread and give the same answers.
        </Notice>
      )}
    </div>
  );
}
