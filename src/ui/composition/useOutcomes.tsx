// The runs behind a figure cell or a table cell.
import { useDeferredValue, useMemo } from "react";
import { useStore } from "zustand";
import { SOLVER_COUNT, runInWorker } from "../../../workers/pool";
import { formatCount, secondsText } from "../../formats/numberText";
import { modelOf } from "../../models/registry";
import type { FigureCell, TableCell } from "../../notebook/document";
import type { Outcomes } from "../../notebook/figure/outcomes";
import type { Slotted } from "../../notebook/figure/plan";
import { outdated, partial, type Caveat } from "../../notebook/provenance";
import { HEAVY } from "../../notebook/requests";
import { Runs } from "../../notebook/runs";
import { useComputation } from "../experiment/useComputation";
import { useNotebook } from "../notebook/context";

function createComputation() {
  // Solves go side by side, so each has one thread; and their progress would only cost redraws.
  const runs = new Runs((job, signal) => runInWorker(job.task === "solve" ? { ...job, threads: 1 } : job, signal));
  const want = (input?: { wanted: Record<string, Slotted>; dragging: boolean }) =>
    runs.want(input?.wanted ?? {}, input?.dragging);
  return { runs, want };
}

/** Keeps the runs up to date while the cell is `active`. Until one arrives, its slot shows the one before. */
export function useOutcomes(cell: FigureCell | TableCell, requests: Slotted[], active: boolean) {
  const dragging = useNotebook((state) => state.dragging !== undefined);
  const wanted = useMemo(() => {
    const distinct = [...new Map(requests.map((request) => [request.slot, request])).values()];
    const seconds = distinct.reduce((sum, { cost, refused }) => sum + (refused ? 0 : cost.seconds), 0);
    const heavy = seconds > 2 * HEAVY.seconds || distinct.some((request) => request.heavy && !request.refused);
    return Object.fromEntries(distinct.map((request) => [request.slot, { ...request, heavy }]));
  }, [requests]);
  const input = useMemo(() => (active ? { wanted, dragging } : undefined), [active, wanted, dragging]);
  const { runs } = useComputation(cell, createComputation, input);
  const slots = useDeferredValue(useStore(runs.store));

  return useMemo(() => {
    const failureOf = ({ slot, key, refused }: Slotted) => {
      const { halted } = slots[slot] ?? {};
      return refused ?? (halted?.key === key && halted.reason === "failed" ? halted.message : undefined);
    };
    const outcomes: Outcomes = (request) => {
      const failure = failureOf(wanted[request.slot] ?? request);
      const result = slots[request.slot]?.shown?.result;
      return failure === undefined ? result && { result } : { failure };
    };
    const all = Object.values(wanted);
    const due = all.filter(
      (request) => failureOf(request) === undefined && slots[request.slot]?.shown?.key !== request.key,
    );
    const haltOf = ({ slot, key }: Slotted) =>
      slots[slot]?.halted?.key === key ? slots[slot].halted.reason : undefined;
    const state =
      due.length === 0
        ? "finished"
        : !active
          ? "paused"
          : due.some((request) => !haltOf(request))
            ? "running"
            : haltOf(due[0]);
    const stale = due.find(({ slot }) => slots[slot]?.shown);
    const earlier = stale && slots[stale.slot].shown?.job;
    const count = `${formatCount(all.length - due.length)} of ${formatCount(all.length)} runs`;
    const caveat: Caveat | undefined = earlier
      ? outdated(modelOf({ model: earlier.model, settings: earlier.params }), earlier.params, stale.job.params)
      : due.length > 0
        ? partial(count)
        : undefined;
    const seconds = due.reduce((sum, { cost }) => sum + cost.seconds, 0) / Math.min(SOLVER_COUNT, due.length);
    const status = (
      <footer className="toolbar">
        {state === "running" && <progress aria-label="Runs done" value={all.length - due.length} max={all.length} />}
        <span role="status">
          {state === "heavy" ? `This will take about ${secondsText(seconds)}.` : `${count}.`}
          {state === "cancelled" && " Cancelled."}
        </span>
        {state === "running" && <button onClick={() => runs.cancel()}>Cancel</button>}
        {(state === "heavy" || state === "cancelled") && (
          <button className="primary" onClick={() => runs.resume()}>
            Run
          </button>
        )}
      </footer>
    );
    return { outcomes, busy: state === "running", caveat, status };
  }, [slots, wanted, active, runs]);
}
