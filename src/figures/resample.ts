import type { Numbers, Range, Raster } from "../model/chart";
import type { View } from "./view";

/** A place on an axis, and the weights of the nodes from `first` on that give the value there. */
interface Stencil {
  at: number;
  first: number;
  weights: number[];
}

/** Catmull-Rom weights at `t` within a cell. A node beyond an end is taken on the line through the last two. */
function cubicStencil(at: number, cell: number, t: number, nodes: number): Stencil {
  const s = 1 - t;
  const w = [(-t * s * s) / 2, s * (1 + t - 1.5 * t * t), t * (1 + s - 1.5 * s * s), (-t * t * s) / 2];
  const [from, to] = [cell === 0 ? 1 : 0, cell === nodes - 2 ? 3 : 4];
  if (from === 1) [w[1], w[2]] = [w[1] + 2 * w[0], w[2] - w[0]];
  if (to === 3) [w[1], w[2]] = [w[1] - w[3], w[2] + 2 * w[3]];
  return { at, first: cell - 1 + from, weights: w.slice(from, to) };
}

function stencilsAlong(nodes: Numbers, [low, high]: Range, count: number, cubic: boolean): Stencil[] {
  let cell = 0;
  return Array.from({ length: count }, (_, k) => {
    const at = low + ((high - low) * k) / (count - 1);
    while (cell < nodes.length - 2 && nodes[cell + 1] < at) cell++;
    const t = Math.min(1, Math.max(0, (at - nodes[cell]) / (nodes[cell + 1] - nodes[cell]) || 0));
    return cubic ? cubicStencil(at, cell, t, nodes.length) : { at, first: cell, weights: [1 - t, t] };
  });
}

/** Interpolation onto an even grid over the view: bicubic where the raster asks for it, and otherwise bilinear. */
export function resample(raster: Raster, view: View, columns: number, rows: number): Raster {
  const cubic = raster.style === "cubic";
  const [xs, ys] = [stencilsAlong(raster.x, view.x, columns, cubic), stencilsAlong(raster.y, view.y, rows, cubic)];
  const [source, stride, values] = [raster.values, raster.y.length, new Float64Array(columns * rows)];
  xs.forEach((px, i) =>
    ys.forEach((py, j) => {
      let sum = 0;
      for (let a = 0, p = px.first * stride + py.first; a < px.weights.length; a++, p += stride)
        for (let b = 0; b < py.weights.length; b++) sum += px.weights[a] * py.weights[b] * source[p + b];
      values[i * rows + j] = sum;
    }),
  );
  return { ...raster, x: xs.map((p) => p.at), y: ys.map((p) => p.at), values };
}
