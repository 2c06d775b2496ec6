import { useMemo } from "react";
import { latexTable } from "../../figures/export/latex";
import { fileStem } from "../../figures/export/options";
import type { Model } from "../../models/core/model";
import { secondsText } from "../../models/core/numberText";
import { formatCount } from "../../models/core/spectrum";
import type { SweepCell } from "../../notebook/document";
import { openRun } from "../../notebook/edits";
import { sweepMetrics } from "../../notebook/sweep";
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
  const { seen, done, total, seconds, state, current, run, cancel } = useSweep(model, cell, active);
  const varied = [cell.by?.key, cell.x.key].filter((key) => key !== undefined);
  // The points of an earlier sweep stay up, dimmed, for as long as they have the same axes.
  const fits = seen?.runs.grid.axes.map((axis) => axis.key).join() === varied.join();
  const sweep = useMemo(
    () => (seen && fits ? { model, plan: cell, grid: seen.runs.grid, points: seen.points } : undefined),
    [model, cell, seen, fits],
  );
  const content = useMemo(() => sweep && sweepContent(sweep), [sweep]);
  const failures = useMemo(
    () => (current ? (seen?.points ?? []).flatMap((point) => point?.failure ?? []) : []),
    [seen, current],
  );
  const title = `Sweep: ${sweepMetrics(model)[cell.metric]} against ${cell.x.key}`;

  function open(x: number, y: number) {
    if (!sweep || !seen) return;
    const settings = seen.runs.settingsOf(runNear(sweep, x, y));
    scrollToCell(openRun(store, cell.id, model.id, settings));
  }

  const footer = (
    <footer className="toolbar">
      {state === "running" && <progress aria-label="Runs done" value={done} max={total} />}
      <span role="status">
        {state === "waiting"
          ? `${formatCount(total)} runs will take about ${secondsText(seconds)}.`
          : `${formatCount(done)} of ${formatCount(total)} runs.`}
        {failures.length > 0 && ` ${failures.length} failed: ${failures[0]}`}
        {state === "finished" && failures.length === 0 && " Click a point to open its run."}
      </span>
      {state === "running" && <button onClick={cancel}>Cancel</button>}
      {(state === "waiting" || state === "cancelled") && (
        <button className="primary" onClick={run}>
          Run
        </button>
      )}
    </footer>
  );
  const saveLatex = () =>
    sweep &&
    download(`${fileStem(model.id, title)}.tex`, new Blob([latexTable(sweepPivot(sweep))], { type: "text/x-tex" }));

  return (
    <div className="sweep">
      <div className="controls" role="group" aria-label="Sweep">
        <SweepPlanForm {...{ model, cell }} onChange={actions.onChange} />
        <details>
          <summary>Fixed parameters</summary>
          <ParameterControls
            model={model}
            settings={cell.settings}
            names={Object.keys(model.parameters).filter((key) => !varied.includes(key))}
            {...actions}
          />
        </details>
      </div>
      <FigureFrame
        {...{ title, content, footer }}
        subject={model.id}
        source={cell}
        state={state === "running" ? "computing" : current ? "current" : "outdated"}
        streaming={current}
        dragging={false}
        zoomScope={JSON.stringify([cell.metric, varied, cell.logX, cell.logY, cell.heatMap])}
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
