import { closeSync, existsSync, mkdirSync, openSync, readSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Output } from "../notebook/takeAway";
import type { Progress } from "../runtime/workspace";
import { writing } from "./input";

export const printJson = (value: unknown): void => console.log(JSON.stringify(value, null, 2));

/** Returns where it went. */
export function writeOutput(folder: string, { path, data }: Output): string {
  const target = join(folder, path);
  writing(target, () => {
    mkdirSync(dirname(target), { recursive: true });
    const file = openSync(target, "w");
    for (const piece of data instanceof Uint8Array ? [data] : data) writeFileSync(file, piece);
    closeSync(file);
  });
  return target;
}

/** Removes a Matrix Market file that this command wrote, and no other. */
export function removeOutput(folder: string, path: string): void {
  const target = join(folder, path);
  if (!existsSync(target)) return;
  writing(target, () => {
    const start = Buffer.alloc(1000);
    const file = openSync(target, "r");
    readSync(file, start);
    closeSync(file);
    if (start.includes("% Ordering and basis:")) rmSync(target);
  });
}

/** Rows as aligned columns. */
export function formatTable(rows: string[][], indent = ""): string {
  const widths: number[] = [];
  for (const row of rows) row.forEach((cell, i) => (widths[i] = Math.max(widths[i] ?? 0, cell.length)));
  return rows
    .map(
      (row) =>
        indent +
        row
          .map((cell, i) => cell.padEnd(widths[i]))
          .join("  ")
          .trimEnd(),
    )
    .join("\n");
}

const BAR_WIDTH = 24;
const QUIET_MILLISECONDS = 400;
const REDRAW_MILLISECONDS = 100;

/** A one-line bar on standard error. It appears only on a terminal, and only once the work has proved long. */
export class ProgressBar {
  private due = performance.now() + QUIET_MILLISECONDS;
  private visible = false;

  show(fraction: number, text: string): void {
    if (!process.stderr.isTTY || performance.now() < this.due) return;
    this.due = performance.now() + REDRAW_MILLISECONDS;
    const filled = Math.round(BAR_WIDTH * Math.min(1, Math.max(0, fraction)));
    const line = `${"█".repeat(filled)}${"░".repeat(BAR_WIDTH - filled)} ${text}`;
    process.stderr.write(`\r\x1b[K${line.slice(0, (process.stderr.columns || 80) - 1)}`);
    this.visible = true;
  }

  /** Follows one computation. An iteration's progress is how far its residual has come towards the tolerance. */
  monitor(tolerance: number): (progress: Progress) => void {
    return ({ fraction, residuals, stage, stride = 1 }) => {
      if (residuals && !stage) {
        const last = residuals[residuals.length - 1];
        this.show(
          Math.log(last) / Math.log(tolerance),
          `iteration ${stride * (residuals.length - 1)}, residual ${last.toExponential(1)}`,
        );
      } else if (fraction !== undefined) this.show(fraction, stage ?? `${Math.round(100 * fraction)}%`);
    };
  }

  clear(): void {
    if (this.visible) process.stderr.write("\r\x1b[K");
    this.visible = false;
  }
}
