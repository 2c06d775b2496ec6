// A legend for print: its entries, its size, and the corner in which it hides nothing.
import equal from "fast-deep-equal";
import type { Chart } from "../../model/chart";
import { regionLook } from "../regions";
import { dataItems } from "../scene/data";
import { legendItems } from "../scene/layout";
import { contains } from "../scene/notes";
import type { Box, Item, Marks, Panel, Path } from "../scene/primitives";
import { HALF_HEIGHT, rectangle, text, textWidth } from "../scene/shapes";
import { PRINT, type FigureStyle } from "../style";

export interface LegendEntry {
  name: string;
  line?: Path["stroke"];
  area?: Path["fill"];
  mark?: Pick<Marks, "shape" | "size" | "fill" | "stroke">;
}

export interface Legend {
  entries: LegendEntry[];
  box: Box;
  columns: number;
  /** Inside a plot, it has a ground and a frame. */
  framed: boolean;
}

/** In ems. */
const SAMPLE = 1.7;
const ROW = 1.3;
const PAD = 0.35;
/** `textWidth` is generous, and a legend should be tight. */
const TIGHT = 0.97;

const UNIT_PLANE = {
  box: { left: 0, top: 0, width: 100, height: 100 },
  view: { x: [0, 1], y: [0, 1] },
  x: { label: "" },
  y: { label: "" },
} as const;

/** Each entry looks as the scene draws it, because the scene is asked to draw one point of it. */
export function legendEntries(chart: Chart, style: FigureStyle): LegendEntry[] {
  return legendItems(chart).map((item) => {
    const name = item.name ?? "";
    if ("kind" in item) {
      const look = regionLook(item);
      const colour = style.muted;
      if (look === "filled" || look === "thick") return { name, area: { colour, opacity: 0.18 } };
      return { name, line: { colour, width: 1, dash: look === "dashed" ? [4, 3] : undefined } };
    }
    const series = [{ ...item, x: [0.5], y: [0.5], multiplicity: undefined }];
    const drawn = dataItems({ ...UNIT_PLANE, series }, UNIT_PLANE, style);
    const marks = drawn.find((figure) => figure.kind === "marks");
    const { shape, size = 0, fill, stroke } = marks ?? {};
    const line = drawn.findLast((figure) => figure.kind === "path")?.stroke;
    return { name, line, mark: shape && { shape, size: Math.min(size, 0.7 * style.fontSize), fill, stroke } };
  });
}

/** The entries of all panels as one legend, if no name has two looks and no look two names. */
export function commonEntries(lists: LegendEntry[][]): LegendEntry[] | undefined {
  const all = lists.flat().filter((entry, i, entries) => entries.findIndex((other) => equal(other, entry)) === i);
  const clash = (a: LegendEntry, b: LegendEntry) =>
    a.name === b.name ||
    (equal({ ...a, name: "" }, { ...b, name: "" }) &&
      !lists.some((list) => [a, b].every(({ name }) => list.some((entry) => entry.name === name))));
  return all.some((a, i) => all.slice(i + 1).some((b) => clash(a, b))) ? undefined : all;
}

function columnWidths(entries: LegendEntry[], columns: number, em: number): number[] {
  const widths = Array<number>(columns).fill(0);
  entries.forEach(({ name }, k) => {
    widths[k % columns] = Math.max(
      widths[k % columns],
      (SAMPLE + 0.4 + TIGHT * textWidth(name) + (k % columns < columns - 1 ? 0.9 : 0)) * em,
    );
  });
  return widths;
}

/** At the origin, in as few rows as fit `room`. */
export function sizedLegend(entries: LegendEntry[], room: number, em: number, framed = false): Legend {
  const widthOf = (columns: number) =>
    columnWidths(entries, columns, em).reduce((sum, width) => sum + width, 2 * PAD * em);
  let rows = 1;
  while (rows < entries.length && widthOf(Math.ceil(entries.length / rows)) > room) rows++;
  const columns = Math.ceil(entries.length / rows);
  const height = entries.length > 0 ? (Math.ceil(entries.length / columns) * ROW + PAD) * em : 0;
  return { entries, columns, framed, box: { left: 0, top: 0, width: widthOf(columns), height } };
}

export const legendAt = (legend: Legend, left: number, top: number): Legend => ({
  ...legend,
  box: { ...legend.box, left, top },
});

/** Steps along a line at which it is tested against a box. */
const PROBE_PIXELS = 3;

function hidesData({ items }: Panel, box: Box): boolean {
  return items.some((item) => {
    if (item.kind === "cells") return true;
    if (item.kind === "path" && (item.fill || item.stroke?.colour === PRINT.grid)) return false;
    return item.x.some((x, k) => {
      const joined = item.kind === "path" && Number.isFinite(item.x[k + 1]);
      const [across, down] = joined ? [item.x[k + 1] - x, item.y[k + 1] - item.y[k]] : [0, 0];
      const steps = Math.ceil(Math.hypot(across, down) / PROBE_PIXELS) || 1;
      for (let s = 0; s < steps; s++)
        if (contains(box, x + (across * s) / steps, item.y[k] + (down * s) / steps, 2)) return true;
      return false;
    });
  });
}

const overlap = (a: Box, b: Box) =>
  a.left < b.left + b.width && b.left < a.left + a.width && a.top < b.top + b.height && b.top < a.top + a.height;

const CORNERS = ["top-right", "top-left", "bottom-left", "bottom-right"];

/** The legend in the corner that is named, or else in one where it hides nothing, if there is one. */
export function cornerLegend(
  entries: LegendEntry[],
  [plot, ...insets]: Panel[],
  place: string,
  em: number,
): Legend | undefined {
  const legend = sizedLegend(entries, 0, em, true);
  const { left, top, width, height } = plot.box;
  const gap = 0.4 * em;
  const inCorner = (corner: string) =>
    legendAt(
      legend,
      corner.endsWith("left") ? left + gap : left + width - gap - legend.box.width,
      corner.startsWith("top") ? top + gap : top + height - gap - legend.box.height,
    );
  if (CORNERS.includes(place)) return inCorner(place);
  if (legend.box.width > 0.8 * width || legend.box.height > 0.6 * height) return undefined;
  return CORNERS.map(inCorner).find(
    ({ box }) => !hidesData(plot, box) && !insets.some((inset) => overlap(inset.box, box)),
  );
}

export function legendDrawing({ entries, box, columns, framed }: Legend, em: number, ink: string): Item[] {
  const widths = columnWidths(entries, columns, em);
  const ground: Path = {
    kind: "path",
    ...rectangle(box),
    fill: { colour: "#ffffff", opacity: 0.9 },
    stroke: { colour: "#bbbbbb", width: 0.5 },
  };
  const items = entries.flatMap(({ name, line, area, mark }, k): Item[] => {
    const left = widths.slice(0, k % columns).reduce((sum, width) => sum + width, box.left + PAD * em);
    const y = box.top + (PAD / 2 + (Math.floor(k / columns) + 0.5) * ROW) * em;
    const width = SAMPLE * em;
    const samples: (Item | undefined)[] = [
      area && { kind: "path", ...rectangle({ left, top: y - 0.35 * em, width, height: 0.7 * em }), fill: area },
      line && { kind: "path", x: [left, left + width], y: [y, y], stroke: line },
      mark && { kind: "marks", x: [left + width / 2], y: [y], ...mark },
    ];
    return [
      ...samples.filter((sample) => !!sample),
      text(name, left + width + 0.4 * em, y + HALF_HEIGHT * em, em, ink, "start"),
    ];
  });
  return framed ? [ground, ...items] : items;
}
