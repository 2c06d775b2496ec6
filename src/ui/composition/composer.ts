import { createContext } from "react";
import type { View } from "../../figures/view";
import type { Chart } from "../../model/chart";

/** How the controls and figures of an experiment or a sweep start a figure cell. */
export interface Composer {
  compare?(parameter: string): void;
  edit(title: string, chart?: Chart, zoom?: View): void;
}

export const ComposerContext = createContext<Composer | undefined>(undefined);
