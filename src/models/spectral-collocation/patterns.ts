// The paper's Figure 2: where the two matrices have their entries.
import { formatCount } from "../../formats/numberText";
import type { Chart } from "../../model/chart";
import { tabulate } from "../../numerics/dense/vector";
import { fluxSize, numberGhosts } from "./ghosts";
import { coefficientCount, ghostCount, type CollocationParams } from "./parameters";

/** `entries` nonzeros spread over a block, given by its first row and column and its shape. */
type AddBlock = (row: number, column: number, height: number, width: number, entries?: number) => void;

const PIXELS = 200;

/** How full each pixel of a matrix is. The cells' blocks are dense, since the unknowns are Legendre coefficients. */
function densityChart(p: CollocationParams, order: number, caption: string, couple: (add: AddBlock) => void): Chart {
  const [pixels, size] = [Math.min(PIXELS, order), (p.degree + 1) ** 3];
  const [step, shares] = [order / pixels, new Float64Array(pixels * pixels)];
  const overlaps = (first: number, length: number) => {
    const [from, to] = [first / step, (first + length) / step];
    return Array.from({ length: Math.min(pixels, Math.ceil(to - 1e-9)) - Math.floor(from + 1e-9) }, (_, k) => {
      const pixel = Math.floor(from + 1e-9) + k;
      return [pixel, Math.min(to, pixel + 1) - Math.max(from, pixel)];
    });
  };
  const add: AddBlock = (row, column, height, width, entries = height * width) => {
    for (const [i, down] of overlaps(row, height)) {
      for (const [j, across] of overlaps(column, width))
        shares[j * pixels + i] += (down * across * entries) / (height * width);
    }
  };
  for (let cell = 0; cell < p.nx ** 2; cell++) add(cell * size, cell * size, size, size);
  couple(add);
  const centres = tabulate(pixels, (i) => (i + 0.5) * step + 0.5);
  const values = shares.map((share) => (share > 0 ? Math.log10(Math.min(share, 1)) : NaN));
  return {
    x: { label: "column", integer: true },
    y: { label: "row", integer: true, reversed: true },
    equalAxes: true,
    raster: { label: "log_{10} share of nonzeros", x: centres, y: centres, values, range: [-4, 0], style: "cells" },
    series: [],
    caption: `Of order ${formatCount(order)}. ${caption}`,
  };
}

/** Visits each rim point of each cell that lies on an interface, with the two cells whose derivatives meet there. */
function forInterfaces(
  p: CollocationParams,
  visit: (cell: number, node: number, point: number, pair: number[]) => void,
): void {
  const { rim, points, pairs } = numberGhosts(p.nx, p.degree);
  points.forEach((point, k) => {
    if (point < 0) return;
    const pair = [0, 1].map((side) => Math.floor(pairs[2 * point + side] / fluxSize(p.degree)));
    visit(Math.floor(k / rim.length), rim[k % rim.length] + 1, point, pair);
  });
}

export function matrix(p: CollocationParams): Chart {
  const [m, N, size] = [coefficientCount(p), p.degree, (p.degree + 1) ** 3];
  const caption = "Cells couple only through the thin border of ghosts, and the corner is zero.";
  return densityChart(p, m + ghostCount(p), caption, (add) =>
    forInterfaces(p, (cell, node, point, pair) => {
      add(cell * size + node, m + point * N, N, N, N);
      if (pair.includes(cell)) add(m + point * N, cell * size, N, size);
    }),
  );
}

/** Without ghosts, a cell's rows at an interface equate its values or its derivatives with those of a neighbour. */
export function conventional(p: CollocationParams): Chart {
  const size = (p.degree + 1) ** 3;
  const caption = "Without ghosts, each cell couples to its neighbours.";
  return densityChart(p, coefficientCount(p), caption, (add) =>
    forInterfaces(p, (cell, node, _, [lower, upper]) =>
      add(cell * size + node, (cell === lower ? upper : lower) * size, p.degree, size),
    ),
  );
}
