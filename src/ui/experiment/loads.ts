import { createContext, useState } from "react";
import type { Experiment } from "../../notebook/document";

/** Changes whenever the experiment is replaced as a whole. Zooms, half-typed text and animations end then. */
export const LoadCount = createContext(0);

/** Counts presets, links, resets and the like. They alone give new settings and a new overlay in one edit. */
export function useLoadCount({ settings, overlay }: Experiment): number {
  const [seen, setSeen] = useState({ settings, overlay, count: 0 });
  if (settings !== seen.settings || overlay !== seen.overlay)
    setSeen({ settings, overlay, count: seen.count + Number(settings !== seen.settings && overlay !== seen.overlay) });
  return seen.count;
}
