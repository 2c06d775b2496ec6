// Contour lines by marching squares.

/** `values[i·y.length + j]` is at (x[i], y[j]). */
export interface Grid {
  x: ArrayLike<number>;
  y: ArrayLike<number>;
  values: Float64Array;
}

export interface Polyline {
  x: number[];
  y: number[];
}

/**
 * From each grid edge that the level crosses to the next, with the higher values on the left. Edge 2p leaves point p
 * along x, and edge 2p + 1 along y.
 */
function crossings({ x, y, values }: Grid, level: number): Map<number, number> {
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

/** The lines on which a grid equals `level`. Each is closed or ends on the border. */
export function contour(grid: Grid, level: number): Polyline[] {
  const { x, y, values } = grid;
  const next = crossings(grid, level);
  const reached = new Set(next.values());
  const lines: Polyline[] = [];
  for (const start of [...[...next.keys()].filter((edge) => !reached.has(edge)), ...next.keys()]) {
    if (!next.has(start)) continue;
    const line: Polyline = { x: [], y: [] };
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
