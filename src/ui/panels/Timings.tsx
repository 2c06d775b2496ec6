import { availableThreads } from "../../../workers/limits";
import { secondsText } from "../../formats/numberText";
import type { SolveResult } from "../../model/job";
import { STOP_TEXT } from "../../model/solution";
import { projectSeconds, type Phase } from "../../runtime/profile";
import { useFigureStyle } from "../figure/FigureFrame";

export interface Timing {
  stepping: boolean;
  result: SolveResult;
}

const PHASES: [Phase, string][] = [
  ["transforms", "Transforms"],
  ["shiftedSolves", "Shifted solves"],
  ["products", "Matrix products"],
  ["krylov", "Krylov work"],
  ["stepping", "Steps"],
  ["reference", "Check against stepping"],
  ["assembly", "Assembly and the rest"],
];
const PROJECTED_CORES = [4, 8, 16, 64];

const ratio = (value: number) => `${value.toFixed(1)}×`;
const threadsText = (threads: number) => `${threads} ${threads > 1 ? "threads" : "thread"}`;

function conclusion(stepping: SolveResult | undefined, runs: SolveResult[]): string {
  const best = runs.reduce((a, b) => (b.seconds < a.seconds ? b : a));
  if (!best.converged) return `These times are not those of a solution: ${STOP_TEXT[best.stop]}.`;
  if (best.doubts.length > 0) return `These times may not be those of a solution. ${best.doubts.join(" ")}`;
  const small = runs.length === 1 && availableThreads() > 1 ? " A problem this small stays on one thread." : "";
  if (!stepping) return `This method has no time stepping to compare with.${small}`;
  if (best.seconds < stepping.seconds)
    return `All at once wins here: on ${threadsText(best.threads)} it is ${ratio(stepping.seconds / best.seconds)} as fast as stepping.${small}`;
  const cores = Array.from({ length: 1024 }, (_, i) => i + 1).find(
    (count) => count > best.threads && projectSeconds(runs[0].profile, count) < stepping.seconds,
  );
  const outlook = cores
    ? `By the projection it would draw level at ${cores} cores.`
    : "By the projection, no number of cores would close the gap at this size.";
  return `Stepping wins here: it is ${ratio(best.seconds / stepping.seconds)} as fast as the best all-at-once run, which does more work in order to do it in parallel. ${outlook}${small}`;
}

export function Timings({ timings, finished }: { timings: Timing[]; finished: boolean }) {
  const { palette } = useFigureStyle();
  const colourOf = (index: number) => palette[PHASES[index][0] === "assembly" ? palette.length - 1 : index];
  const longest = Math.max(...timings.map(({ result }) => result.seconds));
  const runs = timings.filter((timing) => !timing.stepping).map((timing) => timing.result);
  const single = runs[0] as SolveResult | undefined;
  return (
    <div className="timings">
      <ul className="legend">
        {PHASES.map(
          ([phase, name], i) =>
            timings.some(({ result }) => result.profile.phases[phase]) && (
              <li key={phase}>
                <i style={{ background: colourOf(i) }} /> {name}
              </li>
            ),
        )}
      </ul>
      <table aria-label="Measured times">
        <tbody>
          {timings.map(({ stepping, result: { seconds, threads, profile } }, row) => (
            <tr key={row}>
              <th scope="row">{stepping ? "Time stepping" : `All at once, ${threadsText(threads)}`}</th>
              <td className="bar">
                {PHASES.map(([phase, name], i) => {
                  const part = profile.phases[phase] ?? 0;
                  const title = `${name}: ${secondsText(part)}`;
                  return (
                    part > 0 && (
                      <i
                        key={phase}
                        role="img"
                        aria-label={title}
                        title={title}
                        style={{ width: `${(100 * part) / longest}%`, background: colourOf(i) }}
                      />
                    )
                  );
                })}
              </td>
              <td className="number">{secondsText(seconds)}</td>
              <td className="number">{single && threads > 1 && ratio(single.seconds / seconds)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {finished && single && (
        <>
          <p className="conclusion">{conclusion(timings.find((timing) => timing.stepping)?.result, runs)}</p>
          <p className="caption">
            <strong>Projection, not a measurement:</strong>{" "}
            {PROJECTED_CORES.map(
              (cores) => `${ratio(single.seconds / projectSeconds(single.profile, cores))} on ${cores} cores`,
            ).join(", ")}
            . It divides each loop that was measured on one thread among the cores, keeps the rest serial, and ignores
            memory bandwidth. Where the FFT in time is fused with the shifted solves, it counts with them.
          </p>
        </>
      )}
    </div>
  );
}
