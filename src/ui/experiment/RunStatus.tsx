import { useStore } from "zustand";
import { isHeld } from "../../../workers/approval";
import { bytesText, roundedText, secondsText } from "../../formats/numberText";
import { jobName } from "../../notebook/labels";
import type { Request } from "../../notebook/requests";
import type { Slot } from "../../notebook/runs";
import { settingText } from "../../notebook/settingsText";
import { useLasting } from "../common/hooks";
import { Label } from "../common/Label";
import { Notice } from "../common/Notice";
import { slotState, type Live } from "./useRuns";

/** A quicker run is not worth a word. */
const SLOW_MILLISECONDS = 500;

function progressOf({ job }: Request, { progress }: Slot = {}): { text?: string; fraction?: number } {
  const { residuals, stride = 1, fraction, stage } = progress ?? {};
  if (!residuals || stage) return { text: stage, fraction };
  const last = residuals[residuals.length - 1];
  const text = `iteration ${stride * (residuals.length - 1)}, residual ${roundedText(last, 2)}`;
  return { text, fraction: Math.max(0, Math.log(last) / Math.log(Number(job.params.tol))) || 0 };
}

/** Says why an experiment is not showing its newest input yet, and offers the way on. */
export function RunStatus({ live: { model, runs, requests, active }, dragging }: { live: Live; dragging?: boolean }) {
  const slots = useStore(runs.store);
  const all = Object.entries(requests).map(([name, request]) => ({ request, slot: slots[name] as Slot | undefined }));
  const haltedBy = (reason: string) =>
    all.filter(({ request, slot }) => slot?.halted?.key === request.key && slot.halted.reason === reason);
  const [[failed], [cancelled], heavy] = [haltedBy("failed"), haltedBy("cancelled"), haltedBy("heavy")];
  const refused = all.find(({ request }) => request.refused)?.request;
  const running = all.find(
    ({ request, slot }) => slotState(active, request, slot) === "computing" && !(dragging && request.resting),
  );
  const progress = running && progressOf(running.request, running.slot);
  const slow = useLasting(running && `${running.slot?.shown?.key}`, (dragging ? 4 : 1) * SLOW_MILLISECONDS);
  const nameOf = ({ job }: Request) => jobName(model, job);
  const driversOf = ({ cost, job }: Request) =>
    cost.keys.map((key) => settingText(model, key, job.params[key])).join(", ");
  const resume = (label: string) => (
    <button className="primary" onClick={() => runs.resume()}>
      {label}
    </button>
  );

  return (
    <div className="run-status">
      {refused && (
        <Notice>
          {refused !== all[0].request && <Label>{`Left out: ${nameOf(refused)}. `}</Label>}
          {refused.refused}
        </Notice>
      )}
      {failed && <Notice action={resume("Retry")}>{failed.slot?.halted?.message}</Notice>}
      {cancelled && (
        <Notice tone="info" action={resume("Run")}>
          Cancelled.
        </Notice>
      )}
      {heavy.length > 0 && !cancelled && (
        <Notice tone="info" action={resume("Run")}>
          With <Label>{driversOf(heavy[0].request)}</Label>,{" "}
          <Label>{new Intl.ListFormat("en").format(new Set(heavy.map(({ request }) => nameOf(request))))}</Label> will
          take about {secondsText(heavy.reduce((sum, { request }) => sum + request.cost.seconds, 0))} and{" "}
          {bytesText(Math.max(1e6, ...heavy.map(({ request }) => request.cost.bytes)))}.
        </Notice>
      )}
      {running && slow && isHeld(running.request.job) === undefined && (
        <div className="notice info working">
          <progress aria-label="Progress" value={progress?.fraction} />
          <div>
            Computing <Label>{nameOf(running.request)}</Label>
            {progress?.text && `: ${progress.text}`}
          </div>
          <button onClick={() => runs.cancel()}>Cancel</button>
        </div>
      )}
    </div>
  );
}
