import type { Chart, Series } from "../model/chart";
import { extent, tabulate } from "../numerics/dense/vector";

/** Entries this many decades below the largest all get the darkest colour. */
const DECADES = 10;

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
  const [low, high] = extent(values).map((end) => (Number.isFinite(end) ? end : 0));
  return {
    x: { label: "column", integer: true },
    y: { label: "row", integer: true, reversed: true },
    equalAxes: true,
    raster: {
      label: `log_{10} |${symbol}|`,
      x: indices,
      y: indices,
      values,
      range: [low < high ? Math.max(low, high - DECADES) : high - 1, high],
      style: "cells",
    },
    series,
    caption,
  };
}
