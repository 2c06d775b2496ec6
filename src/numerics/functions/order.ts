import { extent } from "../dense/vector";

/** The slope of the least-squares line through the points on log-log axes. */
export function observedOrder(x: readonly number[], y: readonly number[]): number | undefined {
  const points = x.map((value, i) => [Math.log(value), Math.log(y[i])]).filter(([u, v]) => Number.isFinite(u + v));
  const mean = (f: (point: number[]) => number) => points.reduce((sum, point) => sum + f(point), 0) / points.length;
  const [centreX, centreY] = [mean(([u]) => u), mean(([, v]) => v)];
  return points.length > 1
    ? mean(([u, v]) => (u - centreX) * (v - centreY)) / mean(([u]) => (u - centreX) ** 2)
    : undefined;
}

/** How far a point may lie from the line: a share of the span of ln y, and an amount that nobody would notice. */
const STRAY = { share: 0.1, least: 0.05 };

/** The observed order, if the points follow a power law. A V, a plateau or a zigzag has none. */
export function powerLawOrder(x: readonly number[], y: readonly number[]): number | undefined {
  const slope = observedOrder(x, y);
  if (slope === undefined || !Number.isFinite(slope)) return undefined;
  const span = (values: number[]) => {
    const [low, high] = extent(values.filter(Number.isFinite));
    return high - low;
  };
  const stray = span(y.map((value, i) => Math.log(value) - slope * Math.log(x[i]))) / 2;
  return stray <= Math.max(STRAY.least, STRAY.share * span(y.map(Math.log))) ? slope : undefined;
}
