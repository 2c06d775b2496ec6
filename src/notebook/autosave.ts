import { isMemoryOnly, leaveUnsaved, recordOf, save, type SaveOutcome, type Stored } from "./storage";
import type { NotebookStore } from "./store";

const SAVE_MILLISECONDS = 200;

export type SaveStatus = SaveOutcome | "saving" | "too-large";

/**
 * Saves each change of a stored notebook shortly after it is made. After a conflict with another tab it writes
 * nothing more, and the reader decides.
 */
export class Autosave {
  private revision: number;
  private saved;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private writing: Promise<void> = Promise.resolve();
  private conflicted = false;
  private readonly unsubscribe: () => void;

  constructor(
    private readonly store: NotebookStore,
    private readonly record: Stored,
    private readonly onStatus: (status: SaveStatus) => void,
  ) {
    this.revision = record.revision;
    this.saved = isMemoryOnly(record.id) ? undefined : store.getState().notebook;
    this.unsubscribe = store.subscribe((state, before) => {
      if (state.notebook === before.notebook || this.conflicted) return;
      if (!isMemoryOnly(record.id)) onStatus("saving");
      this.timer ??= setTimeout(() => void this.flush(), SAVE_MILLISECONDS);
    });
  }

  /** Whether there is work that the browser's storage does not hold. */
  get dirty(): boolean {
    return this.store.getState().notebook !== this.saved;
  }

  /** Nothing, if the notebook holds more data than a file can. */
  private nextRecord(): Stored | undefined {
    try {
      return recordOf(this.record.id, this.store.getState().notebook, this.revision + 1);
    } catch {
      return undefined;
    }
  }

  flush(): Promise<void> {
    clearTimeout(this.timer);
    this.timer = undefined;
    return (this.writing = this.writing.then(async () => {
      const { notebook } = this.store.getState();
      if (!this.dirty || this.conflicted) return;
      const record = this.nextRecord();
      const outcome = record ? await save(record, this.revision) : "too-large";
      if (outcome === "saved") [this.saved, this.revision] = [notebook, this.revision + 1];
      this.conflicted = outcome === "conflict";
      this.onStatus(outcome === "saved" && this.dirty ? "saving" : outcome);
    }));
  }

  /**
   * For a page that is being hidden or left. Work that cannot be saved in time, or at all because of a conflict, is
   * picked up at the next visit.
   */
  async leave(): Promise<void> {
    if (!this.dirty) return;
    const record = this.nextRecord();
    const takeBack = record && leaveUnsaved(record);
    await this.flush();
    if (!this.dirty) takeBack?.();
  }

  /** Gives up what is unsaved, which the reader has chosen to drop or has kept elsewhere. */
  discard(): void {
    this.saved = this.store.getState().notebook;
  }

  stop(): void {
    this.unsubscribe();
    void this.leave();
  }
}
