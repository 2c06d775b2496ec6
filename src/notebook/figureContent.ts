import { answerWarnings, chartContent, viewAmong, type Content } from "../figures/content";
import { FIELD_VIEWS, fieldContent } from "../figures/field";
import { filmAmong, filmContent } from "../figures/film";
import { HISTORY_VIEWS, historyContent, suitedHistoryView } from "../figures/history";
import { SPECTRUM_VIEWS, spectrumContent } from "../figures/spectrum";
import type { Result, SolveResult, SpectrumResult } from "../model/job";
import type { Model } from "../model/model";
import { labelled, type Finished } from "./labels";
import { layerResults } from "./layers";

/** The key, among an experiment's views, of the quantity that a solution figure shows. */
export const quantityKey = (figure: string): string => `${figure}.quantity`;

/** What a figure shows when it is first opened, given an experiment's runs. Nothing, where it shows a message instead. */
export function contentOf(
  model: Model,
  key: string,
  views: Record<string, string | undefined>,
  runs: Finished<Result>[],
): Content | undefined {
  const { source } = model.figures[key];
  const view = views[key];
  const of = <R>(task: string) => labelled(model, runs.filter(({ job }) => job.task === task) as Finished<R>[]);
  const [solves, spectra, [chart]] = [
    of<SolveResult>("solve"),
    of<SpectrumResult>("spectrum"),
    runs.filter(({ job }) => job.task === key),
  ];
  if (source === "chart") return chart?.result.kind === "chart" ? chartContent(chart.result.chart) : undefined;
  if (source === "spectrum")
    return spectra[0]?.result.stats.count
      ? spectrumContent(spectra, viewAmong(SPECTRUM_VIEWS, view) ?? "values", layerResults(runs))
      : undefined;
  if (source === "history") {
    return solves.some((run) => run.result.history)
      ? historyContent(solves, viewAmong(HISTORY_VIEWS, view) ?? suitedHistoryView(solves))
      : undefined;
  }
  const warnings = solves[0] && answerWarnings(solves[0].result);
  if (source === "film") {
    const film = filmAmong(solves[0]?.result.films[key], view);
    return film?.frames.length ? { ...filmContent(film), warnings } : undefined;
  }
  const fields = solves[0]?.result.fields ?? [];
  const field = fields.find(({ name }) => name === views[quantityKey(key)]) ?? fields[0];
  const last = field?.time.values.length - 1;
  return field && { ...fieldContent(field, fields, last, viewAmong(FIELD_VIEWS, view) ?? "map"), warnings };
}
