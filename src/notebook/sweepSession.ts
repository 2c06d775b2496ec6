import { createStore } from "zustand/vanilla";
import type { Runner } from "../../workers/pool";
import { identityOf } from "../formats/dataset";
import type { Model } from "../model/model";
import type { SweepCell } from "./document";
import { gridOf, taskOf, type Point } from "./sweep";
import { SweepRuns } from "./sweepRuns";

const REDRAW_MILLISECONDS = 200;
/** A slider that is still moving would restart the sweep at every value. */
const START_MILLISECONDS = 120;

/** Sweeps with equal keys have the same runs. */
export const sweepKey = ({ settings, x, by, metric }: SweepCell): string =>
  JSON.stringify([Object.values(settings).map(identityOf), x, by, taskOf(metric)]);

interface Planned {
  key: string;
  cell: SweepCell;
  runs: SweepRuns;
}

export interface SweepState {
  /** `choice` is what the reader has pressed. Without one, a sweep runs unless it is heavy. */
  wanted?: Planned & { seconds: number; heavy: boolean; choice?: "run" | "cancel" };
  /** The latest points, which are those of an earlier sweep until the wanted one has some. */
  shown?: Planned & { points: SweepRuns["points"] };
  working?: boolean;
}

/** The computations behind one sweep cell. */
export class SweepSession {
  readonly store = createStore<SweepState>(() => ({}));
  private readonly known = new Map<string, Point>();
  private active = false;
  private work: { runs: SweepRuns; abort: AbortController } | undefined;

  constructor(
    private readonly model: Model,
    private readonly runner: Runner,
    private readonly lanes: number,
    private readonly memoryLimit: number,
  ) {}

  /** Declares the sweep that is on screen, or that none is. One that was started by hand goes on off screen. */
  want(cell: SweepCell | undefined): void {
    this.active = !!cell;
    if (cell && sweepKey(cell) !== this.store.getState().wanted?.key) {
      const grid = gridOf(this.model, cell.by ? [cell.by, cell.x] : [cell.x]);
      const runs = new SweepRuns(this.model, cell.settings, grid, taskOf(cell.metric), this.memoryLimit, this.known);
      this.store.setState({ wanted: { key: sweepKey(cell), cell, runs, ...runs.estimate() } });
    }
    this.advance();
  }

  /** Stops even a sweep that was started by hand. */
  release(): void {
    this.choose(undefined);
  }

  choose(choice: "run" | "cancel" | undefined): void {
    this.store.setState(({ wanted }) => ({ wanted: wanted && { ...wanted, choice } }));
    this.advance();
  }

  private advance(): void {
    const { wanted } = this.store.getState();
    const goes = wanted?.choice ? wanted.choice === "run" : this.active && !wanted?.heavy;
    const due = goes && wanted?.runs.points.includes(undefined) ? wanted : undefined;
    if (due?.runs === this.work?.runs) return;
    this.work?.abort.abort();
    this.work = due && { runs: due.runs, abort: this.start(due) };
    this.store.setState({ working: !!due });
  }

  private start({ key, cell, runs }: Planned): AbortController {
    const abort = new AbortController();
    let redraw: ReturnType<typeof setTimeout> | undefined;
    const show = () => {
      clearTimeout(redraw);
      redraw = undefined;
      if (this.store.getState().wanted?.runs === runs && runs.points.some(Boolean))
        this.store.setState({ shown: { key, cell, runs, points: [...runs.points] } });
    };
    const onPoint = () => void (redraw ??= setTimeout(show, REDRAW_MILLISECONDS + runs.grid.size / 50));
    setTimeout(async () => {
      if (abort.signal.aborted) return;
      await runs.fill((job) => this.runner(job, abort.signal, () => {}), this.lanes, onPoint);
      show();
      this.advance();
    }, START_MILLISECONDS);
    return abort;
  }
}
