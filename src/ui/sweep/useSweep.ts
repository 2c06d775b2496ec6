import { useEffect, useMemo, useState } from "react";
import { BROWSER_MEMORY_LIMIT } from "../../../workers/limits";
import { SOLVER_COUNT, runInWorker } from "../../../workers/pool";
import type { Model } from "../../models/core/model";
import type { SweepCell } from "../../notebook/document";
import { gridOf, taskOf, type Point } from "../../notebook/sweep";
import { SweepRuns } from "../../notebook/sweepRuns";

const REDRAW_MILLISECONDS = 200;
/** A slider that is still moving would restart the sweep at every value. */
const START_MILLISECONDS = 120;

/** Fills in a sweep while it is `active`. A heavy one waits for `run`. */
export function useSweep(model: Model, { settings, metric, x, by }: SweepCell, active: boolean) {
  const [known] = useState(() => new Map<string, Point>());
  const task = taskOf(metric);
  const { runs, estimate } = useMemo(() => {
    const created = new SweepRuns(
      model,
      settings,
      gridOf(model, by ? [by, x] : [x]),
      task,
      BROWSER_MEMORY_LIMIT,
      known,
    );
    return { runs: created, estimate: created.estimate() };
  }, [model, settings, x, by, task, known]);
  const [choice, setChoice] = useState<{ runs: SweepRuns; go: boolean }>();
  const [seen, setSeen] = useState<{ runs: SweepRuns; points: SweepRuns["points"] }>();
  const chosen = choice?.runs === runs ? choice.go : undefined;
  const go = chosen ?? !estimate.heavy;
  // A sweep that was started by hand goes on when it is scrolled away.
  const working = go && (active || chosen === true);

  useEffect(() => {
    if (!working) return;
    const abort = new AbortController();
    let redraw: ReturnType<typeof setTimeout> | undefined;
    const show = () => {
      clearTimeout(redraw);
      redraw = undefined;
      if (!abort.signal.aborted) setSeen({ runs, points: [...runs.points] });
    };
    const onPoint = () => void (redraw ??= setTimeout(show, REDRAW_MILLISECONDS + runs.grid.size / 50));
    const start = setTimeout(
      () => runs.fill((job) => runInWorker(job, abort.signal), SOLVER_COUNT, onPoint).then(show),
      START_MILLISECONDS,
    );
    return () => {
      clearTimeout(start);
      abort.abort();
    };
  }, [runs, working]);

  const done = useMemo(() => (seen?.runs === runs ? seen.points.filter(Boolean).length : 0), [seen, runs]);
  return {
    /** The latest points, which are those of an earlier sweep until this one has some. */
    seen,
    done,
    total: runs.grid.size,
    seconds: estimate.seconds / SOLVER_COUNT,
    state:
      done === runs.grid.size
        ? "finished"
        : working
          ? "running"
          : go
            ? "paused"
            : chosen === false
              ? "cancelled"
              : "waiting",
    current: seen?.runs === runs,
    run: () => setChoice({ runs, go: true }),
    cancel: () => setChoice({ runs, go: false }),
  };
}
