import { chartContent, viewAmong, type Content } from "../figures/content";
import { FIELD_VIEWS, fieldContent } from "../figures/field";
import { filmAmong, filmContent } from "../figures/film";
import { HISTORY_VIEWS, historyContent, suitedHistoryView } from "../figures/history";
import { SPECTRUM_VIEWS, spectrumContent } from "../figures/spectrum";
import type { Model } from "../models/core/model";
import type { Result, SolveResult, SpectrumResult } from "../models/core/run";
import { labelled, type Finished } from "./labels";

/** What a figure shows when it is first opened, given an experiment's runs. Nothing, where it shows a message instead. */
export function contentOf(
  model: Model,
  key: string,
  view: string | undefined,
  runs: Finished<Result>[],
): Content | undefined {
  const { source } = model.figures[key];
  const of = <R>(task: string) => labelled(model, runs.filter(({ job }) => job.task === task) as Finished<R>[]);
  const [solves, spectra, [chart]] = [
    of<SolveResult>("solve"),
    of<SpectrumResult>("spectrum"),
    runs.filter(({ job }) => job.task === key),
  ];
  if (source === "chart") return chart?.result.kind === "chart" ? chartContent(chart.result.chart) : undefined;
  if (source === "spectrum")
    return spectra[0]?.result.stats.count
      ? spectrumContent(spectra, viewAmong(SPECTRUM_VIEWS, view) ?? "values")
      : undefined;
  if (source === "history") {
    return solves.some((run) => run.result.history)
      ? historyContent(solves, viewAmong(HISTORY_VIEWS, view) ?? suitedHistoryView(solves))
      : undefined;
  }
  if (source === "film") {
    const film = filmAmong(solves[0]?.result.films[key], view);
    return film?.frames.length ? filmContent(film) : undefined;
  }
  const fields = solves[0]?.result.fields ?? [];
  return (
    fields[0] &&
    fieldContent(fields[0], fields, fields[0].time.values.length - 1, viewAmong(FIELD_VIEWS, view) ?? "map")
  );
}
