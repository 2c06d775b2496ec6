import { InputError, quote } from "../../formats/errors";
import { parseNumber } from "../../formats/numberText";
import type { Chart } from "../../model/chart";
import type { Look } from "../../model/composition";
import type { View } from "../view";

export interface SheetPanel {
  title?: string;
  chart?: Chart;
  /** Stands in place of a chart. */
  message?: string;
  /** The limits, where they are not those that fit the chart. */
  view?: View;
}

/** A figure that is ready to be written, in any format. */
export interface Sheet {
  panels: SheetPanel[];
  look: Look;
  /** Printed below the panels. */
  warnings: string[];
}

export const MOST_PANELS = 36;

/** In millimetres. */
export const SIZE_LIMITS = { least: 20, most: 1000 };
export const FONT_SIZE_LIMITS = { least: 4, most: 36 };

/** The text widths of the publishers' LaTeX classes. */
export const SIZE_PRESETS: Record<string, Look> = {
  "SIAM, 130 mm": { width: 130, font: "serif", fontSize: 8 },
  "Elsevier, one column, 90 mm": { width: 90, font: "serif", fontSize: 7 },
  "Elsevier, two columns, 190 mm": { width: 190, font: "serif", fontSize: 7 },
  "Springer, one column, 84 mm": { width: 84, font: "sans", fontSize: 8 },
  "Springer, small format, 119 mm": { width: 119, font: "sans", fontSize: 8 },
  "Springer, two columns, 174 mm": { width: 174, font: "sans", fontSize: 8 },
  "Beamer 4:3, 108 mm": { width: 108, height: 70, font: "sans", fontSize: 9 },
  "Beamer 16:9, 140 mm": { width: 140, height: 66, font: "sans", fontSize: 9 },
};

const MILLIMETRES: Record<string, number> = {
  mm: 1,
  cm: 10,
  in: 25.4,
  pt: 25.4 / 72.27,
  bp: 25.4 / 72,
  pc: 304.8 / 72.27,
  px: 25.4 / 96,
};
export const PIXELS_PER_MM = 96 / 25.4;

/** A length such as `120mm` or `4.5 in`, in millimetres, which is also what a bare number means. */
export function readLength(name: string, text: string): number {
  const [, size, unit = "mm"] = /^(.*?)\s*(mm|cm|in|pt|bp|pc|px)?$/s.exec(text.trim().toLowerCase()) ?? [];
  const length = parseNumber(size) * MILLIMETRES[unit];
  if (length >= SIZE_LIMITS.least && length <= SIZE_LIMITS.most) return Number(length.toPrecision(8));
  throw new InputError(
    `${name} must be a length from ${SIZE_LIMITS.least}mm to ${SIZE_LIMITS.most}mm, in ${Object.keys(MILLIMETRES).join(", ")}, but it is ${quote(text)}.`,
  );
}

const usualColumns = (panels: number): number =>
  panels <= 3 ? Math.max(1, panels) : panels === 4 ? 2 : panels % 3 && panels % 4 === 0 ? 4 : 3;

/** A look with every choice made. */
export function fullLook(look: Look, panels: number): Required<Look> {
  const columns = Math.max(1, Math.min(panels, look.columns ?? usualColumns(panels)));
  const width = look.width ?? (columns === 1 ? 85 : columns === 2 ? 150 : 175);
  const rowHeight = Math.min((width / columns) * (columns > 2 ? 0.86 : 0.76), 90);
  return {
    width,
    height:
      look.height ??
      Math.min(
        SIZE_LIMITS.most,
        Math.round(Math.max(1, Math.ceil(panels / columns)) * rowHeight + (panels > 1 ? 5 : 0)),
      ),
    columns,
    font: look.font ?? "sans",
    fontSize: look.fontSize ?? (columns > 2 ? 7 : 8),
    legend: look.legend ?? "auto",
    monochrome: look.monochrome ?? false,
    sharedAxes: look.sharedAxes ?? true,
    letters: look.letters ?? true,
  };
}

/** a, b, …, z, aa, bb, …. */
export const panelLetter = (index: number): string =>
  String.fromCharCode(97 + (index % 26)).repeat(1 + Math.floor(index / 26));

export function panelHeading({ panels, look }: Sheet, index: number): string {
  const letter = panels.length > 1 && look.letters !== false ? `(${panelLetter(index)}) ` : "";
  return (letter + (panels[index].title ?? "")).trim();
}
