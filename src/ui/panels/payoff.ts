// Whether a method pays: its speed-up over time stepping, measured and modelled.
import type { Chart, Series } from "../../model/chart";
import type { SolveResult } from "../../model/job";
import { ownSeconds, projectSeconds, type Profile } from "../../runtime/profile";

export interface Timing {
  method: string;
  /** The method's name and colour, as in every figure. */
  name: string;
  colour: number;
  result: Pick<SolveResult, "profile" | "threads" | "converged" | "doubts" | "seconds" | "stop">;
}

const MOST_CORES = 1024;
const CORES = Array.from({ length: MOST_CORES }, (_, k) => k + 1);
/** A gain below this is within the noise of a measurement. */
const WORTHWHILE = 1.1;

export const ratioText = (value: number): string => `${value < 0.1 ? value.toPrecision(1) : value.toFixed(1)}×`;

const speedUps = (profile: Profile, stepping: number, latency: number) =>
  CORES.map((cores) => stepping / projectSeconds(profile, cores, latency));

function payoffs(timings: Timing[], stepping: Timing, latency: number) {
  const seconds = ownSeconds(stepping.result.profile);
  const solved = timings.filter(
    ({ method, result }) => method !== "sequential" && result.converged && result.doubts.length === 0,
  );
  return solved
    .filter(({ result }) => result.threads === 1)
    .map((single) => {
      const curve = speedUps(single.result.profile, seconds, latency);
      const runs = solved.filter(({ method }) => method === single.method).map(({ result }) => result);
      const measured = {
        x: runs.map(({ threads }) => threads),
        y: runs.map(({ profile }) => seconds / ownSeconds(profile)),
      };
      return {
        ...single,
        curve,
        measured,
        best: Math.max(...curve),
        free: speedUps(single.result.profile, seconds, 0)[MOST_CORES - 1],
      };
    });
}

function verdict(methods: ReturnType<typeof payoffs>): string {
  const best = methods.toSorted((a, b) => b.best - a.best).at(0);
  if (!best) return "None pays: no method reached a solution.";
  if (best.best >= WORTHWHILE) {
    const from = best.curve.findIndex((gain) => gain > 1) + 1;
    const enough = best.curve.findIndex((gain) => gain >= 0.9 * best.best) + 1;
    return `By the model, ${best.name} pays best: it beats stepping from ${from} ${from > 1 ? "cores" : "core"} on, and is ${ratioText(best.curve[enough - 1])} as fast on ${enough}.`;
  }
  const freest = methods.toSorted((a, b) => b.free - a.free)[0];
  const reason =
    freest.free >= WORTHWHILE
      ? `communication takes what the cores gain. Without it, ${freest.name} would reach ${ratioText(freest.free)}`
      : freest.result.profile.exchanges === 0
        ? "the problem is too small for any of its work to be worth sharing"
        : `even with free communication, the work that cannot be shared holds ${freest.name} to ${ratioText(freest.free)} the speed of stepping`;
  return `By the model, none pays: ${reason}.`;
}

/** @param latency Seconds for one round of an exchange between cores. */
export function payoff(timings: Timing[], stepping: Timing, latency: number): { chart: Chart; verdict: string } {
  const methods = payoffs(timings, stepping, latency);
  const failed = timings.filter(
    ({ method, result }) =>
      method !== "sequential" && result.threads === 1 && !methods.some((other) => other.method === method),
  );
  const series = methods.flatMap(({ name, colour, curve, measured }): Series[] => [
    { name: `${name}, model`, x: CORES, y: curve, style: "dashed", colour },
    { name: `${name}, measured`, ...measured, style: "points", colour },
  ]);
  return {
    chart: {
      x: { label: "cores", log: true },
      y: { label: "speed-up over time stepping", log: true },
      series,
      regions: [{ kind: "horizontal", at: 1, name: "time stepping", framed: true }],
    },
    verdict:
      (failed[0] ? `Left out, with no sound solution: ${failed.map(({ name }) => name).join(", ")}. ` : "") +
      verdict(methods),
  };
}
