// A figure of several panels, as plain data: what a notebook stores and a paper declares. See `docs/figures.md`.
import type { SweepPlan, Varied } from "./model";
import type { Params } from "./parameter";

/** What is drawn from one experiment or sweep. */
export interface Layer {
  /** The key of one of the model's figures. A layer has either this or `sweep`, or follows a sweep cell. */
  figure?: string;
  sweep?: SweepPlan;
  /** What differs from the settings that the panel starts from. */
  settings?: Params;
  /** The methods drawn beside the selected one. */
  overlay?: string[];
  /** As on the page. A spectrum also has `plane`, which draws even a real one in the complex plane, and a solution `contours`. */
  view?: string;
  /** What is laid over a spectrum, as on the page. */
  layers?: string;
  /** The name of the field that a solution shows. */
  quantity?: string;
  /** The time of a solution, or the step of a film. The nearest one is drawn; the default is the last. */
  time?: number;
  /** One curve or cloud of points for each value. */
  compare?: Varied;
  /** Its name in the legend, beside other layers. */
  name?: string;
}

export interface AxisChoice {
  label?: string;
  min?: number;
  max?: number;
  log?: boolean;
}

export interface Panel extends Layer {
  /** The id of the experiment or sweep cell that it follows. Without one it starts from the figure's own settings. */
  cell?: string;
  /** Repeats the panel for each value. Of two parameters, the first gives the rows of a grid. */
  across?: Varied[];
  /** More layers in the same axes. What one does not state it takes from the panel, `compare` apart. */
  also?: Layer[];
  title?: string;
  x?: AxisChoice;
  y?: AxisChoice;
  /** New names for the legend's entries, by their usual ones. An empty name takes the entry out. */
  names?: Record<string, string>;
  /** The usual names of series and regions to leave out. */
  hide?: string[];
}

export const LEGEND_PLACES = [
  "auto",
  "above",
  "below",
  "top-left",
  "top-right",
  "bottom-left",
  "bottom-right",
  "none",
] as const;
export const FONTS = ["serif", "sans"] as const;

export interface Look {
  /** In millimetres. */
  width?: number;
  height?: number;
  columns?: number;
  font?: (typeof FONTS)[number];
  /** In points. */
  fontSize?: number;
  legend?: (typeof LEGEND_PLACES)[number];
  monochrome?: boolean;
  /** Whether panels that plot the same quantities have the same limits. They do unless this is false. */
  sharedAxes?: boolean;
  /** Whether several panels are lettered (a), (b), …. They are unless this is false. */
  letters?: boolean;
}

export interface Composition {
  panels: Panel[];
  look?: Look;
}

/** A numbered figure of a paper. One without panels is not computed: a sketch, a diagram or a photograph. */
export interface PaperFigure extends Partial<Composition> {
  number: number;
  title: string;
  /** Where ours differs from the paper's, or what the paper leaves open. */
  note?: string;
  /** What differs from the model's defaults. */
  settings?: Params;
  /** A version that takes seconds: more settings, or other panels. */
  quick?: { settings?: Params; panels?: Panel[] };
}

/** A metric for each combination of some values, laid out as papers print it. */
export interface TablePlan {
  /** All combinations. A key such as `nt,nx` ties parameters, whose values are then `16,32` or `(16,32),(32,64)`. */
  rows: Varied[];
  columns?: Varied;
  /** Keys as in a sweep, or `order:<key>` for the observed order from one row to the next. */
  metrics: string[];
}
