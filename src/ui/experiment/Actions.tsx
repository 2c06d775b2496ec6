import { BROWSER_MEMORY_LIMIT } from "../../../workers/limits";
import { runInWorker } from "../../../workers/pool";
import { answerWarnings } from "../../figures/content";
import { fileStem } from "../../figures/export/options";
import type { Model } from "../../model/model";
import type { SolveResult } from "../../model/job";
import { resolveAuto } from "../../model/validation";
import type { Experiment } from "../../notebook/document";
import { requestFor } from "../../notebook/requests";
import { download } from "../common/download";
import { useTask } from "../common/hooks";

const SOLUTION_FILES = ["u.npy", "u.csv"];

interface Props {
  model: Model;
  experiment: Experiment;
  /** Shows a figure that waits to be asked for, or puts it away again. */
  onToggle(figure: string): void;
}

/** The figures on request and the files to take away, for a model that has any. */
export function Actions({ model, experiment: { settings, views }, onToggle }: Props) {
  const task = useTask();
  const params = resolveAuto(model, settings);
  const requests = Object.entries(model.figures).filter(([, slot]) => slot.onRequest && (slot.when?.(params) ?? true));

  const save = (name: string) =>
    task.start(async (signal) => {
      const isSolution = SOLUTION_FILES.includes(name);
      const { job, refused } = requestFor(model, settings, isSolution ? "solve" : name, BROWSER_MEMORY_LIMIT, true);
      if (refused) throw new Error(refused);
      const { fieldFiles, solutionTable } = await import("../../notebook/takeAway");
      const result = await runInWorker(job, signal);
      if (!result) return;
      const write = name.endsWith("npy") ? fieldFiles : solutionTable;
      const data = result.kind === "file" ? result.pieces : write((result as SolveResult).fields)[0]?.data;
      if (!data) throw new Error("This run has no solution to save.");
      download(`${fileStem(model.id)}-${name}`, new Blob(data instanceof Uint8Array ? [data.slice()] : [...data]));
      const warnings = result.kind === "solve" ? answerWarnings(result) : [];
      if (warnings.length > 0) throw new Error(`${name} was saved, with a warning. ${warnings.join(" ")}`);
    });

  if (requests.length === 0 && !model.files) return null;
  return (
    <div className="actions">
      {requests.map(([key, { title }]) => (
        <button key={key} className="chip" aria-pressed={!!views[key]} onClick={() => onToggle(key)}>
          {title}
        </button>
      ))}
      {model.files && (
        <div role="group" aria-label="Download">
          <span>Download</span>
          {[...model.files, ...SOLUTION_FILES].map((name) => (
            <button key={name} className="quiet" disabled={task.running} onClick={() => save(name)}>
              {name}
            </button>
          ))}
        </div>
      )}
      {task.error && (
        <p className="problem" role="alert">
          {task.error}
        </p>
      )}
    </div>
  );
}
