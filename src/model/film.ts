import { checkpoint, type Progress } from "../runtime/workspace";
import type { Chart, Numbers } from "./chart";

/** Pictures that come out of a solve: one, or several that the reader steps through or plays. */
export interface Film {
  /** A word for the switch between the films of one figure. In lower case, it is the figure's view in a link. */
  name: string;
  /** Give every frame the same axis and colour ranges, so that only the subject moves. */
  frames: Chart[];
  /** What tells the frames apart, such as the time or the sweep, with a value for each. A still needs none. */
  steps?: { label: string; values: Numbers };
}

/** By the key of the figure that shows them. */
export type Films = Record<string, Film[]>;

export const still = (name: string, chart: Chart): Film => ({ name, frames: [chart] });

/** A `checkpoint` that also offers the pictures so far. `draw` is called only when the screen is ready for them. */
export function streamFilms(progress: Progress, draw: () => Films): void {
  checkpoint({ ...progress, preview: draw });
}
