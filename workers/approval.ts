// A script that came by link or file runs only after a click. What this tab has typed or approved is remembered.
import { createStore } from "zustand/vanilla";
import type { Job } from "../src/model/job";
import { textParameter } from "../src/model/typed";
import { findModel } from "../src/models/registry";

const STORED = "pintlab-approved-scripts";
const KEPT = 30;

const approved = new Set<string>();
try {
  for (const text of JSON.parse(sessionStorage.getItem(STORED) ?? "[]") as string[]) approved.add(text);
} catch {
  // Without storage, a reload asks again.
}

/** The script of each job that waits. */
export const heldScripts = createStore<string[]>(() => []);

export const isHeld = ({ model: id, params }: Pick<Job, "model" | "params">): string | undefined => {
  const model = findModel(id);
  const [key = "", parameter] = textParameter(model) ?? [];
  if (!parameter?.text.isProgram) return undefined;
  const text = String(params[key]);
  const isOurs = text === parameter.default || model.presets.some((preset) => preset.params[key] === text);
  return isOurs || approved.has(text) ? undefined : text;
};

export function approve(text: string): void {
  approved.add(text);
  heldScripts.setState([...heldScripts.getState()], true);
  try {
    sessionStorage.setItem(STORED, JSON.stringify([...approved].slice(-KEPT)));
  } catch {
    // As above.
  }
}

/** Resolves once the script is approved, or its job cancelled. */
export function approval(text: string, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const settle = () => {
      if (!approved.has(text) && !signal.aborted) return;
      unsubscribe();
      signal.removeEventListener("abort", settle);
      const held = heldScripts.getState();
      const place = held.indexOf(text);
      heldScripts.setState(
        held.filter((_, k) => k !== place),
        true,
      );
      resolve();
    };
    const unsubscribe = heldScripts.subscribe(settle);
    signal.addEventListener("abort", settle);
    heldScripts.setState([...heldScripts.getState(), text], true);
  });
}
