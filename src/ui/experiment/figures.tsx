import { Spline } from "lucide-react";
import { useMemo } from "react";
import { useStore } from "zustand";
import { useShallow } from "zustand/react/shallow";
import { chartContent, viewAmong } from "../../figures/content";
import { HISTORY_VIEWS, historyContent, suitedHistoryView, type Convergence } from "../../figures/history";
import { looksReal, PLANE_VIEWS, SPECTRUM_VIEWS, spectrumContent } from "../../figures/spectrum";
import { withTrails } from "../../figures/trails";
import type { Series } from "../../model/chart";
import type { SolveResult, SpectrumResult } from "../../model/job";
import type { Model } from "../../model/model";
import type { Params } from "../../model/parameter";
import { RELATIVE_RESIDUAL, STOP_TEXT } from "../../model/solution";
import { SPECTRUM_TASKS } from "../../model/systemTasks";
import { labelled, type Finished } from "../../notebook/labels";
import { boundsAmong, layerResults, PLANE_TASKS, planeAmong } from "../../notebook/layers";
import { isTraced, trailsAmong, trailsKey } from "../../notebook/trails";
import { deferred } from "../common/deferred";
import { Segmented } from "../common/Segmented";
import { FigureFrame, type FrameProps } from "../figure/FigureFrame";
import { slotNames, streamed, useResults, type Live } from "./useRuns";

const LayersMenu = deferred(
  async () => (await import("./LayersMenu")).LayersMenu,
  <span className="icon-button" aria-busy />,
);

export interface FigureProps {
  model: Model;
  /** The figure's key in the model. */
  name: string;
  live: Live;
  view: string | undefined;
  /** @param key Where it is not the figure's own view that is chosen. */
  onView(view: string, key?: string): void;
  onApply(params: Params): void;
  /** A new value asks a figure with a time axis to play. */
  cue?: object;
  /** The key of the slider that was moved last. */
  lastMoved(): string | undefined;
  /** Tells the spectrum's layers which part of the plane is shown. */
  onWindow(zoom: string | undefined): void;
  onEigenvalue(re: number, im: number): void;
  frame: Pick<FrameProps, "title" | "subject" | "dragging" | "zoomScope">;
}

export function SpectrumFigure({ model, name, live, view: asked, onView, frame, ...page }: FigureProps) {
  const view = viewAmong(SPECTRUM_VIEWS, asked) ?? "values";
  const { results, state, provenance, refining } = useResults(
    live,
    [...SPECTRUM_TASKS, ...PLANE_TASKS, "trails"].flatMap((task) => slotNames(live, task)),
  );
  const main = results[0]?.result as SpectrumResult | undefined;
  const content = useMemo(() => {
    const spectra = results.filter((run) => run?.job.task === "spectrum") as Finished<SpectrumResult>[];
    return (
      results[0] &&
      withTrails(
        spectrumContent(labelled(model, spectra), view, layerResults(results), planeAmong(results)),
        trailsAmong(results),
      )
    );
  }, [model, results, view]);
  const traced = live.cell.views[trailsKey(name)];
  function toggleTrails() {
    const keys = [page.lastMoved() ?? "", ...Object.keys(model.parameters).filter((key) => model.parameters[key].main)];
    onView((!traced && keys.find((key) => isTraced(model, live.cell.settings, key))) || "", trailsKey(name));
  }
  const message = main?.stats.count === 0 ? main.verdict.text : undefined;
  function onPick(x: number, y: number) {
    const chart = content?.chart;
    const isPoint = ({ style, faint, x: xs, y: ys }: Series) =>
      style === "points" && !faint && xs.some((re, k) => re === x && ys[k] === y);
    if (!chart || (main?.singularValues && !chart.equalAxes) || view === "distance" || !chart.series.some(isPoint))
      return;
    page.onEigenvalue(view === "sorted" && !chart.equalAxes ? y : x, chart.equalAxes ? y : 0);
  }
  return (
    <FigureFrame
      {...frame}
      {...{ content, state, provenance, message, refining, onPick }}
      onZoomChange={(zoom) =>
        page.onWindow(zoom && content?.chart.equalAxes ? [...zoom.x, ...zoom.y].join(":") : undefined)
      }
      tools={
        <>
          <Segmented
            label="View"
            options={view === "sorted" || (main && looksReal(main)) ? SPECTRUM_VIEWS : PLANE_VIEWS}
            value={view}
            onChange={onView}
          />
          {["values", "compare"].includes(view) && (
            <button
              className="chip"
              role="switch"
              aria-label="Trails"
              aria-checked={!!traced}
              title="The paths of the eigenvalues over the range of the slider that was moved last"
              onClick={toggleTrails}
            >
              <Spline size={14} aria-hidden />
              <span>Trails</span>
            </button>
          )}
          <LayersMenu {...{ model, name, live, onView }} />
        </>
      }
    />
  );
}

export function HistoryFigure({ model, name, live, view: asked, onView, frame }: FigureProps) {
  const names = slotNames(live, "solve");
  const { results, state, provenance, refining } = useResults(live, [...names, ...slotNames(live, "bounds")]);
  const streams = useStore(
    live.runs.store,
    useShallow((slots) =>
      names.map((name) => (slots[name]?.progress?.key === live.requests[name].key ? slots[name].progress : undefined)),
    ),
  );
  // Another method's stream joins only a picture of the same settings.
  const streaming =
    !!streams[0]?.residuals ||
    (provenance?.caveat?.kind !== "outdated" && streams.some((progress) => progress?.residuals));
  // Only a stream needs the requests, which change with every input.
  const requests = streaming ? live.requests : undefined;
  const runs = useMemo(() => {
    const jobs = Object.values(requests ?? {}).filter(({ job }) => job.task === "solve");
    const latest = results.slice(0, streams.length).map((finished, i): Finished<Convergence> | undefined => {
      const { residuals, stride = 1, measure } = streams[i] ?? {};
      if (!residuals || !jobs[i]) return finished as Finished<SolveResult> | undefined;
      const history = {
        label: RELATIVE_RESIDUAL,
        first: 0,
        ...(finished?.result as SolveResult | undefined)?.history,
        values: [...residuals],
        stride,
        tolerance: Number(jobs[i].job.params.tol),
        ...measure,
      };
      return { job: jobs[i].job, result: { history } };
    });
    return latest[0] ? labelled(model, latest) : [];
  }, [model, results, streams, requests]);
  const view = viewAmong(HISTORY_VIEWS, asked) ?? suitedHistoryView(runs);
  const bounds = boundsAmong(results);
  const content = useMemo(() => (runs.length ? historyContent(runs, view, bounds) : undefined), [runs, view, bounds]);
  const stop = runs[0]?.result.stop;
  const message =
    stop && runs.every((run) => !run.result.history)
      ? `No iterations: ${STOP_TEXT[stop]}. Tick another method to draw its history.`
      : undefined;
  const tools = (
    <>
      <Segmented label="Iteration axis" options={HISTORY_VIEWS} value={view} onChange={onView} />
      <LayersMenu {...{ model, name, live, onView }} />
    </>
  );
  return (
    <FigureFrame
      {...frame}
      {...{ content, state, message, streaming, refining, tools }}
      provenance={streaming ? streamed(live) : provenance}
      zoomScope={`${frame.zoomScope} ${view}`}
    />
  );
}

export function ChartFigure({ model, name, live, frame, onApply, onView }: FigureProps) {
  const { results, state, provenance } = useResults(live, [name]);
  const result = results[0]?.result;
  const content = useMemo(() => (result?.kind === "chart" ? chartContent(result.chart) : undefined), [result]);
  const advice = result?.kind === "chart" && state === "current" && result.chart.advice;
  const { views } = model.figures[name];
  const tools = views ? (
    <Segmented label="View" options={views} value={live.requests[name].job.view ?? ""} onChange={onView} />
  ) : (
    advice && (
      <button className="primary advice" onClick={() => onApply(advice.params)}>
        {advice.label}
      </button>
    )
  );
  return <FigureFrame {...frame} {...{ content, state, provenance, tools }} />;
}
