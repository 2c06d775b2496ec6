import type { Notebook } from "./document";
import { serializeNotebook } from "./file";
import { lossBetween } from "./made";
import { isMemoryOnly, leaveUnsaved, load, recordOf, save, watchBin, type SaveOutcome, type Stored } from "./storage";
import type { NotebookState, NotebookStore } from "./store";
import { keepVersion } from "./versions";

const SAVE_MILLISECONDS = 200;
const VERSION_MILLISECONDS = 10 * 60e3;
const ROUTINE = "Before further editing";

export type SaveStatus = SaveOutcome | "saving" | "too-large" | "deleted";

/** Where a notebook is stored. Revision 0 is one that has yet to be. */
export type Place = Pick<Stored, "id" | "revision" | "deleted">;

const running = new Set<Autosave>();

/** Resolves once this tab has written all that it can, so that what is read next is up to date. */
export const allSaved = (): Promise<unknown> => Promise.all([...running].map((autosave) => autosave.flush()));

/**
 * Saves each change of a notebook shortly after it is made, and keeps an earlier version before any that takes
 * something away. After a conflict with another tab it writes nothing more, and the reader decides.
 */
export class Autosave {
  private readonly id: string;
  private revision: number;
  private saved: Notebook | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private writing: Promise<unknown> = Promise.resolve();
  private conflicted = false;
  /** The notebook as the present step of editing found it. */
  private stepStart: Notebook;
  private readonly versions = new WeakSet<Notebook>();
  private versionTime = -Infinity;
  private readonly subscriptions: (() => void)[];

  constructor(
    private readonly store: NotebookStore,
    { id, revision }: Place,
    private readonly onStatus: (status: SaveStatus) => void,
  ) {
    running.add(this);
    this.id = id;
    this.revision = revision;
    this.stepStart = store.getState().notebook;
    if (revision > 0 && !isMemoryOnly(id)) this.saved = this.stepStart;
    else void this.flush();
    const beforeDraft = revision === 0 && store.getState().past.at(-1);
    if (beforeDraft) this.keep(beforeDraft, ROUTINE);
    this.subscriptions = [
      store.subscribe((state, before) => state.notebook !== before.notebook && this.onChange(state, before)),
      watchBin((moved) => moved === id && void this.checkBin()),
    ];
  }

  /** Whether there is work that the browser's storage does not hold. */
  get dirty(): boolean {
    return this.store.getState().notebook !== this.saved;
  }

  private onChange(state: NotebookState, before: NotebookState): void {
    if (state.step !== before.step) this.stepStart = before.notebook;
    // A held Backspace takes much in a step, and little at a time.
    for (const earlier of new Set([this.stepStart, before.notebook])) {
      const loss = !this.versions.has(earlier) && lossBetween(earlier, state.notebook);
      if (loss) this.keep(earlier, `Before ${loss}`);
    }
    if (Date.now() - this.versionTime > VERSION_MILLISECONDS) this.keep(before.notebook, ROUTINE);
    if (this.conflicted) return;
    if (!isMemoryOnly(this.id)) this.onStatus("saving");
    this.timer ??= setTimeout(() => void this.flush(), SAVE_MILLISECONDS);
  }

  private keep(notebook: Notebook, reason: string): void {
    if (this.versions.has(notebook) || notebook.cells.length === 0) return;
    this.versions.add(notebook);
    this.versionTime = Date.now();
    // It starts at once, and the save that replaces it waits. One that is too large to write has no file to keep.
    const keeping = (async () => keepVersion(this.id, serializeNotebook(notebook), reason))().catch(() => {});
    this.writing = this.writing.then(() => keeping);
  }

  private async checkBin(): Promise<void> {
    const record = await load(this.id);
    if (!this.dirty && !this.conflicted) this.onStatus(record && !record.deleted ? "saved" : "deleted");
  }

  /** Nothing, if the notebook holds more data than a file can. */
  private nextRecord(): Stored | undefined {
    try {
      return recordOf(this.id, this.store.getState().notebook, this.revision + 1);
    } catch {
      return undefined;
    }
  }

  async flush(): Promise<void> {
    clearTimeout(this.timer);
    this.timer = undefined;
    await (this.writing = this.writing.then(async () => {
      const { notebook } = this.store.getState();
      if (!this.dirty || this.conflicted) return;
      const record = this.nextRecord();
      const outcome = record ? await save(record, this.revision) : "too-large";
      if (outcome === "saved") {
        this.saved = notebook;
        this.revision++;
      }
      this.conflicted = outcome === "conflict";
      this.onStatus(outcome === "saved" && this.dirty ? "saving" : outcome);
    }));
  }

  /** For a notebook that was deleted while it was open. */
  saveAgain(): Promise<void> {
    this.saved = undefined;
    return this.flush();
  }

  /** Goes back to an earlier version, and keeps the present one as another. */
  restore(version: Notebook): void {
    const { notebook, edit } = this.store.getState();
    this.keep(notebook, "Before an earlier version was restored");
    edit(version);
  }

  /**
   * For a page that is being hidden or left. Work that cannot be saved in time, or at all because of a conflict, is
   * picked up at the next visit.
   */
  async leave(): Promise<void> {
    const record = this.dirty && this.nextRecord();
    const takeBack = record ? leaveUnsaved(record) : undefined;
    await this.flush();
    if (!this.dirty) takeBack?.();
  }

  /** Gives way to another tab's changes. The ones here become an earlier version. */
  giveWay(): void {
    this.saved = this.store.getState().notebook;
    this.keep(this.saved, "Before another tab’s changes were loaded");
  }

  async stop(): Promise<void> {
    for (const unsubscribe of this.subscriptions) unsubscribe();
    await this.leave();
    running.delete(this);
  }
}
