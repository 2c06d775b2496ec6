// The painter of the first picture and of everything that moves.
import { memoize } from "../../runtime/memo";
import type { Box, Cells, Marks, Path, Scene, Text } from "../scene/primitives";
import { markOutline } from "../scene/shapes";
import { channels, colourAt } from "../style";

type Context = CanvasRenderingContext2D;

const SHADES = 1024;

/** A colour map as whole pixels. */
const shadesOf = memoize((map: string[]) => {
  const bytes = new Uint8Array(4 * SHADES);
  for (let k = 0; k < SHADES; k++) bytes.set([...channels(colourAt(k / (SHADES - 1), map)), 255], 4 * k);
  return new Uint32Array(bytes.buffer);
}, 8);

function inked(context: Context, { fill, stroke }: Path | Marks): () => void {
  if (fill) context.fillStyle = fill.colour;
  if (stroke) {
    context.strokeStyle = stroke.colour;
    context.lineWidth = stroke.width;
    context.setLineDash(stroke.dash ?? []);
  }
  return () => {
    if (fill) {
      context.globalAlpha = fill.opacity ?? 1;
      context.fill();
    }
    if (stroke) {
      context.globalAlpha = stroke.opacity ?? 1;
      context.stroke();
    }
  };
}

/** Each line of a path is inked on its own, as Plotly does it, which shows where faint lines cross. */
function paintPath(context: Context, path: Path): void {
  const { x, y } = path;
  const ink = inked(context, path);
  for (let i = 0; i < x.length; i++) {
    context.beginPath();
    for (; !Number.isNaN(x[i] + y[i]); i++) context.lineTo(x[i], y[i]);
    ink();
  }
}

function paintMarks(context: Context, marks: Marks): void {
  const { x, y, shape, size } = marks;
  const corners = markOutline(shape, size);
  const ink = inked(context, marks);
  for (let i = 0; i < x.length; i++) {
    context.beginPath();
    if (corners) for (const [right, down] of corners) context.lineTo(x[i] + right, y[i] + down);
    else context.arc(x[i], y[i], size / 2, 0, 2 * Math.PI);
    ink();
  }
}

/** Where an axis of the image begins, how long it is, and the cell under each of its samples. */
function samplesAlong(edges: Cells["x"], smooth: boolean, from: number, length: number) {
  const last = edges.length - 1;
  const ascends = edges[0] < edges[last];
  const [low, high] = ascends ? [edges[0], edges[last]] : [edges[last], edges[0]];
  const cell = (k: number) => (ascends ? k : last - 1 - k);
  if (smooth) return { start: low, length: high - low, cells: Array.from({ length: last }, (_, k) => cell(k)) };
  const start = Math.max(from, low);
  let k = 0;
  const cells = Array.from({ length: Math.min(from + length, high) - start }, (_, pixel) => {
    while (edges[cell(k) + Number(ascends)] <= start + pixel) k++;
    return cell(k);
  });
  return { start, length: cells.length, cells };
}

let scratch: HTMLCanvasElement | undefined;

function paintCells(context: Context, { x, y, values, range: [low, high], map, smooth }: Cells, box: Box): void {
  const across = samplesAlong(x, smooth, box.left, box.width);
  const down = samplesAlong(y, smooth, box.top, box.height);
  if (!(across.length > 0 && down.length > 0)) return;
  const image = new ImageData(across.cells.length, down.cells.length);
  const pixels = new Uint32Array(image.data.buffer);
  const shades = shadesOf(map);
  const scale = (SHADES - 1) / (high - low);
  const rows = y.length - 1;
  let p = 0;
  for (const j of down.cells) {
    for (const i of across.cells) {
      const shade = (values[i * rows + j] - low) * scale;
      pixels[p++] = Number.isNaN(shade) ? 0 : shades[Math.round(Math.max(0, Math.min(SHADES - 1, shade)))];
    }
  }
  scratch = Object.assign(scratch ?? document.createElement("canvas"), { width: image.width, height: image.height });
  scratch.getContext("2d")?.putImageData(image, 0, 0);
  context.globalAlpha = 1;
  context.imageSmoothingEnabled = smooth;
  context.drawImage(scratch, across.start, down.start, across.length, down.length);
}

function paintText(context: Context, { x, y, runs, anchor, colour }: Text, font: string): void {
  const setSize = (size: number) => (context.font = `${size}px ${font}`);
  const widths = runs.map(({ text, size }) => setSize(size) && context.measureText(text).width) as number[];
  let left = x - { start: 0, middle: 0.5, end: 1 }[anchor] * widths.reduce((sum, width) => sum + width, 0);
  context.globalAlpha = 1;
  context.fillStyle = colour;
  runs.forEach(({ text, size, rise }, k) => {
    if (runs.length > 1) setSize(size);
    context.fillText(text, left, y - rise);
    left += widths[k];
  });
}

/** Paints a scene's panels and its notes. */
export function paintCanvas(
  canvas: HTMLCanvasElement,
  { width, height, panels, frame, noteCount = 0 }: Scene,
  font: string,
): void {
  const [columns, rows] = [width, height].map((pixels) => Math.round(pixels * devicePixelRatio));
  if (canvas.width !== columns || canvas.height !== rows) {
    Object.assign(canvas, { width: columns, height: rows });
    Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
  }
  const context = canvas.getContext("2d") as Context;
  context.setTransform(columns / width, 0, 0, rows / height, 0, 0);
  context.clearRect(0, 0, width, height);
  context.lineJoin = "round";
  for (const { box, items } of panels) {
    context.save();
    context.beginPath();
    context.rect(box.left, box.top, box.width, box.height);
    context.clip();
    for (const item of items) {
      if (item.kind === "path") paintPath(context, item);
      else if (item.kind === "marks") paintMarks(context, item);
      else paintCells(context, item, box);
    }
    context.restore();
  }
  for (const item of frame.slice(frame.length - noteCount)) {
    if (item.kind === "path") paintPath(context, item);
    else if (item.kind === "text") paintText(context, item, font);
  }
}
