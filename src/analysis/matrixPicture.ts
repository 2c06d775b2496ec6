// A, P or P⁻¹A as a picture, with signs and block lines.
import { InputError } from "../formats/errors";
import { formatCount } from "../formats/numberText";
import type { Chart, Series } from "../model/chart";
import type { Model } from "../model/model";
import type { Params } from "../model/parameter";
import { orderOf, unknownsIn, type LinearSystem, type SystemOutline } from "../model/system";
import { meshText, meshWithin, MOST_PICTURED, MOST_UNKNOWNS } from "../model/systemTasks";
import { invert } from "../numerics/dense/inverse";
import { denseOf } from "../numerics/dense/matrix";
import { extent, tabulate } from "../numerics/dense/vector";
import { preconditionedOperator } from "./eigenvalues";

/** The colours span this many decades, whatever the smallest entry is, so that an entry which shrinks fades. */
const DECADES = 6;
/** More block lines than this would hide the entries. */
const MOST_LINES = 40;

function entriesOf(system: LinearSystem, view: string): { symbol: string; entries: Float64Array; remark?: string } {
  const { A, precondition, matrixP } = system;
  const order = orderOf(system);
  if (!precondition || view === "a")
    return {
      symbol: "A",
      entries: denseOf(order, A),
      remark: view === "a" ? "" : " This method has no preconditioner.",
    };
  if (view === "product") return { symbol: "P^{−1}A", entries: denseOf(order, preconditionedOperator(system)) };
  if (matrixP) return { symbol: "P", entries: denseOf(order, matrixP()) };
  return {
    symbol: "P",
    entries: invert(denseOf(order, precondition), order),
    remark: " It is the inverse of P^{−1} as applied.",
  };
}

function blockLines(blocks: readonly number[], order: number): Series[] {
  if (blocks.length > MOST_LINES) return [];
  let edge = 0.5;
  const edges = [edge, ...blocks.map((size) => (edge += size))];
  const along = edges.flatMap(() => [0.5, order + 0.5, NaN]);
  const across = edges.flatMap((at) => [at, at, NaN]);
  return [{ x: [...along, ...across], y: [...across, ...along], style: "line", colour: "guide", faint: true }];
}

/** The entry of largest size in each cell of `step` rows and columns, indexed [column, row]. */
function pooled(entries: Float64Array, order: number, step: number): Float64Array {
  const cells = Math.ceil(order / step);
  const values = new Float64Array(cells * cells);
  entries.forEach((entry, k) => {
    const cell = Math.floor((k % order) / step) * cells + Math.floor(k / order / step);
    if (Math.abs(entry) > Math.abs(values[cell])) values[cell] = entry;
  });
  return values;
}

export function signedMatrixChart(entries: Float64Array, blocks: readonly number[], caption: string): Chart {
  const order = orderOf({ blocks });
  const step = Math.ceil(order / MOST_UNKNOWNS.picture);
  const values = pooled(entries, order, step);
  const floor = Math.ceil(Math.log10(Math.max(...extent(values).map(Math.abs)) || 1) - 1e-9) - DECADES;
  const centres = tabulate(Math.ceil(order / step), (k) => k * step + (step + 1) / 2);
  return {
    x: { label: "column", integer: true },
    y: { label: "row", integer: true, reversed: true },
    equalAxes: true,
    raster: {
      label: `± decades above 10^{${String(floor).replace("-", "−")}}`,
      x: centres,
      y: centres,
      values: values.map((entry) => Math.sign(entry) * Math.max(0, Math.log10(Math.abs(entry)) - floor) || NaN),
      range: [-DECADES, DECADES],
      style: "cells",
      fades: true,
    },
    series: blockLines(blocks, order),
    caption,
  };
}

function moduliChart(system: LinearSystem, view: string): Chart {
  const { symbol, entries, remark = "" } = entriesOf(system, view);
  const order = unknownsIn(system);
  // In the real form, the two parts of an entry lie one above the other.
  const moduli = tabulate(order * order, (k) => {
    const place = 4 * order * Math.floor(k / order) + 2 * (k % order);
    return Math.hypot(entries[place], entries[place + 2 * order]);
  });
  const blocks = system.blocks.map((size) => size / 2);
  return signedMatrixChart(moduli, blocks, `The moduli of the entries of ${symbol}, for ${system.label}.${remark}`);
}

export function matrixPicture(
  model: Model,
  build: (params: Params) => LinearSystem,
  params: Params,
  view = "a",
): Chart {
  const outline = model.system as SystemOutline;
  const nonlinear = view !== "a" && outline.nonlinear?.(params);
  const mesh = meshWithin(model, params, MOST_UNKNOWNS.picture);
  if (outline.unknowns(mesh) > MOST_PICTURED)
    throw new InputError(
      `A picture of the matrices can have ${formatCount(MOST_PICTURED)} unknowns, and no mesh gives so few.`,
    );
  const system = build(mesh);
  const order = orderOf(system);
  if (order === 0) throw new InputError("This system has no unknowns.");
  if (system.isComplex) return moduliChart(system, view);
  const { symbol, entries, remark = "" } = entriesOf(system, nonlinear ? "a" : view);
  const coarser = mesh === params ? "" : `, on a coarser mesh (${meshText(model, mesh)})`;
  const caption = `${symbol}, for ${system.label}${coarser}. Blue is positive, and red negative.${remark}`;
  return signedMatrixChart(entries, system.blocks, nonlinear ? `${caption} ${nonlinear}` : caption);
}
