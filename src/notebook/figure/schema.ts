// The stored shape of a figure cell and a table cell. What their keys and values mean is checked when they are
// drawn, because a panel can follow a cell that changes later.
import * as z from "zod/mini";
import { FONT_SIZE_LIMITS, MOST_PANELS, SIZE_LIMITS } from "../../figures/composition/sheet";
import { FONTS, LEGEND_PLACES } from "../../model/composition";

const text = z.optional(z.string());
const number = z.optional(z.number());
const flag = z.optional(z.boolean());
const names = z.optional(z.array(z.string()));
const within = ({ least, most }: { least: number; most: number }) =>
  z.optional(z.number().check(z.gte(least), z.lte(most)));
const varied = z.looseObject({ key: z.string(), values: z.string() });
const axis = z.optional(z.looseObject({ label: text, min: number, max: number, log: flag }));

export const sweepFields = {
  metric: z.string(),
  x: varied,
  by: z.optional(varied),
  heatMap: flag,
  logX: flag,
  logY: flag,
};

const layer = {
  figure: text,
  sweep: z.optional(z.looseObject(sweepFields)),
  settings: z.optional(z.record(z.string(), z.union([z.string(), z.number()]))),
  overlay: names,
  view: text,
  layers: text,
  quantity: text,
  time: number,
  compare: z.optional(varied),
  name: text,
};

const panel = z.looseObject({
  ...layer,
  cell: text,
  across: z.optional(z.array(varied)),
  also: z.optional(z.array(z.looseObject(layer))),
  title: text,
  x: axis,
  y: axis,
  names: z.optional(z.record(z.string(), z.string())),
  hide: names,
});

const common = { model: z.string(), settings: z.record(z.string(), z.unknown()), title: text };

export const figureSchema = z.looseObject({
  kind: z.literal("figure"),
  ...common,
  note: text,
  panels: z.array(panel).check(z.maxLength(MOST_PANELS)),
  look: z.optional(
    z.looseObject({
      width: within(SIZE_LIMITS),
      height: within(SIZE_LIMITS),
      columns: z.optional(z.int().check(z.gte(1))),
      font: z.optional(z.enum(FONTS)),
      fontSize: within(FONT_SIZE_LIMITS),
      legend: z.optional(z.enum(LEGEND_PLACES)),
      monochrome: flag,
      sharedAxes: flag,
      letters: flag,
    }),
  ),
});

export const tableSchema = z.looseObject({
  kind: z.literal("table"),
  ...common,
  rows: z.array(varied),
  columns: z.optional(varied),
  metrics: z.array(z.string()),
});
