import type { Region, Series } from "../model/chart";
import { roundedText } from "../formats/numberText";
import type { Overlay } from "../model/job";
import { STOP_TEXT, type Solution } from "../model/solution";
import { tabulate } from "../numerics/dense/vector";
import { namedRows, type Content, type Labelled } from "./content";
import { withOverlay } from "./overlay";

/** A run that is still going has no reason for stopping yet. */
export type Convergence = Pick<Solution, "history" | "trueResidual" | "doubts"> & Partial<Pick<Solution, "stop">>;

export const HISTORY_VIEWS = { linear: "Linear", log: "Log" };

/** A logarithmic count suits runs of very different lengths. */
export function suitedHistoryView(runs: Labelled<Convergence>[]): string {
  const lengths = runs.flatMap(({ result }) => (result.history ? [result.history.values.length] : []));
  return Math.max(...lengths) > 25 * Math.min(...lengths) ? "log" : "linear";
}

function caption({ stop, history, trueResidual }: Convergence): string {
  if (!stop) return "Still iterating…";
  const outcome = STOP_TEXT[stop][0].toUpperCase() + STOP_TEXT[stop].slice(1);
  const count = history ? ` after ${history.first + history.stride * (history.values.length - 1)}` : "";
  const recomputed =
    trueResidual === undefined ? "" : ` The recomputed true residual is ${roundedText(trueResidual, 2)}.`;
  return `${outcome}${stop === "converged" ? count : ""}.${recomputed}`;
}

/** @param runs The selected method first. */
export function historyContent(runs: Labelled<Convergence>[], view: string, bounds?: Overlay): Content {
  const lines = runs.flatMap(({ result: { history, trueResidual }, ...label }) =>
    history
      ? [
          {
            ...label,
            history,
            trueResidual,
            x: tabulate(history.values.length, (k) => history.first + k * history.stride),
          },
        ]
      : [],
  );
  const log = view === "log";
  // A logarithmic axis has no place for iteration 0, so it counts the residuals instead.
  const shift = log && lines.some((line) => line.x[0] === 0) ? 1 : 0;
  const series = lines.map(({ name, colour, pinned, x, history }): Series => ({
    name,
    colour,
    faint: pinned,
    x: x.map((count) => count + shift),
    y: history.values,
    style: pinned ? "dashed" : "linePoints",
  }));
  const rings = lines
    .filter((line) => line.trueResidual)
    .map(({ colour, pinned, x, trueResidual = NaN }, i): Series => ({
      name: i === 0 ? "true residual" : undefined,
      colour,
      faint: pinned,
      style: "ring",
      x: [x[x.length - 1] + shift],
      y: [trueResidual],
    }));
  const first = lines[0]?.history;
  const unit = first?.unit ?? "iteration";
  const regions: Region[] = first?.tolerance
    ? [{ kind: "horizontal", at: first.tolerance, name: "tolerance", framed: true }]
    : [];
  for (const { name, at } of runs[0].result.history?.marks ?? [])
    regions.push({ kind: "vertical", at: at + shift, name, framed: true });
  const content: Content = {
    chart: {
      x: { label: shift ? `${unit} + 1` : unit, integer: true, log },
      y: { label: first?.label ?? "residual", log: true },
      series: [...series, ...rings],
      regions,
      caption: caption(runs[0].result),
    },
    table: () => ({
      header: ["method", unit, "residual", "trueResidual"],
      rows: namedRows(
        lines.map(({ method, x, history, trueResidual = NaN }) => [
          method,
          x,
          history.values,
          x.map((_, k) => (k === x.length - 1 ? trueResidual : NaN)),
        ]),
      ),
    }),
    warnings: runs.flatMap(({ name, result: { doubts = [] } }) => doubts.map((doubt) => `${name}: ${doubt}`)),
  };
  return withOverlay(content, bounds, shift);
}
