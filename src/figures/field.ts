import type { Chart, Range, Raster, Series } from "../model/chart";
import { roundedText } from "../formats/numberText";
import { sampleField, type Field } from "../model/solution";
import { extent, row, tabulate } from "../numerics/dense/vector";
import type { Content, DataTable } from "./content";
import { widened } from "./view";

export const FIELD_VIEWS = { map: "Map", profile: "Profile", surface: "Surface" };

/** Earlier and later profiles drawn behind the current one. */
const GHOSTS = 6;

const ranges = new WeakMap<Field, Range>();
const slices = new WeakSet<Field>();

/** One range for all times, rounded outwards so that it holds still, and symmetric where signs truly vary. */
function fieldRange(field: Field): Range {
  if (!ranges.has(field)) {
    const [low, high] = extent(field.values).map((value) => (Number.isFinite(value) ? value : 0));
    const size = Math.max(-low, high);
    const step = 10 ** Math.floor(Math.log10((high - low || size || 1) / 10));
    const up = (value: number) => Math.ceil(value / step - 1e-3) * step;
    ranges.set(
      field,
      widened(Math.min(-low, high) > 0.1 * size ? [-up(size), up(size)] : [-up(-low) + 0, up(high) || (low ? 0 : 1)]),
    );
  }
  return ranges.get(field) as Range;
}

/** The field's range, halved for as long as one time's values fit, so that a field that has decayed still shows. */
function rangeAt(field: Field, values: Float64Array): Range {
  const [low, high] = fieldRange(field);
  const [least, most] = extent(values);
  const share = Math.max(high > 0 ? most / high : 0, low < 0 ? least / low : 0);
  if (low > 0 || high < 0 || !(share > 1e-12 && share < 1)) return [low, high];
  const factor = 2 ** Math.ceil(Math.log2(share));
  return [factor * low, factor * high];
}

/** Where four fifths of a map would have the colour of zero, a root of the values takes their place on the colour map. */
function powerFor(values: Float64Array, [low, high]: Range): number {
  if (low !== -high && Math.abs(low) > 0.1 * high) return 1;
  const isMostlyBelow = (share: number) =>
    values.reduce((count, value) => count + Number(Math.abs(value) < share * high), 0) > 0.8 * values.length;
  return isMostlyBelow(0.1) ? 0.4 : isMostlyBelow(0.25) ? 0.6 : 1;
}

/** A field in one dimension as a whole, over space and time; one in two dimensions at one time. */
export function fieldRaster(field: Field, level: number): Raster {
  if (field.space.length > 2) return fieldRaster(sliceOf(field), level);
  const [{ values: x }, second] = field.space;
  const y = (second ?? field.time).values;
  const values = second
    ? row(field.values, level, x.length * y.length)
    : tabulate(field.values.length, (k) => field.values[(k % y.length) * x.length + Math.floor(k / y.length)]);
  const range = second && !slices.has(field) ? rangeAt(field, values) : fieldRange(field);
  return { label: field.label, x, y, values, range, power: powerFor(values, range), style: "smooth" };
}

function profileChart(field: Field, level: number): Chart {
  const [first, second] = field.space;
  const [levels, columns] = [field.time.values.length, second?.values.length ?? 1];
  const cut = Math.floor(columns / 2);
  const profile = (k: number) => ({
    x: first.values,
    y: tabulate(first.values.length, (i) => field.values[(k * first.values.length + i) * columns + cut]),
  });
  const ghosts = Array.from({ length: GHOSTS }, (_, k): Series => {
    const share = k / (GHOSTS - 1);
    return { ...profile(Math.round(share * (levels - 1))), style: "line", colour: { ramp: share }, faint: true };
  });
  const [low, high] = fieldRange(field);
  const name = `${field.time.label} = ${roundedText(field.time.values[level])}`;
  return {
    x: { label: second ? `${first.label}, at ${second.label} = ${roundedText(second.values[cut])}` : first.label },
    y: { label: field.label, range: [low - (high - low) / 25, high + (high - low) / 25] },
    series: [{ ...profile(level), name, style: "line", colour: "ink" }, ...ghosts],
  };
}

/** A field with no space axis is a curve over time, whatever the view. */
function curveChart({ time, label, values }: Field, level: number): Chart {
  const now: Series = { x: [time.values[level]], y: [values[level]], style: "ring", colour: "ink" };
  return {
    x: { label: time.label },
    y: { label },
    series: [{ x: time.values, y: values, style: "line", colour: 0 }, now],
  };
}

function fieldChart(field: Field, level: number, view: string): Chart {
  if (field.space.length === 0) return curveChart(field, level);
  if (view === "profile") return profileChart(field, level);
  const [first, second] = field.space;
  const now = field.time.values[level];
  const spans = field.space.map(({ values }) => values[values.length - 1] - values[0]);
  const raster = fieldRaster(field, level);
  return {
    x: { label: first.label },
    y: { label: (second ?? field.time).label },
    series: [],
    raster: {
      ...raster,
      // A surface is to be seen rising and falling.
      ...(view === "surface" && { style: "surface", range: fieldRange(field), mark: field.mark }),
      label: second ? `${field.label} at ${field.time.label} = ${roundedText(now)}` : field.label,
    },
    regions: second || level === field.time.values.length - 1 ? [] : [{ kind: "horizontal", at: now }],
    equalAxes: spans[0] === spans[1],
  };
}

/** Every point in space and time, with all the fields that live on the same grid. */
export function fieldTable(shown: Field, fields: Field[]): DataTable {
  const axes = [shown.time, ...shown.space];
  const together = fields.filter(
    (field) => field.time.label === shown.time.label && field.values.length === shown.values.length,
  );
  function* rows() {
    for (let p = 0; p < shown.values.length; p++) {
      let rest = p;
      const place = axes.toReversed().map(({ values }) => {
        const value = values[rest % values.length];
        rest = Math.floor(rest / values.length);
        return value;
      });
      yield [...place.reverse(), ...together.map((field) => field.values[p])];
    }
  }
  return { header: [...axes, ...together].map((column) => column.label), rows: rows() };
}

/** A plane through a field in three dimensions: the axis that it cuts, and where, from 0 to 1. */
export interface Cut {
  axis: number;
  share: number;
}

export const MIDDLE: Cut = { axis: 2, share: 0.5 };

export function cutText({ space }: Field, { axis, share }: Cut): string {
  const { label, values } = space[axis];
  return `${label} = ${roundedText(values[Math.round(share * (values.length - 1))])}`;
}

/** The field on a plane. It keeps the range of the whole, so that colours mean the same on every plane. */
export function sliceOf(field: Field, cut = MIDDLE): Field {
  if (field.space.length < 3) return field;
  const sizes = field.space.map(({ values }) => values.length);
  const strides = [sizes[1] * sizes[2], sizes[2], 1];
  const start = Math.round(cut.share * (sizes[cut.axis] - 1)) * strides[cut.axis];
  const [across, along] = strides.toSpliced(cut.axis, 1);
  const layout = {
    ...field,
    label: `${field.label}(${cutText(field, cut)})`,
    space: field.space.toSpliced(cut.axis, 1),
  };
  const slice = sampleField(
    layout,
    (k, i, j) => field.values[k * sizes[0] * strides[0] + start + i * across + j * along],
  );
  ranges.set(slice, fieldRange(field));
  slices.add(slice);
  return slice;
}

/** @param slice The part of the field that is drawn. */
export function fieldContent(
  field: Field,
  fields: Field[],
  level: number,
  view: string,
  slice = sliceOf(field),
): Content {
  return { chart: fieldChart(slice, level, view), table: () => fieldTable(field, fields) };
}
