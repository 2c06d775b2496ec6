export type Numbers = Float64Array | readonly number[];
export type Range = readonly [number, number];

export interface ChartAxis {
  label: string;
  log?: boolean;
  /** Ticks at whole numbers only. */
  integer?: boolean;
  /** The range to show, where it is not that of the data. */
  range?: Range;
  reversed?: boolean;
  /** Where the axis has a few named places in place of a scale. */
  ticks?: { values: number[]; labels: string[] };
}

export interface Series {
  /** A series without a name stays out of the legend. */
  name?: string;
  x: Numbers;
  y: Numbers;
  style: "points" | "line" | "linePoints" | "dashed" | "ring";
  /** A place in the palette, which also picks the marker; a grey guide; or a place from 0 to 1 on the colour map. */
  colour: number | "guide" | "ink" | { ramp: number };
  /** How many values each point stands for. */
  multiplicity?: Numbers;
  /** Drawn behind the rest, fainter. */
  faint?: boolean;
  /** The area that a line encloses is tinted, as in a histogram. */
  filled?: boolean;
}

/** Regions reach as far as the view does, and play no part in choosing it unless `framed`. */
export type Region = { name?: string; framed?: boolean } & (
  | { kind: "disc"; centre: number; radius: number }
  | { kind: "circle"; centre: number; radius: number }
  | { kind: "annulus"; centre: number; inner: number; outer: number; rightHalf?: boolean }
  /** A stretch of the real axis. */
  | { kind: "interval"; from: number; to: number }
  /** The strip from ≤ y ≤ to. */
  | { kind: "band"; from: number; to: number }
  | { kind: "horizontal" | "vertical"; at: number }
);

/** Thin lines along which a second quantity on a raster's grid is constant. */
export interface Isolines {
  label: string;
  values: Float64Array;
  levels: Numbers;
  /** A level to draw more strongly, such as that of a separatrix. */
  marked?: number;
}

/** Values on a grid, `values[i·y.length + j]` at (x[i], y[j]). NaN is left blank. */
export interface Raster {
  label: string;
  x: Numbers;
  y: Numbers;
  values: Float64Array;
  range: Range;
  /** `cells` shows each value as a flat cell, as for a matrix. `cubic` rounds off a coarse, evenly spaced grid. */
  style: "smooth" | "cubic" | "cells" | "surface";
  /** A map that is dark at zero, as a ground for isolines: positive values glow in this hue, negative in the other. */
  glow?: "fire" | "ice";
  /** A map that is the background in the middle of the range, red below and blue above, so that what is small fades. */
  fades?: boolean;
  /** The colour map is passed as this power, below 1, of a value’s share of the range, which brings out small values. */
  power?: number;
  isolines?: Isolines;
  /** A named point on a surface. */
  mark?: { name: string; x: number; y: number };
}

/** A figure as plain data: what the screen draws, what is exported, and what the CSV file holds. */
export interface Chart {
  x: ChartAxis;
  y: ChartAxis;
  series: Series[];
  regions?: Region[];
  raster?: Raster;
  equalAxes?: boolean;
  /** Places on the x axis where points gather. Where they are one dot there, an inset magnifies it. */
  clusters?: number[];
  /** The `filled` series are histograms of the points, and are counted afresh for each view. */
  density?: boolean;
  /** Small text, centred on points of the plane. */
  labels?: { x: number; y: number; text: string; colour?: Series["colour"] }[];
  /** What the colours `{ ramp }` stand for, from 0 to 1. It is drawn as a colour bar. */
  ramp?: ChartAxis & { range: Range };
  /** What the picture shows, in a sentence. */
  caption?: string;
}
