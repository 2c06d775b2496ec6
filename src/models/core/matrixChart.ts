import { extent, tabulate } from "../../numerics/vector";
import type { Chart, Series } from "./chart";

/** The colours span this many decades, whatever the smallest entry is, so that an entry which shrinks fades. */
const DECADES = 6;

/** The sizes of a matrix's entries on a logarithmic colour scale, with zeros left blank. */
export function matrixChart(
  symbol: string,
  order: number,
  entry: (i: number, j: number) => number,
  series: Series[],
  caption: string,
): Chart {
  const indices = tabulate(order, (i) => i + 1);
  const values = tabulate(order * order, (k) => Math.log10(Math.abs(entry(k % order, Math.floor(k / order))) || NaN));
  const [, largest] = extent(values);
  const top = Number.isFinite(largest) ? Math.ceil(largest) : 0;
  return {
    x: { label: "column", integer: true },
    y: { label: "row", integer: true, reversed: true },
    equalAxes: true,
    raster: {
      label: `log_{10} |${symbol}|`,
      x: indices,
      y: indices,
      values,
      range: [top - DECADES, top],
      fades: true,
      style: "cells",
    },
    series,
    caption,
  };
}
