import { memoize } from "../../runtime/memo";
import { gaussLobatto } from "../../numerics/functions/quadrature";
import { checkpoint, quietly, withTemporaries } from "../../runtime/workspace";
import { extent, tabulate } from "../../numerics/dense/vector";
import type { Chart, Series } from "../../model/chart";
import { roundedText } from "../../formats/numberText";
import { cellSide } from "./equations";
import { march } from "./march";
import { TOP_DEGREE, firstSlab, type CollocationParams } from "./parameters";

/** Beyond this many nodes a side, only the corner of the square is drawn. */
const MOST_NODES = 36;

/** The paper's Figure 1. */
export function cells(p: CollocationParams): Chart {
  const [N, side, { nodes }] = [p.degree, cellSide(p), gaussLobatto(p.degree)];
  const shown = Math.min(p.nx, Math.max(2, Math.floor(MOST_NODES / N)));
  const at = (i: number) => side * (Math.floor(i / N) + (nodes[i % N] + 1) / 2);
  const classes = ["equation", "boundary value", "ghost, x-type", "ghost, y-type"].map((name, c) => ({
    name,
    x: [] as number[],
    y: [] as number[],
    style: "points" as const,
    colour: (["guide", 2, 0, 1] as const)[c],
  }));
  for (let i = 0; i <= shown * N; i++) {
    for (let j = 0; j <= shown * N; j++) {
      const isOuter = i % (p.nx * N) === 0 || j % (p.nx * N) === 0;
      const { x, y } = classes[isOuter ? 1 : i % N === 0 ? 2 : j % N === 0 ? 3 : 0];
      x.push(at(i));
      y.push(at(j));
    }
  }
  const lines = Array.from({ length: shown + 1 }, (_, i) => i * side);
  const [across, along] = [lines.flatMap((x) => [x, x, NaN]), lines.flatMap(() => [0, shown * side, NaN])];
  const walls: Series = {
    x: [...across, ...along],
    y: [...along, ...across],
    style: "line",
    colour: "guide",
    faint: true,
  };
  const part = shown < p.nx ? ` Shown: ${shown} of ${p.nx} cells a side.` : "";
  return {
    x: { label: "x" },
    y: { label: "y" },
    equalAxes: true,
    series: [...classes, walls],
    caption: `Each point stands for a column of ${N + 1} nodes in time.${part}`,
  };
}

const errorsByDegree = memoize((p: CollocationParams) => {
  const degrees = tabulate(TOP_DEGREE[p.example] - 1, (i) => i + 2);
  const errors = degrees.map((degree) => {
    checkpoint({ fraction: (degree / TOP_DEGREE[p.example]) ** 5 });
    return withTemporaries(() => quietly(() => march({ ...p, degree }).outcomes[0].error));
  });
  return { x: degrees, y: errors };
});

/** The error falls exponentially with the degree, until the tolerance of GMRES stops it. */
export function convergence(p: CollocationParams): Chart {
  const small = firstSlab(p, 2, 2);
  const direct = errorsByDegree({ ...small, method: "direct", expansion: 0, tol: 0, restart: 0, maxIterations: 0 });
  const iterated = errorsByDegree({ ...small, method: "dimension-expanding" });
  const [best] = extent(direct.y);
  const gain = (direct.y[0] / best) ** (1 / direct.y.indexOf(best));
  const rate = gain > 1 && gain < Infinity ? ` Each degree divides it by ${roundedText(gain, 2)} on average.` : "";
  return {
    x: { label: "degree N", integer: true },
    y: { label: "error", log: true },
    series: [
      { name: "GMRES, to its tolerance", ...iterated, style: "linePoints", colour: 0 },
      { name: "direct", ...direct, style: "linePoints", colour: 1 },
    ],
    regions: [{ kind: "vertical", at: p.degree, name: "current N" }],
    caption: `The error in one slab of 2 × 2 cells of the current size.${rate}`,
  };
}
