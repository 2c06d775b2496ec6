export type Phase = "assembly" | "transforms" | "shiftedSolves" | "products" | "krylov" | "stepping";

/** Where the time of one run went. */
export interface Profile {
  /** Seconds in each phase. Whatever is not claimed by another phase counts as assembly. */
  phases: Partial<Record<Phase, number>>;
  /** Seconds in loops that can be shared out, keyed by how many independent pieces the loop has. */
  loops: Record<number, number>;
}

/** Charges time to one phase at a time, so that nested phases are not counted twice. */
export class Stopwatch {
  readonly profile: Profile = { phases: {}, loops: {} };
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
    this.profile.loops[pieces] = (this.profile.loops[pieces] ?? 0) + seconds;
  }
}

/** Amdahl's law for a one-thread profile: the time on `cores` cores with free communication. */
export function projectSeconds({ phases, loops }: Profile, cores: number): number {
  let seconds = Object.values(phases).reduce((sum, part) => sum + part, 0);
  for (const [key, part] of Object.entries(loops)) {
    const pieces = Number(key);
    seconds -= part * (1 - Math.ceil(pieces / cores) / pieces);
  }
  return seconds;
}
