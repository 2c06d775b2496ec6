// Contour lines as plain polylines, which the screen, print and the gallery all draw.
import type { Numbers, Raster } from "../model/chart";
import { contour } from "../numerics/functions/contour";
import { joined } from "./regions";
import { resample } from "./resample";
import type { Size, View } from "./view";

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
