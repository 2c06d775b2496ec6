// A space-time vector as a picture: its blocks one above another.
import type { Chart, Range, Raster } from "../../model/chart";
import type { LinearSystem } from "../../model/system";
import { extent, tabulate } from "../../numerics/dense/vector";

const MOST_CELLS = 96;

/** In unknowns, of which a complex one takes two places. */
export const levelSizes = ({ blocks, isComplex }: LinearSystem): number[] =>
  blocks.map((size) => (isComplex ? size / 2 : size));

/** @param value Of the entry at this index. A cell that stands for several entries shows the largest. */
export function levelRaster(
  blocks: readonly number[],
  label: string,
  value: (index: number) => number,
  range?: Range,
): Raster {
  const width = extent(blocks)[1];
  const [columns, rows] = [width, blocks.length].map((count) => Math.min(count, MOST_CELLS));
  const values = new Float64Array(columns * rows).fill(NaN);
  const sizeOf = (entry: number) => (range ? entry : Math.abs(entry));
  for (let level = 0, first = 0; level < blocks.length; first += blocks[level++]) {
    for (let i = 0; i < blocks[level]; i++) {
      const cell = Math.floor((i * columns) / width) * rows + Math.floor((level * rows) / blocks.length);
      const entry = value(first + i);
      if (!(sizeOf(values[cell]) >= sizeOf(entry))) values[cell] = entry;
    }
  }
  const centres = (cells: number, count: number) => tabulate(cells, (k) => ((k + 0.5) * count) / cells + 0.5);
  const size = Math.max(0, ...extent(values).filter(Number.isFinite).map(Math.abs)) || 1;
  return {
    label,
    x: centres(columns, width),
    y: centres(rows, blocks.length),
    values,
    range: range ?? [-size, size],
    style: "cells",
    fades: !range,
  };
}

export const levelChart = (raster: Raster, caption: string, rows = "time level"): Chart => ({
  x: { label: "unknown in space", integer: true },
  y: { label: rows, integer: true },
  series: [],
  raster,
  caption,
});
