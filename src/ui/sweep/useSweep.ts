import { useMemo } from "react";
import { useStore } from "zustand";
import { BROWSER_MEMORY_LIMIT } from "../../../workers/limits";
import { SOLVER_COUNT, runInWorker } from "../../../workers/pool";
import { formatCount } from "../../formats/numberText";
import type { Model } from "../../model/model";
import type { SweepCell } from "../../notebook/document";
import { outdated, partial } from "../../notebook/provenance";
import { SweepSession, sweepKey } from "../../notebook/sweepSession";
import { useComputation } from "../experiment/useComputation";

/** Fills in a sweep while it is `active`. A heavy one waits for `run`. */
export function useSweep(model: Model, cell: SweepCell, active: boolean) {
  const create = () => new SweepSession(model, runInWorker, SOLVER_COUNT, BROWSER_MEMORY_LIMIT);
  const session = useComputation(cell, create, active ? cell : undefined);
  const { wanted, shown, working } = useStore(session.store);
  const current = shown?.key === sweepKey(cell);
  const source = current ? cell : shown?.cell;
  const made = useMemo(() => shown?.points.filter(Boolean).length ?? 0, [shown]);
  const sweep = useMemo(
    () => shown && source && { model, plan: source, grid: shown.runs.grid, points: shown.points },
    [model, shown, source],
  );
  const finished = current && made === shown.points.length;
  const caveat =
    !shown || finished
      ? undefined
      : current
        ? partial(`${formatCount(made)} of ${formatCount(shown.points.length)} runs`)
        : outdated(model, shown.cell.settings, cell.settings);
  const resting = wanted?.choice === "cancel" ? "cancelled" : wanted?.heavy ? "waiting" : "paused";
  return {
    sweep,
    provenance: source && { cell: source, caveat },
    done: current ? made : 0,
    total: (current ? shown : wanted)?.runs.grid.size ?? 0,
    seconds: (wanted?.seconds ?? 0) / SOLVER_COUNT,
    state: finished ? "finished" : working ? "running" : resting,
    current,
    run: () => session.choose("run"),
    cancel: () => session.choose("cancel"),
  };
}
