// What every painter draws. Positions are in pixels from the top left corner, and colours are `#rrggbb`.
import type { ChartAxis, Numbers, Range } from "../../model/chart";
import type { Points } from "../reduce";
import type { Size, View } from "../view";

export interface Box extends Size {
  left: number;
  top: number;
}

export interface Paint {
  colour: string;
  opacity?: number;
}

/** Lines have butt ends and round joins. */
export interface Stroke extends Paint {
  width: number;
  dash?: number[];
}

/** The data that an item stands for, which a reader sees by pointing at it. */
export interface Source extends Points {
  name: string;
  counted: boolean;
}

/** Lines, with NaN between them. A fill closes each, and comes before the stroke. */
export interface Path {
  kind: "path";
  x: number[];
  y: number[];
  fill?: Paint;
  stroke?: Stroke;
  source?: Source;
}

export type Shape = "circle" | "square" | "diamond" | "triangle-up" | "triangle-down" | "cross" | "x";

/** One shape at many places, each painted on its own, so that overlaps darken. See `markOutline`. */
export interface Marks {
  kind: "marks";
  x: number[];
  y: number[];
  shape: Shape;
  /** A circle's diameter. */
  size: number;
  fill?: Paint;
  stroke?: Stroke;
  source?: Source;
}

/** `values[i·(y.length − 1) + j]` fills the cell from edge x[i] to x[i + 1] and y[j] to y[j + 1]. NaN is blank. */
export interface Cells {
  kind: "cells";
  x: Numbers;
  y: Numbers;
  values: Float64Array;
  range: Range;
  map: string[];
  /** The cells are of one size, and a painter may blend them. */
  smooth: boolean;
}

export interface TextRun {
  text: string;
  size: number;
  /** Above the baseline. */
  rise: number;
}

/** One line of text, whose baseline passes through (x, y). */
export interface Text extends Paint {
  kind: "text";
  x: number;
  y: number;
  runs: TextRun[];
  anchor: "start" | "middle" | "end";
  /** A quarter turn about (x, y), so that it reads upwards. */
  turned?: boolean;
}

export type Figure = Path | Marks | Cells;
export type Item = Figure | Text;

/** A box that shows part of the plane. Its items are clipped to it. */
export interface Panel {
  box: Box;
  view: View;
  x: ChartAxis;
  y: ChartAxis;
  items: Figure[];
}

/** A chart, laid out. Painters draw each panel in turn, and then the frame. */
export interface Scene extends Size {
  /** The plot, and then its inset if it has one. */
  panels: Panel[];
  /** Axes, ticks, all text and the colour bar, unclipped. */
  frame: Item[];
  /** How many of the frame’s last items follow the data: notes, and all that belongs to an inset. */
  noteCount?: number;
  /** The corner that the inset stands in. */
  corner?: number;
}
