import { approve } from "../../../workers/approval";
import type { Params } from "../../model/parameter";
import { hasPaperScript, paperScript } from "../../models/paperScripts";
import { useTask } from "../common/hooks";

/** Leads to a script that builds this paper's A and P at these parameters, where there is one. */
export function OpenInWorkbench({ model, params }: { model: string; params: Params }) {
  const task = useTask();
  if (!hasPaperScript(model, params)) return null;
  const open = () =>
    task.start(async () => {
      const script = await paperScript(model, params);
      approve(script);
      location.hash = `#/model/workbench?script=${encodeURIComponent(script)}`;
    });
  return (
    <>
      <button className="chip" onClick={open}>
        Open in the workbench
      </button>
      {task.error && (
        <p className="problem" role="alert">
          {task.error}
        </p>
      )}
    </>
  );
}
