import { availableThreads } from "../../../workers/limits";
import { secondsText } from "../../formats/numberText";
import { STOP_TEXT } from "../../model/solution";
import { ownSeconds, projectSeconds, type Phase } from "../../runtime/profile";
import { useFigureStyle } from "../figure/FigureFrame";
import { ratioText, type Timing } from "./payoff";
import { WillItPay } from "./WillItPay";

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

const threadsText = (threads: number) => `${threads} ${threads > 1 ? "threads" : "thread"}`;

function conclusion(stepping: Timing["result"] | undefined, runs: Timing["result"][]): string {
  const best = runs.reduce((a, b) => (b.seconds < a.seconds ? b : a));
  if (!best.converged) return `These times are not those of a solution: ${STOP_TEXT[best.stop]}.`;
  if (best.doubts.length > 0) return `These times may not be those of a solution. ${best.doubts.join(" ")}`;
  const small = runs.length === 1 && availableThreads() > 1 ? " A problem this small stays on one thread." : "";
  if (!stepping) return `This method has no time stepping to compare with.${small}`;
  const gain = ownSeconds(stepping.profile) / ownSeconds(best.profile);
  return gain > 1
    ? `All at once wins here: on ${threadsText(best.threads)} it is ${ratioText(gain)} as fast as stepping.${small}`
    : `Stepping wins here: it is ${ratioText(1 / gain)} as fast as the best all-at-once run, which does more work in order to do it in parallel.${small}`;
}

/** The table is of the first method that is not stepping, and the figure of them all. */
export function Timings({ subject, all, finished }: { subject: string; all: Timing[]; finished: boolean }) {
  const stepping = all.find(({ method }) => method === "sequential");
  const chosen = all.find((timing) => timing !== stepping);
  const timings = all.filter((timing) => timing === stepping || timing.method === chosen?.method);
  const { palette } = useFigureStyle();
  const colourOf = (index: number) => palette[PHASES[index][0] === "assembly" ? palette.length - 1 : index];
  const longest = Math.max(...timings.map(({ result }) => result.seconds));
  const runs = timings.filter((timing) => timing !== stepping).map((timing) => timing.result);
  const single = runs.at(0);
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
          {timings.map(({ method, result: { seconds, threads, profile } }, row) => (
            <tr key={row}>
              <th scope="row">{method === "sequential" ? "Time stepping" : `All at once, ${threadsText(threads)}`}</th>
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
              <td className="number">{single && threads > 1 && ratioText(single.seconds / seconds)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {finished && single && (
        <>
          <p className="conclusion">{conclusion(stepping?.result, runs)}</p>
          {stepping ? (
            <WillItPay {...{ subject, stepping }} timings={all} />
          ) : (
            <p className="caption">
              <strong>Projection, not a measurement:</strong>{" "}
              {PROJECTED_CORES.map(
                (cores) => `${ratioText(single.seconds / projectSeconds(single.profile, cores))} on ${cores} cores`,
              ).join(", ")}
              , against its own time on one. It divides each measured loop among the cores, and keeps the rest serial.
            </p>
          )}
        </>
      )}
    </div>
  );
}
