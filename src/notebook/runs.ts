import { createStore } from "zustand/vanilla";
import type { Runner } from "../../workers/pool";
import type { Report, Result } from "../model/job";
import type { Request } from "./requests";

/** How long an outdated job may go on: during a drag its picture is still worth having, afterwards hardly. */
const GRACE_MILLISECONDS = { dragging: 1500, still: 120 };

/** A result waits this long for the others of the same input, because one repaint is much cheaper than three. */
const GATHER_MILLISECONDS = 25;

export interface Slot {
  /** The latest result to arrive. It is for the newest input only if its key is the requested one. */
  shown?: Pick<Request, "key" | "job" | "origin"> & { result: Result };
  /** Why the request with this key has no result and is not running. */
  halted?: { key: string; reason: "heavy" | "cancelled" | "failed"; message?: string };
  progress?: Report & { key: string };
}

interface Running {
  key: string;
  started: number;
  abort: AbortController;
  timer?: ReturnType<typeof setTimeout>;
}

/**
 * The computations behind one cell, in named slots. Each slot runs one job at a time and then the newest one that
 * is wanted, so a late answer can never overwrite a newer one and a long drag never builds a queue.
 */
export class Runs {
  readonly store = createStore<Record<string, Slot>>(() => ({}));
  private wanted: Record<string, Request> = {};
  private slots: Record<string, Slot> = {};
  private gathering: ReturnType<typeof setTimeout> | undefined;
  private dragging = false;
  private readonly running = new Map<string, Running>();
  private readonly approved = new Set<string>();

  constructor(private readonly runner: Runner) {}

  /** Declares all that is wanted now. Jobs in other slots are cancelled. */
  want(requests: Record<string, Request>, dragging = false): void {
    [this.wanted, this.dragging] = [requests, dragging];
    for (const name of new Set([...Object.keys(requests), ...this.running.keys()])) this.advance(name);
  }

  /** Starts whatever is halted: heavy, cancelled or failed. */
  resume(): void {
    for (const [name, request] of Object.entries(this.wanted)) {
      this.approved.add(request.key);
      this.update(name, { halted: undefined });
      this.advance(name);
    }
  }

  cancel(): void {
    for (const [name, { abort }] of this.running) {
      const key = this.wanted[name]?.key;
      if (key && key !== this.slot(name).shown?.key) this.update(name, { halted: { key, reason: "cancelled" } });
      this.approved.delete(key);
      abort.abort();
    }
  }

  private slot(name: string): Slot {
    return this.slots[name] ?? {};
  }

  private update(name: string, change: Slot, mayWait = false): void {
    this.slots = { ...this.slots, [name]: { ...this.slot(name), ...change } };
    if (mayWait) this.gathering ??= setTimeout(() => this.publish(), GATHER_MILLISECONDS);
    else this.publish();
  }

  private publish(): void {
    clearTimeout(this.gathering);
    this.gathering = undefined;
    this.store.setState(this.slots, true);
  }

  private advance(name: string): void {
    const [request, running, { shown, halted }] = [
      this.wanted[name] as Request | undefined,
      this.running.get(name),
      this.slot(name),
    ];
    const settled = !request || request.refused || request.key === shown?.key || request.key === halted?.key;
    const gated = !settled && request.heavy && !this.approved.has(request.key);
    if (gated) this.update(name, { halted: { key: request.key, reason: "heavy" } });
    else if (halted && halted.key !== request?.key) this.update(name, { halted: undefined });
    if (!running) return settled || gated ? undefined : void this.start(name, request);
    clearTimeout(running.timer);
    if (settled || gated) running.abort.abort();
    else if (running.key !== request.key) {
      const left = running.started + GRACE_MILLISECONDS[this.dragging ? "dragging" : "still"] - performance.now();
      running.timer = setTimeout(() => running.abort.abort(), Math.max(0, left));
    }
  }

  private async start(name: string, { key, job, origin }: Request): Promise<void> {
    const running: Running = { key, started: performance.now(), abort: new AbortController() };
    const { signal } = running.abort;
    this.running.set(name, running);
    let change: Slot = {};
    try {
      const result = await this.runner(job, signal, (progress) =>
        this.update(name, { progress: { ...this.slot(name).progress, ...progress, key } }),
      );
      if (result && !signal.aborted) change = { shown: { key, job, origin, result } };
    } catch (error) {
      if (!signal.aborted) change = { halted: { key, reason: "failed", message: (error as Error).message } };
    }
    clearTimeout(running.timer);
    this.running.delete(name);
    const othersFollow = Object.entries(this.wanted).some(
      ([other, { job }]) => this.running.has(other) && (job.task === "solve" || job.task === "spectrum"),
    );
    this.update(name, { ...change, progress: undefined }, othersFollow);
    this.advance(name);
  }
}
