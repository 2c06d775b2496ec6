import { useMemo } from "react";
import { fileStem } from "../../figures/export/options";
import { latexTable } from "../../figures/export/table";
import { formatCount, secondsText } from "../../formats/numberText";
import type { Model } from "../../model/model";
import type { SweepCell } from "../../notebook/document";
import { openRun } from "../../notebook/edits";
import { sweepMetrics, variedValues } from "../../notebook/sweep";
import { runNear, sweepContent, sweepPivot } from "../../notebook/sweepContent";
import { download } from "../common/download";
import { ParameterControls } from "../experiment/Controls";
import { FigureFrame } from "../figure/FigureFrame";
import { scrollToCell, useCellActions, useNotebookStore } from "../notebook/context";
import { SweepPlanForm } from "./SweepPlanForm";
import { useSweep } from "./useSweep";

export function SweepView({ cell, model, active }: { cell: SweepCell; model: Model; active: boolean }) {
  const store = useNotebookStore();
  const actions = useCellActions<SweepCell>(cell.id);
  const { sweep, provenance, done, total, seconds, state, current, run, cancel } = useSweep(model, cell, active);
  const varied = [cell.by?.key, cell.x.key].filter((key) => key !== undefined);
  const content = useMemo(() => sweep && sweepContent(sweep), [sweep]);
  const { metric, x: along, by, logX, logY, heatMap } = sweep?.plan ?? cell;
  const title = `Sweep: ${sweepMetrics(model)[metric]} against ${along.key}`;
  const methods = cell.by?.key === "method" ? variedValues(model, cell.by).map(String) : undefined;

  function open(x: number, y: number) {
    if (!sweep || !provenance) return;
    const settings = { ...provenance.cell.settings, ...sweep.grid.at(runNear(sweep, x, y)) };
    scrollToCell(openRun(store, cell.id, model.id, settings));
  }

  const footer = (
    <footer className="toolbar">
      {state === "running" && <progress aria-label="Runs done" value={done} max={total} />}
      <span role="status">
        {state === "waiting"
          ? `${formatCount(total)} runs will take about ${secondsText(seconds)}.`
          : `${formatCount(done)} of ${formatCount(total)} runs.`}
        {state === "cancelled" && " Cancelled."}
        {state === "finished" && " Click a point to open its run."}
      </span>
      {state === "running" && <button onClick={cancel}>Cancel</button>}
      {(state === "waiting" || state === "cancelled") && (
        <button className="primary" onClick={run}>
          Run
        </button>
      )}
    </footer>
  );
  function saveLatex() {
    if (!sweep || !provenance) return;
    const table = latexTable(sweepPivot(sweep, provenance.cell.settings, provenance.caveat?.text));
    download(
      `${fileStem(model.id, title, provenance.caveat?.kind ?? "")}.tex`,
      new Blob([table], { type: "text/x-tex" }),
    );
  }

  return (
    <div className="sweep">
      <div className="controls" role="group" aria-label="Sweep">
        <SweepPlanForm {...{ model, cell }} onChange={actions.onChange} />
        <details>
          <summary>Fixed parameters</summary>
          <ParameterControls
            model={model}
            settings={cell.settings}
            methods={methods}
            names={Object.keys(model.parameters).filter((key) => !varied.includes(key))}
            {...actions}
          />
        </details>
      </div>
      <FigureFrame
        {...{ title, content, provenance, footer }}
        subject={model.id}
        state={state === "running" ? "computing" : current ? "current" : "outdated"}
        streaming={current}
        dragging={false}
        zoomScope={JSON.stringify([metric, along, by, logX, logY, heatMap])}
        onPick={open}
        tools={
          <button className="quiet" disabled={!sweep} onClick={saveLatex}>
            LaTeX table
          </button>
        }
      />
    </div>
  );
}
