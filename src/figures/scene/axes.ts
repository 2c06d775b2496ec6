import { labelRuns } from "../../formats/text";
import type { ChartAxis, Range } from "../../model/chart";
import { tabulate } from "../../numerics/dense/vector";
import type { FigureStyle } from "../style";
import { ticksFor, type Ticks } from "../ticks";
import { toAxis } from "../view";
import { placement, type Plane } from "./placement";
import type { Box, Item, Path, Text } from "./primitives";
import { HALF_HEIGHT, segments, text, textWidth } from "./shapes";

const TICK = 3;
const BAR = { gap: 8, width: 9, steps: 64 };

/** On a screen, a thin line is sharp only in the middle of a pixel. */
const sharp = (pixel: number, style: FigureStyle) => (style.print ? pixel : Math.floor(pixel) + 0.5);

/** Ticks with their places in pixels. */
export type PlacedTicks = Ticks & { at: number[] };

export function planeTicks(plane: Plane, name: "x" | "y", style: FigureStyle): PlacedTicks {
  const { left, top, width, height } = plane.box;
  const [start, length, spacing] = name === "x" ? [left, width, 4.8] : [top, height, 3];
  const ticks = ticksFor(plane[name], plane.view[name], Math.min(10, length / (spacing * style.fontSize)));
  const at = ticks.values.map(placement(plane)[name]);
  const isInside = (_: unknown, k: number) => at[k] > start - 0.5 && at[k] < start + length + 0.5;
  const within = (pixel: number) => (name === "x" ? Math.min(pixel, start + length - 0.01) : pixel);
  return {
    title: ticks.title,
    values: ticks.values.filter(isInside),
    labels: ticks.labels.filter(isInside),
    at: at.filter(isInside).map((pixel) => sharp(within(pixel), style)),
  };
}

export function gridLines({ left, top, width, height }: Box, x: PlacedTicks, y: PlacedTicks, style: FigureStyle): Path {
  const lines = [...x.at.map((at) => [at, top, at, top + height]), ...y.at.map((at) => [left, at, left + width, at])];
  return segments(lines, { colour: style.grid, width: style.print ? 0.6 : 1 });
}

/** One letter, with any scripts, is easier to read upright than turned. */
const isLetter = (label: string) =>
  [...labelRuns(label).flatMap((run) => (run.script ? [] : [...run.text.replace(/\p{M}/gu, "")]))].length === 1 &&
  textWidth(label) < 2;

/** The title of a vertical axis, centred on (x, y). */
function sideTitle(label: string, x: number, y: number, size: number, colour: string): Text {
  return isLetter(label)
    ? text(label, x, y + HALF_HEIGHT * size, size, colour, "middle")
    : { ...text(label, x + HALF_HEIGHT * size, y, size, colour, "middle"), turned: true };
}

const widest = ({ labels }: Ticks) => Math.max(0, ...labels.map(textWidth));

/** The lines, ticks and labels of both axes. */
export function axisItems(box: Box, x: PlacedTicks, y: PlacedTicks, style: FigureStyle, boxed: boolean): Item[] {
  const { fontSize: em, muted, ink } = style;
  const half = style.print ? 0 : 0.5;
  const [left, right] = [box.left - half, box.left + box.width + half];
  const [top, bottom] = [box.top - half, box.top + box.height + half];
  const lines = [
    [left, top, left, bottom + half],
    [left, bottom, right, bottom],
    ...(boxed
      ? [
          [left, top, right, top],
          [right, top, right, bottom],
        ]
      : []),
    ...x.at.map((at) => [at, bottom, at, bottom + TICK]),
    ...y.at.map((at) => [left - TICK, at, left, at]),
  ];
  const titleAt = Math.max(0.8 * em, left - TICK - 2 - (Math.max(2.2, widest(y)) + 1.1) * em);
  return [
    segments(lines, { colour: muted, width: style.print ? 0.7 : 1 }),
    ...x.labels.map((label, k) => text(label, x.at[k], bottom + TICK + 1.1 * em, em, muted, "middle")),
    ...y.labels.map((label, k) => text(label, left - TICK - 2, y.at[k] + HALF_HEIGHT * em, em, muted, "end")),
    text(x.title, (left + right) / 2, bottom + TICK + 2.55 * em, em + 0.5, ink, "middle"),
    sideTitle(y.title, titleAt, (top + bottom) / 2, em + 0.5, ink),
  ].filter((item) => item.kind !== "text" || item.runs.length > 0);
}

/** A bar to the right of the plot, which runs through `map` over `range`. */
export function colourBar(plot: Box, axis: ChartAxis, range: Range, map: string[], style: FigureStyle): Item[] {
  const { fontSize: em, muted, ink } = style;
  const left = plot.left + plot.width + BAR.gap;
  const bottom = plot.top + plot.height;
  const [low, high] = range.map((value) => toAxis(axis, value));
  const ticks = ticksFor(axis, [low, high], Math.min(8, plot.height / 40));
  const heightOf = (value: number) => bottom - ((toAxis(axis, value) - low) / (high - low)) * plot.height;
  const start = left + BAR.width + 3;
  return [
    {
      kind: "cells",
      x: [left, left + BAR.width],
      y: tabulate(BAR.steps + 1, (k) => bottom - (plot.height * k) / BAR.steps),
      values: tabulate(BAR.steps, (k) => k + 0.5),
      range: [0, BAR.steps],
      map,
      smooth: false,
    },
    ...ticks.labels.map((label, k) =>
      text(label, start, heightOf(ticks.values[k]) + HALF_HEIGHT * em, em, muted, "start"),
    ),
    sideTitle(ticks.title, start + (Math.min(3.1, widest(ticks)) + 0.9) * em, bottom - plot.height / 2, em, ink),
  ];
}
