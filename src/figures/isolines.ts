// Contour lines by marching squares, as plain polylines, which the screen, print and the gallery all draw.
import type { Numbers, Raster } from "../model/chart";
import { joined, type Outline } from "./regions";
import { resample } from "./resample";
import { withOpacity, type FigureStyle } from "./style";
import { DECORATION, type ScatterTrace } from "./traces";
import type { Size, View } from "./view";

/** The side, in pixels, of the squares that lines are traced through. */
const SQUARE = { screen: 4, print: 1.5 };

/**
 * From each grid edge that the level crosses to the next, with the higher values on the left. Edge 2p leaves point p
 * along x, and edge 2p + 1 along y.
 */
function crossings({ x, y, values }: Raster, level: number): Map<number, number> {
  const [next, rows] = [new Map<number, number>(), y.length];
  for (let i = 0; i < x.length - 1; i++) {
    for (let p = i * rows, end = p + rows - 1; p < end; p++) {
      const high = values[p] > level;
      if (high === values[p + 1] > level && high === values[p + rows] > level && high === values[p + rows + 1] > level)
        continue;
      // Anticlockwise: each edge runs from its corner to the next.
      const corners = [values[p], values[p + rows], values[p + rows + 1], values[p + 1]];
      const edges = [2 * p, 2 * (p + rows) + 1, 2 * (p + 1), 2 * p + 1];
      const isHigh = (k: number) => corners[k % 4] > level;
      // At a saddle, the mean decides which pair of corners is joined.
      const turn = corners[0] + corners[1] + corners[2] + corners[3] > 4 * level ? 1 : 3;
      for (let k = 0; k < 4; k++) {
        if (!isHigh(k) || isHigh(k + 1)) continue;
        let exit = k + turn;
        while (isHigh(exit) || !isHigh(exit + 1)) exit += turn;
        next.set(edges[k], edges[exit % 4]);
      }
    }
  }
  return next;
}

/** The lines on which a raster equals `level`. Each is closed or ends on the border. */
export function contour(raster: Raster, level: number): Outline[] {
  const { x, y, values } = raster;
  const next = crossings(raster, level);
  const reached = new Set(next.values());
  const lines: Outline[] = [];
  for (const start of [...[...next.keys()].filter((edge) => !reached.has(edge)), ...next.keys()]) {
    if (!next.has(start)) continue;
    const line: Outline = { x: [], y: [] };
    for (let edge: number | undefined = start; edge !== undefined;) {
      const [p, alongY] = [edge >> 1, edge & 1];
      const [i, j] = [Math.floor(p / y.length), p % y.length];
      const t = (level - values[p]) / (values[p + (alongY ? 1 : y.length)] - values[p]);
      line.x.push(alongY ? x[i] : x[i] + t * (x[i + 1] - x[i]));
      line.y.push(alongY ? y[j] + t * (y[j + 1] - y[j]) : y[j]);
      const left: number = edge;
      edge = next.get(left);
      next.delete(left);
    }
    lines.push(line);
  }
  return lines;
}

/** A raster's isolines within the view, traced through squares of this many pixels, in groups of one look. */
export function isolineGroups(raster: Raster, view: View, plot: Size, square: number) {
  if (!raster.isolines) return [];
  const { values, levels, marked } = raster.isolines;
  // Odd counts put samples on the axes of symmetry, where the saddles of a mirrored field lie.
  const [columns, rows] = [plot.width, plot.height].map((pixels) => Math.max(3, Math.ceil(pixels / square) | 1));
  const fine = resample({ ...raster, values }, view, columns, rows);
  const linesAt = (list: Numbers) => joined(Array.from(list).flatMap((level) => contour(fine, level)));
  return [
    { lines: linesAt(levels), width: 0.7, opacity: 0.62 },
    ...(marked === undefined ? [] : [{ lines: linesAt([marked]), width: 1.4, opacity: 1 }]),
  ];
}

export function isolineTraces(raster: Raster, view: View, plot: Size, style: FigureStyle): ScatterTrace[] {
  const scale = style.print ? 0.72 : style.fontSize / 11.5;
  return isolineGroups(raster, view, plot, SQUARE[style.print ? "print" : "screen"]).map(
    ({ lines, width, opacity }) => ({
      ...DECORATION,
      ...lines,
      line: { color: withOpacity("#ffffff", opacity), width: scale * width, simplify: false },
    }),
  );
}
