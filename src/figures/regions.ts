import type { Chart, Region } from "../model/chart";
import type { View } from "./view";

export interface Outline {
  x: number[];
  y: number[];
}

export type RegionLook = "filled" | "thick" | "dashed";

export function regionLook({ kind }: Pick<Region, "kind">): RegionLook {
  return kind === "disc" || kind === "annulus" || kind === "band" ? "filled" : kind === "interval" ? "thick" : "dashed";
}

const ARC_POINTS = 120;

/**
 * The angles under which the view is seen from a point on the real axis. Only this part of a circle is drawn, so
 * that it stays round however far the view is zoomed in.
 */
function visibleAngles(centre: number, { x, y }: View, widest: number): [number, number] {
  const margin = x[1] - x[0];
  if (x[0] - margin <= centre && centre <= x[1] + margin) return [-widest, widest];
  const turn = centre > x[1] && widest === Math.PI ? Math.PI : 0;
  const angles = x.flatMap((px) => y.map((py) => turn + Math.atan(py / (px - centre))));
  const [least, most] = [Math.min(...angles), Math.max(...angles)];
  const pad = Math.min(0.1, (most - least) / 4);
  return [least - pad, most + pad];
}

function arc(centre: number, radius: number, [from, to]: [number, number]): Outline {
  const outline: Outline = { x: [], y: [] };
  for (let k = 0; k <= ARC_POINTS; k++) {
    const angle = from + ((to - from) * k) / ARC_POINTS;
    outline.x.push(centre + radius * Math.cos(angle));
    outline.y.push(radius * Math.sin(angle));
  }
  return outline;
}

/** The area to fill, if any, and the lines that bound it. */
export function outlineOf(region: Region, chart: Chart, view: View): { area?: Outline; edges: Outline[] } {
  const [across, up] = (["x", "y"] as const).map((name) =>
    view[name].map((value) => (chart[name].log ? 10 ** value : value)),
  );
  const level = (at: number) => ({ x: across, y: [at, at] });
  switch (region.kind) {
    case "horizontal":
      return { edges: [level(region.at)] };
    case "vertical":
      return { edges: [{ x: [region.at, region.at], y: up }] };
    case "interval": {
      const { from, to } = region;
      if (chart.equalAxes) return { edges: [{ x: [from, to], y: [0, 0] }] };
      // With no imaginary axis, it is a strip of the whole height.
      const ends = [from, to].map((end) => Math.max(chart.x.log ? across[0] / 10 : -Infinity, end));
      return {
        area: { x: [...ends, ...ends.toReversed()], y: [up[0], up[0], up[1], up[1]] },
        edges: ends.map((end) => ({ x: [end, end], y: up })),
      };
    }
    case "band": {
      const { from, to } = region;
      return {
        area: { x: [...across, ...across.toReversed()], y: [from, from, to, to] },
        edges: [level(from), level(to)],
      };
    }
    default: {
      const angles = visibleAngles(
        region.centre,
        view,
        region.kind === "annulus" && region.rightHalf ? Math.PI / 2 : Math.PI,
      );
      const outer = arc(region.centre, region.kind === "annulus" ? region.outer : region.radius, angles);
      if (region.kind === "circle") return { edges: [outer] };
      const inner = arc(region.centre, region.kind === "annulus" ? region.inner : 0, angles);
      const area = { x: [...outer.x, ...inner.x.toReversed()], y: [...outer.y, ...inner.y.toReversed()] };
      return { area, edges: region.kind === "annulus" ? [outer, inner] : [outer] };
    }
  }
}

/** Several lines as one, with gaps between them. */
export function joined(lines: Outline[]): Outline {
  const all: Outline = { x: [], y: [] };
  for (const { x, y } of lines) {
    for (let i = 0; i <= x.length; i++) {
      all.x.push(x[i] ?? NaN);
      all.y.push(y[i] ?? NaN);
    }
  }
  return all;
}
