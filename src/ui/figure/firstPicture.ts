import { create } from "zustand";

/** A page without figures, or with a slow one, gets the rest of its code after this long. */
const PATIENCE_MILLISECONDS = 1500;

const useOver = create(() => false);
let patience: ReturnType<typeof setTimeout> | undefined;

/** Lets the picture reach the screen first. */
export function firstPicturePainted(): void {
  if (!useOver.getState()) requestAnimationFrame(() => setTimeout(() => useOver.setState(true)));
}

/** What a first picture can do without waits for this, so that it has the network and the processor to itself. */
export function afterFirstPicture(): Promise<true> {
  patience ??= setTimeout(() => useOver.setState(true), PATIENCE_MILLISECONDS);
  return new Promise((resolve) => (useOver.getState() ? resolve(true) : useOver.subscribe(() => resolve(true))));
}
