import type { Job, Result } from "../model/job";
import type { Model } from "../model/model";
import type { Params } from "../model/parameter";
import { HEAVY, requestFor } from "./requests";
import { pointOf, sampledRuns, type Grid, type Point, type SweepTask } from "./sweep";

/** Runs a job. Resolves to nothing if it was cancelled. */
export type RunJob = (job: Job) => Promise<Result | undefined>;

/** The runs of a sweep, and the points that they have given so far. */
export class SweepRuns {
  readonly points: (Point | undefined)[];

  /** @param known Points by the key of their job. It saves the runs that an earlier or a like sweep has made. */
  constructor(
    private readonly model: Model,
    private readonly settings: Params,
    readonly grid: Grid,
    readonly task: SweepTask,
    private readonly memoryLimit: number,
    private readonly known = new Map<string, Point>(),
  ) {
    this.points = new Array<Point | undefined>(grid.size).fill(undefined);
  }

  settingsOf(run: number): Params {
    return { ...this.settings, ...this.grid.at(run) };
  }

  private request(run: number) {
    return requestFor(this.model, this.settingsOf(run), this.task, this.memoryLimit);
  }

  /** Seconds on one core for the runs that are not known yet, and whether that is worth asking first. */
  estimate(): { seconds: number; heavy: boolean } {
    const requests = sampledRuns(this.grid).map((run) => this.request(run));
    const due = requests.filter(({ key, refused }) => !refused && !this.known.has(key));
    // Even the smallest run takes about a millisecond to hand over.
    const seconds = (due.reduce((sum, { cost }) => sum + cost.seconds + 1e-3, 0) * this.grid.size) / requests.length;
    return { seconds, heavy: seconds > 2 * HEAVY.seconds || due.some((request) => request.heavy) };
  }

  /** Fills in the missing points, `lanes` at a time. A run that fails is marked, and the rest go on. */
  async fill(runJob: RunJob, lanes: number, onPoint: () => void = () => {}): Promise<void> {
    const queue = this.points.keys();
    const lane = async () => {
      for (const run of queue) {
        if (this.points[run]) continue;
        const { key, job, refused } = this.request(run);
        let point = refused ? { metrics: {}, failure: refused } : this.known.get(key);
        try {
          const result = point ? undefined : await runJob(lanes > 1 ? { ...job, threads: 1 } : job);
          if (result) this.known.set(key, (point = pointOf(result)));
        } catch (error) {
          point = { metrics: {}, failure: (error as Error).message };
        }
        if (!point) return;
        this.points[run] = point;
        onPoint();
      }
    };
    await Promise.all(Array.from({ length: lanes }, lane));
  }
}
