// Black and white: where colour told series apart, dashes and open marks do.
import type { Item, Marks, Paint, Stroke } from "../scene/primitives";
import { PRINT, channels } from "../style";
import type { LegendEntry } from "./legend";

const DASHES = [undefined, [5, 2.5], [1.2, 1.8], [6, 2, 1.2, 2], [9, 3], [3, 3], [6, 2, 1.2, 2, 1.2, 2]];
const GREYS = ["#1a1a1a", "#f2f2f2"];

function grey(colour: string): string {
  const [red, green, blue] = channels(colour);
  const level = PRINT.palette.includes(colour) ? 0 : Math.round(0.3 * red + 0.59 * green + 0.11 * blue);
  return `#${level.toString(16).padStart(2, "0").repeat(3)}`;
}

const greyPaint = <Kind extends Paint>(paint: Kind | undefined) => paint && { ...paint, colour: grey(paint.colour) };

const greyLine = (stroke: Stroke | undefined) =>
  stroke && {
    ...stroke,
    colour: grey(stroke.colour),
    dash: stroke.dash ?? DASHES[PRINT.palette.indexOf(stroke.colour)],
  };

function greyMark<Mark extends Pick<Marks, "fill" | "stroke">>(mark: Mark): Mark {
  const { fill, stroke } = mark;
  const isOpen = fill && PRINT.palette.indexOf(fill.colour) > 0;
  return {
    ...mark,
    fill: isOpen ? undefined : greyPaint(fill),
    stroke: greyPaint(isOpen ? { ...fill, width: 0.7 } : stroke),
  };
}

/** A map that fades to the page in its middle keeps that, and any other runs evenly from dark to light. */
export const greyMap = (map: string[]): string[] => (map.includes(PRINT.background) ? map.map(grey) : GREYS);

export function greyItem<Kind extends Item>(item: Kind): Kind {
  if (item.kind === "cells") return { ...item, map: greyMap(item.map) };
  if (item.kind === "text") return { ...item, colour: grey(item.colour) };
  return item.kind === "marks"
    ? { ...item, ...greyMark(item) }
    : { ...item, fill: greyPaint(item.fill), stroke: greyLine(item.stroke) };
}

export const greyEntry = (entry: LegendEntry): LegendEntry => ({
  ...entry,
  line: greyLine(entry.line),
  mark: entry.mark && greyMark(entry.mark),
});
