import { answerWarnings, chartContent, viewAmong, type Content } from "../figures/content";
import { FIELD_VIEWS, fieldContent } from "../figures/field";
import { filmAmong, filmContent } from "../figures/film";
import { HISTORY_VIEWS, historyContent, suitedHistoryView } from "../figures/history";
import { SPECTRUM_VIEWS, spectrumContent } from "../figures/spectrum";
import type { Numbers } from "../model/chart";
import { withTrails } from "../figures/trails";
import type { Result, SolveResult, SpectrumResult } from "../model/job";
import type { Model } from "../model/model";
import { extent } from "../numerics/dense/vector";
import { labelled, type Finished } from "./labels";
import { boundsAmong, layerResults, planeAmong } from "./layers";
import { trailsAmong } from "./trails";

/** The key, among an experiment's views, of the quantity that a solution figure shows. */
export const quantityKey = (figure: string): string => `${figure}.quantity`;

/** The place of the value that is nearest to `time`, or else the last. */
function placeOf(values: Numbers, time?: number): number {
  if (time === undefined) return values.length - 1;
  const distances = Array.from(values, (value) => Math.abs(value - time));
  return distances.indexOf(extent(distances)[0]);
}

/** What a figure shows when it is first opened, given an experiment's runs. Nothing, where it shows a message instead. */
export function contentOf(
  model: Model,
  key: string,
  views: Record<string, string | undefined>,
  runs: Finished<Result>[],
  time?: number,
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
      ? withTrails(
          spectrumContent(
            spectra,
            view === "plane" ? view : (viewAmong(SPECTRUM_VIEWS, view) ?? "values"),
            layerResults(runs),
            planeAmong(runs),
          ),
          trailsAmong(runs),
        )
      : undefined;
  if (source === "history") {
    return solves.some((run) => run.result.history)
      ? historyContent(solves, viewAmong(HISTORY_VIEWS, view) ?? suitedHistoryView(solves), boundsAmong(runs))
      : undefined;
  }
  const warnings = solves[0] && answerWarnings(solves[0].result);
  if (source === "film" || source === "story") {
    const film = filmAmong(chart?.result.kind === "story" ? chart.result.films : solves[0]?.result.films[key], view);
    return film?.frames.length
      ? { ...filmContent(film, film.steps && placeOf(film.steps.values, time)), warnings }
      : undefined;
  }
  const fields = solves[0]?.result.fields ?? [];
  const field = fields.find(({ name }) => name === views[quantityKey(key)]) ?? fields[0];
  const level = field && placeOf(field.time.values, time);
  return field && { ...fieldContent(field, fields, level, viewAmong(FIELD_VIEWS, view) ?? "map"), warnings };
}
