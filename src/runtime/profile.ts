/** `reference` is a second solution, made only to check the first. */
export type Phase = "reference" | "assembly" | "transforms" | "shiftedSolves" | "products" | "krylov" | "stepping";

/** Where the time of one run went. */
export interface Profile {
  /** Seconds in each phase. Whatever is not claimed by another phase counts as assembly. */
  phases: Partial<Record<Phase, number>>;
  /** Seconds in loops that can be shared out, keyed by how many independent pieces the loop has. */
  loops: Record<number, number>;
  /** How often such a loop ran. Each time, the cores would have to exchange their results. */
  exchanges: number;
}

/** Charges time to one phase at a time, so that nested phases are not counted twice. */
export class Stopwatch {
  readonly profile: Profile = { phases: {}, loops: {}, exchanges: 0 };
  private phase: Phase = "assembly";
  private since = performance.now();

  /** Returns the phase that was running. */
  switchTo(phase: Phase): Phase {
    const [now, previous] = [performance.now(), this.phase];
    this.profile.phases[previous] = (this.profile.phases[previous] ?? 0) + (now - this.since) / 1000;
    this.phase = phase;
    this.since = now;
    return previous;
  }

  recordLoop(pieces: number, seconds: number): void {
    if (this.phase === "reference") return;
    this.profile.exchanges++;
    this.profile.loops[pieces] = (this.profile.loops[pieces] ?? 0) + seconds;
  }
}

/** The seconds that the method itself took. */
export const ownSeconds = ({ phases }: Profile): number =>
  Object.values(phases).reduce((sum, part) => sum + part, 0) - (phases.reference ?? 0);

/** Amdahl's law for a one-thread profile, with `latency` seconds for each round of an exchange along a binary tree. */
export function projectSeconds(profile: Profile, cores: number, latency = 0): number {
  let seconds = ownSeconds(profile) + latency * profile.exchanges * Math.ceil(Math.log2(cores));
  for (const [key, part] of Object.entries(profile.loops)) {
    const pieces = Number(key);
    seconds -= part * (1 - Math.ceil(pieces / cores) / pieces);
  }
  return seconds;
}
