import { create } from "zustand";

/** The rest of the code comes after the first of these if no figure is on its way, and after the second in any case. */
const PATIENCE_MILLISECONDS = { idle: 1000, busy: 6000 };

const useOver = create(() => false);
let patience: ReturnType<typeof setTimeout> | undefined;

/** Lets the picture reach the screen first. */
export function firstPicturePainted(): void {
  if (!useOver.getState()) requestAnimationFrame(() => setTimeout(() => useOver.setState(true)));
}

/** What a first picture can do without waits for this, so that it has the network and the processor to itself. */
export function afterFirstPicture(): Promise<true> {
  const giveUp = () => useOver.setState(true);
  patience ??= setTimeout(
    () =>
      document.querySelector('figure[aria-busy="true"]') ? setTimeout(giveUp, PATIENCE_MILLISECONDS.busy) : giveUp(),
    PATIENCE_MILLISECONDS.idle,
  );
  return new Promise((resolve) => (useOver.getState() ? resolve(true) : useOver.subscribe(() => resolve(true))));
}
