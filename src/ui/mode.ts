import { flushSync } from "react-dom";
import { create } from "zustand";

export type Mode = "reading" | "presenting" | "printing";

export const useMode = create<{ mode: Mode }>(() => ({ mode: "reading" }));

export function setMode(mode: Mode): void {
  document.documentElement.dataset.mode = mode;
  useMode.setState({ mode });
}

/** Prints once every cell has been computed and drawn, which off screen it has not. */
export async function printWhenDrawn(signal: AbortSignal): Promise<void> {
  setMode("printing");
  do await new Promise((resolve) => setTimeout(resolve, 300));
  while (document.querySelector('[aria-busy="true"], article [data-painter="canvas"]') && !signal.aborted);
  if (!signal.aborted) print();
  setMode("reading");
}

// Printing from the browser's menu cannot be made to wait, so it gets whatever has been computed.
addEventListener("beforeprint", () => flushSync(() => setMode("printing")));
addEventListener("afterprint", () => setMode("reading"));
