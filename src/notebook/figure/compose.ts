// From a figure's plan and its runs to the sheet that is drawn.
import { overlaid, type Curve } from "../../figures/composition/overlay";
import {
  legendNames,
  limitedView,
  restyled,
  withContours,
  withOwnRange,
  withViews,
} from "../../figures/composition/restyle";
import { panelLetter, type Sheet, type SheetPanel } from "../../figures/composition/sheet";
import { answerWarnings, type Content } from "../../figures/content";
import { filmView } from "../../figures/film";
import { looksReal } from "../../figures/spectrum";
import type { Look } from "../../model/composition";
import type { Result } from "../../model/job";
import type { Model } from "../../model/model";
import { STOP_TEXT } from "../../model/solution";
import { InputError, quote } from "../../model/validation";
import { contentOf } from "../figureContent";
import type { Finished } from "../labels";
import { sweepContent, sweepWarnings } from "../sweepContent";
import { pointFrom, type Outcomes } from "./outcomes";
import type { FigurePlan, PlannedCurve, PlannedPanel } from "./plan";

export interface ComposedPanel extends SheetPanel {
  /** The message says why it failed, and not that it is awaited. */
  failed?: boolean;
  warnings?: string[];
  /** What the editor can offer: the legend's usual names, a film's views and a solution's quantities. */
  offers?: { names: string[]; views: Record<string, string>; quantities: string[] };
}

export interface ComposedSheet extends Sheet {
  panels: ComposedPanel[];
}

function emptyReason(model: Model, figure: string, { job, result }: Finished<Result>): string {
  if (result.kind === "spectrum") return result.verdict.text;
  const { title, source } = model.figures[figure];
  if (result.kind === "solve" && source === "history") return `No iterations: ${STOP_TEXT[result.stop]}.`;
  return `“${title}” has nothing to show with the method ${job.params.method} at these settings.`;
}

/** Throws an `InputError` with the reason if there is nothing to draw. */
function curveContent(model: Model, curve: PlannedCurve, outcomes: Outcomes, inPlane: boolean): Content {
  const { requests, sweep, views, layer } = curve;
  if (sweep) {
    const filled = { model, ...sweep, points: requests.map((request) => pointFrom(outcomes(request))) };
    return { ...sweepContent(filled), warnings: sweepWarnings(filled) };
  }
  const failures: string[] = [];
  const runs = requests.flatMap((request, i): Finished<Result>[] => {
    const { result, failure = "" } = outcomes(request) ?? {};
    if (!result && i === 0) throw new InputError(failure);
    if (!result) failures.push(failure);
    return result ? [{ job: request.job, result }] : [];
  });
  const { figure = "", view, quantity, time } = layer;
  const [{ result }] = runs;
  const offered = offersOf(result, figure);
  const stray = (what: string, given: string | undefined, known: string[]) => {
    if (given && known.length > 0 && !known.includes(given))
      throw new InputError(`There is no ${what} ${quote(given)} here. Choose from ${known.join(", ")}.`);
  };
  stray("view", view, Object.keys(offered.views));
  stray("quantity", quantity, offered.quantities);
  // Each history and each spectrum would choose its own axes, and they must agree.
  const isHistory = model.figures[figure].source === "history";
  const agreed =
    isHistory && curve.name
      ? { [figure]: "linear", ...views }
      : inPlane && views[figure] === "compare"
        ? { ...views, [figure]: "plane" }
        : views;
  const content = contentOf(model, figure, agreed, runs, time);
  if (!content) throw new InputError(emptyReason(model, figure, runs[0]));
  const unsolved = isHistory && result.kind === "solve" ? answerWarnings({ stop: result.stop }) : [];
  const fitted = model.figures[figure].source === "solution" ? withOwnRange(content.chart) : content.chart;
  const chart = view === "contours" ? withContours(fitted) : fitted;
  return { ...content, chart, warnings: [...unsolved, ...(content.warnings ?? []), ...failures] };
}

function offersOf(result: Result | undefined, figure = "") {
  const { films, fields } = result?.kind === "solve" ? result : { films: {}, fields: [] };
  const reel = Object.entries(films).find(([key]) => key === figure)?.[1] ?? [];
  return {
    views: Object.fromEntries(reel.map((film) => [filmView(film), film.name])),
    quantities: fields.map(({ name }) => name),
  };
}

function composePanel(
  { model, panel, title, curves, problem }: PlannedPanel,
  outcomes: Outcomes,
  awaited: string,
  inPlane: boolean,
): ComposedPanel {
  if (problem) return { title, message: problem, failed: true };
  const found = curves.flatMap(({ requests }) => requests.map(outcomes));
  if (panel.sweep ? !found.some(Boolean) : !found.every(Boolean)) return { title, message: awaited };
  const drawn: Curve[] = [];
  const warnings: string[] = [];
  const offers = { ...offersOf(found[0]?.result, panel.figure), names: [] };
  try {
    for (const curve of curves) {
      const warn = (text: string) => warnings.push(curve.name ? `${curve.name}: ${text}` : text);
      try {
        const content = curveContent(model, curve, outcomes, inPlane);
        // Names are those of one curve until the curves are joined, and can be changed on either side.
        drawn.push({
          ...curve,
          chart: curves.length > 1 ? restyled(content.chart, { hide: panel.hide, names: panel.names }) : content.chart,
        });
        content.warnings?.forEach(warn);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        warn(error.message);
      }
    }
    if (drawn.length === 0) throw new InputError(warnings[0]);
    const chart = overlaid(drawn);
    return { title, chart: restyled(chart, panel), warnings, offers: { ...offers, names: legendNames(chart) } };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { title, message: error.message, failed: true, offers };
  }
}

/** Each warning once, after the letters of the panels that have it. */
function sheetWarnings(panels: ComposedPanel[]): string[] {
  return [...new Set(panels.flatMap(({ warnings = [] }) => warnings))].map((warning) => {
    const letters = panels.flatMap(({ warnings }, i) => (warnings?.includes(warning) ? panelLetter(i) : []));
    return letters.length === panels.length ? warning : `(${letters.join(", ")}) ${warning}`;
  });
}

/** @param awaited Stands in a panel whose runs have not finished. */
export function composeSheet(
  plan: FigurePlan,
  look: Look = {},
  outcomes: Outcomes,
  awaited = "Not computed.",
): ComposedSheet {
  const isComplex = ({ curves }: PlannedPanel) =>
    curves
      .flatMap(({ requests }) => requests.map((request) => outcomes(request)?.result))
      .some((result) => result?.kind === "spectrum" && !looksReal(result));
  // One complex spectrum takes all that it is compared with into the plane.
  const inPlane = new Set(
    plan.panels.filter((planned) => planned.panel.view === "plane" || isComplex(planned)).map(({ index }) => index),
  );
  const composed = plan.panels.map((panel) => composePanel(panel, outcomes, awaited, inPlane.has(panel.index)));
  const panels = withViews(composed, look.sharedAxes !== false).map((panel, i): ComposedPanel => {
    const { chart, view } = panel;
    try {
      return chart && view ? { ...panel, view: limitedView(chart, view, plan.panels[i].panel) } : panel;
    } catch (error) {
      return { ...panel, chart: undefined, message: (error as Error).message, failed: true };
    }
  });
  return { panels, look: { ...look, columns: look.columns ?? plan.columns }, warnings: sheetWarnings(panels) };
}
