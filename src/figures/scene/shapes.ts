import { labelRuns } from "../../formats/text";
import type { Outline } from "../regions";
import { colourAt } from "../style";
import type { Box, Cells, Path, Shape, Stroke, Text } from "./primitives";

const SCRIPT = { size: 0.72, sub: -0.2, sup: 0.38 };
/** The middle of a line of digits lies this far above its baseline, in ems. */
export const HALF_HEIGHT = 0.36;

/** A label, with its `_{…}` and `^{…}`, as text. */
export function text(label: string, x: number, y: number, size: number, colour: string, anchor: Text["anchor"]): Text {
  const runs = labelRuns(label).map(({ text, script }) => ({
    text,
    size: script ? SCRIPT.size * size : size,
    rise: script ? SCRIPT[script] * size : 0,
  }));
  return { kind: "text", x, y, runs, anchor, colour };
}

/** An estimate, in ems, that is a little generous for the fonts in use. */
export const textWidth = (label: string): number =>
  labelRuns(label).reduce((sum, run) => sum + 0.62 * [...run.text].length * (run.script ? SCRIPT.size : 1), 0);

/** Straight lines, each given as x₁, y₁, x₂, y₂. */
export const segments = (lines: number[][], stroke: Stroke): Path => ({
  kind: "path",
  x: lines.flatMap(([from, , to]) => [from, to, NaN]),
  y: lines.flatMap(([, from, , to]) => [from, to, NaN]),
  stroke,
});

export const rectangle = ({ left, top, width, height }: Box): Outline => ({
  x: [left, left + width, left + width, left, left],
  y: [top, top, top + height, top + height, top],
});

const quarterTurns = (...points: number[][]) =>
  [0, 1, 2, 3].flatMap((turns) => points.map(([x, y]) => [[x, -y, -x, y][turns], [y, x, -y, -x][turns]]));
const triangle = (up: number) => [
  [-2 / Math.sqrt(3), up / 2],
  [2 / Math.sqrt(3), up / 2],
  [0, -up],
];
const ARM = 0.8 / Math.SQRT2;

/** The corners of each shape, in radii. They are those of Plotly's symbols. */
const CORNERS: Record<Exclude<Shape, "circle">, number[][]> = {
  square: quarterTurns([1, 1]),
  diamond: quarterTurns([1.3, 0]),
  "triangle-up": triangle(1),
  "triangle-down": triangle(-1),
  cross: quarterTurns([1.2, -0.4], [1.2, 0.4], [0.4, 0.4]),
  x: quarterTurns([ARM, 0], [2 * ARM, ARM], [ARM, 2 * ARM]),
};

/** The corners of a mark about its place, as pairs x, y. A circle has none. */
export const markOutline = (shape: Shape, size: number): number[][] | undefined =>
  shape === "circle" ? undefined : CORNERS[shape].map((corner) => corner.map((value) => (value * size) / 2));

/** Cells as vectors: runs of rectangles, in one path for each of `levels` colours. */
export function cellPaths({ x, y, values, range: [low, high], map }: Cells, levels = 64): Path[] {
  const paths = Array.from({ length: levels }, (_, level): Path => {
    const colour = colourAt((level + 0.5) / levels, map);
    // The hairline closes the seams that viewers leave between neighbouring polygons.
    return { kind: "path", x: [], y: [], fill: { colour }, stroke: { colour, width: 0.4 } };
  });
  const rows = y.length - 1;
  const levelAt = (i: number, j: number) =>
    Math.max(0, Math.min(levels - 1, Math.floor(((values[i * rows + j] - low) / (high - low)) * levels)));
  for (let i = 0; i < x.length - 1; i++) {
    for (let start = 0, end; start < rows; start = end) {
      const level = levelAt(i, start);
      for (end = start + 1; end < rows && levelAt(i, end) === level;) end++;
      paths[level]?.x.push(x[i], x[i + 1], x[i + 1], x[i], x[i], NaN);
      paths[level]?.y.push(y[start], y[start], y[end], y[end], y[start], NaN);
    }
  }
  return paths.filter((path) => path.x.length > 0);
}
