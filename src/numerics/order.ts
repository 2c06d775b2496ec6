/** The slope of the least-squares line through the points on log-log axes. */
export function observedOrder(x: readonly number[], y: readonly number[]): number | undefined {
  const points = x.map((value, i) => [Math.log(value), Math.log(y[i])]).filter(([u, v]) => Number.isFinite(u + v));
  const mean = (f: (point: number[]) => number) => points.reduce((sum, point) => sum + f(point), 0) / points.length;
  const [centreX, centreY] = [mean(([u]) => u), mean(([, v]) => v)];
  return points.length > 1
    ? mean(([u, v]) => (u - centreX) * (v - centreY)) / mean(([u]) => (u - centreX) ** 2)
    : undefined;
}
