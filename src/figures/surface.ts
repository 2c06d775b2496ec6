// A surface in oblique projection, made of ordinary filled lines. Unlike a WebGL plot it exports as vectors and
// needs no graphics context. The front edge lies on the x axis, and heights there are read off the y axis.
import type { Layout } from "plotly.js-dist-min";
import type { Chart, Raster } from "../model/chart";
import { plotlyText } from "./plotlyText";
import { colourScale } from "./raster";
import { resample } from "./resample";
import { joined } from "./regions";
import { colourMap, withOpacity, type FigureStyle } from "./style";
import { ticksFor } from "./ticks";
import { DECORATION, type ScatterTrace } from "./traces";
import { fitView, type View } from "./view";

const STRIPS = 20;
const COLUMNS = 65;
const COLUMNS_PER_MESH_LINE = 4;
/** How far the back edge is moved to the right and up, in widths and heights of the front. */
const RECEDE = { right: 0.42, up: 0.55 };

export function surfaceFigure(chart: Chart, raster: Raster, style: FigureStyle) {
  const domain = fitView(chart);
  const { x, values } = resample(raster, domain, COLUMNS, STRIPS + 1);
  const [[left, right], [low, high]] = [domain.x, raster.range];
  const [shiftX, shiftY] = [RECEDE.right * (right - left), RECEDE.up * (high - low)];
  const rowAt = (j: number) => ({
    x: Array.from(x, (value) => value + (shiftX * j) / STRIPS),
    y: Array.from(x, (_, i) => values[i * (STRIPS + 1) + j] + (shiftY * j) / STRIPS),
  });

  const floor = {
    x: [left, right, right + shiftX, left + shiftX, left],
    y: [low, low, low + shiftY, low + shiftY, low],
  };
  const data: ScatterTrace[] = [{ ...DECORATION, ...floor, line: { color: withOpacity(style.muted, 0.6), width: 1 } }];
  for (let j = STRIPS - 1; j >= 0; j--) {
    const [near, far] = [rowAt(j), rowAt(j + 1)];
    const patches = Array.from({ length: (COLUMNS - 1) / COLUMNS_PER_MESH_LINE }, (_, k) => {
      const loop = (name: "x" | "y") => {
        const part = (values: number[]) => values.slice(k * COLUMNS_PER_MESH_LINE, (k + 1) * COLUMNS_PER_MESH_LINE + 1);
        return [...part(near[name]), ...part(far[name]).reverse(), part(near[name])[0]];
      };
      return { x: loop("x"), y: loop("y") };
    });
    // Within one strip, height on the page is height above the floor, so a vertical gradient colours by value.
    const lift = (shiftY * (j + 0.5)) / STRIPS;
    data.push({
      ...DECORATION,
      ...joined(patches),
      fill: "toself",
      fillgradient: {
        type: "vertical",
        start: low + lift,
        stop: high + lift,
        colorscale: colourScale(colourMap(raster.range)),
      },
      line: { color: "rgba(20,20,30,0.35)", width: 0.5, simplify: false },
    });
  }

  // The time that the scrubber is at, as a curve across the surface.
  for (const region of chart.regions ?? []) {
    if (region.kind !== "horizontal") continue;
    const share = (region.at - domain.y[0]) / (domain.y[1] - domain.y[0]);
    const cut = resample(raster, { x: domain.x, y: [region.at, region.at] }, COLUMNS, 2).values;
    const curve = {
      x: Array.from(x, (value) => value + shiftX * share),
      y: Array.from(x, (_, i) => cut[2 * i] + shiftY * share),
    };
    data.splice(1 + STRIPS - Math.floor(share * STRIPS), 0, {
      ...DECORATION,
      ...curve,
      line: { color: style.palette[1], width: 2 },
    });
  }

  const depth = ticksFor(chart.y, domain.y, 3);
  const alongDepth = (share: number, text: string, xshift: number, color: string) => ({
    x: right + shiftX * share,
    y: low + shiftY * share,
    text: plotlyText(text),
    xshift,
    yshift: -5,
    xanchor: "left" as const,
    showarrow: false,
    font: { color },
  });
  const annotations: Layout["annotations"] = [
    ...depth.values
      .map((value, k) =>
        alongDepth((value - domain.y[0]) / (domain.y[1] - domain.y[0]), depth.labels[k], 6, style.muted),
      )
      .filter((note) => note.x > right),
    alongDepth(0.3, depth.title, 40, style.ink),
  ];
  const view: View = { x: [left, right + shiftX], y: [low, high + 1.03 * shiftY] };
  return { data, annotations, view, labelled: { x: domain.x, y: raster.range } satisfies View };
}
