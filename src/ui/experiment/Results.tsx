import { CircleAlert, CircleCheck, Info, Pin, PinOff, TriangleAlert } from "lucide-react";
import { useLayoutEffect, useRef } from "react";
import { secondsText } from "../../formats/numberText";
import type { SolveResult, SpectrumResult } from "../../model/job";
import type { Metric, Model } from "../../model/model";
import type { Params } from "../../model/parameter";
import { STOP_TEXT, isSolved } from "../../model/solution";
import type { Verdict } from "../../model/spectrum";
import { labelled, methodLabel, type Finished } from "../../notebook/labels";
import { methodConflict } from "../../notebook/requests";
import { Label } from "../common/Label";
import { NumberText } from "../common/NumberText";
import { useDimmed, useFigureStyle } from "../figure/FigureFrame";
import { Swatch } from "../figure/Legend";
import { slotNames, useResults, type Live } from "./useRuns";

function MetricValue({ name, metric, result }: { name: string; metric: Metric; result: SolveResult }) {
  const value = result.metrics[name] as number | undefined;
  if (value === undefined) return <span aria-label="none">–</span>;
  return (
    <span data-metric={name} data-value={value}>
      {metric.flag ? value ? "yes" : "no" : <NumberText value={value} digits={metric.digits} />}
    </span>
  );
}

function VerdictLine({ verdict: { holds, text } }: { verdict: Verdict }) {
  const Icon = holds ? CircleCheck : holds === false ? CircleAlert : Info;
  return (
    <li className={holds ? "good" : holds === false ? "warning" : undefined}>
      <Icon size={15} />
      <Label>{text}</Label>
    </li>
  );
}

function SpectrumVerdict({ live }: { live: Live }) {
  const { results, state } = useResults(live, slotNames(live, "spectrum").slice(0, 1));
  const spectrum = results[0]?.result as SpectrumResult | undefined;
  return spectrum && spectrum.stats.count > 0 && state !== "outdated" && <VerdictLine verdict={spectrum.verdict} />;
}

/** During a drag it keeps the table's pace. New words for every picture could not be read. */
function LatestVerdict({ live }: { live: Live }) {
  const { shown, halted } = live.runs.store.getState().spectrum ?? {};
  const spectrum = !halted && !live.requests.spectrum?.refused && (shown?.result as SpectrumResult | undefined);
  return spectrum && spectrum.stats.count > 0 && <VerdictLine verdict={spectrum.verdict} />;
}

/** The first metric of each method, which on a phone stays in view with the main figure. Results has the same. */
export function Count({ live, dragging }: Pick<Props, "live" | "dragging">) {
  const style = useFigureStyle();
  const { results, state } = useResults(live, slotNames(live, "solve"));
  const dimmed = useDimmed(state, results[0], dragging);
  const [key, { label, digits }] = Object.entries(live.model.metrics).find(([, { main }]) => main) as [string, Metric];
  return (
    <p className="count" aria-hidden data-dimmed={dimmed}>
      <Label>{label}</Label>
      {labelled(live.model, results as Finished<SolveResult>[]).map(({ method, colour, pinned, result }) => (
        <b key={method} className={result.converged ? undefined : "warning"}>
          <Swatch item={{ style: "points", colour, faint: pinned }} style={style} />
          {key in result.metrics ? <NumberText value={result.metrics[key]} digits={digits} /> : "–"}
        </b>
      ))}
    </p>
  );
}

interface Props {
  model: Model;
  live: Live;
  dragging: boolean;
  onPin(settings: Params | undefined): void;
}

export function Results({ model, live, dragging, onPin }: Props) {
  const element = useRef<HTMLElement>(null);
  // A remark that comes or goes in mid-drag must not move the figure above.
  useLayoutEffect(() => {
    const { style, offsetHeight } = (dragging && element.current) || {};
    style?.setProperty("height", `${offsetHeight}px`);
    return () => void style?.removeProperty("height");
  }, [dragging]);
  const { pinned, overlay, settings } = live.cell;
  const style = useFigureStyle();
  const solves = useResults(live, slotNames(live, "solve"));
  const solve = solves.results[0] as Finished<SolveResult> | undefined;
  const runs = solve ? labelled(model, solves.results as Finished<SolveResult>[]) : [];
  const dimmed = useDimmed(solves.state, solve, dragging);
  const metrics = Object.entries(model.metrics);
  const columns = metrics.filter(([, metric]) => metric.main);
  const remarks = runs.flatMap(({ name, result, pinned: isPinned }, i) => [
    ...(isSolved(result.stop) || isPinned ? [] : [`${name}: ${STOP_TEXT[result.stop]}.`]),
    ...(i === 0 ? result.warnings : result.doubts.map((doubt) => `${name}: ${doubt}`)),
  ]);
  const leftOut = overlay.flatMap((method) => {
    const reason = solves.state !== "outdated" && methodConflict(model, settings, method);
    return reason ? `${methodLabel(model, method)} is left out: ${reason}` : [];
  });
  const { caveat, cell: source } = solves.provenance ?? {};

  return (
    <section className="panel results" aria-label="Results" ref={element} data-dimmed={dimmed}>
      <header>
        <h2>Results</h2>
        <button
          className="quiet"
          disabled={!solve && !pinned}
          title="Keep this run as a faint overlay"
          onClick={() => onPin(pinned ? undefined : source?.settings)}
        >
          {pinned ? <PinOff size={14} /> : <Pin size={14} />} {pinned ? "Unpin" : "Pin"}
        </button>
      </header>
      <div className="body" tabIndex={0}>
        {caveat && (dimmed || solves.state !== "computing") && (
          <p className="caveat">
            <Label>{caveat.text}</Label>
          </p>
        )}
        <table>
          <thead>
            <tr>
              <th scope="col">Method</th>
              {columns.map(([key, { label, meaning }]) => (
                <th key={key} scope="col" title={meaning}>
                  {label}
                </th>
              ))}
              <th scope="col">Time</th>
            </tr>
          </thead>
          <tbody>
            {runs.map(({ method, name, colour, result, pinned: faint }) => (
              <tr key={method}>
                <th scope="row">
                  <Swatch item={{ style: "points", colour, faint }} style={style} /> <Label>{name}</Label>
                  {(!result.converged || result.doubts.length > 0) && (
                    <TriangleAlert
                      className="doubt"
                      size={13}
                      role="img"
                      aria-label={result.converged ? "doubtful" : "not converged"}
                    />
                  )}
                </th>
                {columns.map(([key, metric]) => (
                  <td key={key}>
                    <MetricValue name={key} metric={metric} result={result} />
                  </td>
                ))}
                <td className="number" data-seconds={result.seconds}>
                  {secondsText(result.seconds)}
                </td>
              </tr>
            ))}
          </tbody>
        </table>
        <ul className="remarks">
          {[...new Set(remarks)].map((remark) => (
            <li key={remark} className="warning">
              <TriangleAlert size={15} />
              <Label>{remark}</Label>
            </li>
          ))}
          {leftOut.map((text) => (
            <VerdictLine key={text} verdict={{ text }} />
          ))}
          {dragging ? <LatestVerdict live={live} /> : <SpectrumVerdict live={live} />}
        </ul>
        <dl>
          {solve &&
            metrics
              .filter(([key, metric]) => !metric.main && key in solve.result.metrics)
              .map(([key, metric]) => (
                <div key={key} title={metric.meaning}>
                  <dt>{metric.label}</dt>
                  <dd>
                    <MetricValue name={key} metric={metric} result={solve.result} />
                  </dd>
                </div>
              ))}
        </dl>
      </div>
    </section>
  );
}
