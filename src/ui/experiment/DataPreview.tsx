import { memo } from "react";
import { headerOf, unpackDataset } from "../../formats/dataset";
import { spreadIndices } from "../../numerics/functions/sampling";

/** Unpacking more numbers than this would hold up the page. */
const MOST_NUMBERS = 1e5;
const [MOST_DOTS, WIDTH, HEIGHT, MARGIN] = [400, 270, 40, 4];

function pointsOf(value: string): number[][] {
  const header = headerOf(value);
  if (!header || header.columns > 2 || header.integers > 0 || header.reals > MOST_NUMBERS) return [];
  try {
    const { reals } = unpackDataset(value, (data) => data.reals.length === header.rows * header.columns);
    const pointAt = (i: number) => (header.columns === 2 ? [reals[2 * i], reals[2 * i + 1]] : [i, reals[i]]);
    return Array.from(spreadIndices(header.rows, MOST_DOTS), pointAt);
  } catch {
    // The solve reports damaged data.
    return [];
  }
}

/** A column of values, or pairs of x and value, as dots: a stray number shows at a glance. */
export const DataPreview = memo(function DataPreview({ value }: { value: string }) {
  const points = pointsOf(value);
  if (points.length === 0) return null;
  const [across, up] = [WIDTH, HEIGHT].map((length, axis) => {
    const values = points.map((point) => point[axis]);
    const [low, high] = [Math.min(...values), Math.max(...values)];
    return (v: number) => MARGIN + (length - 2 * MARGIN) * ((v - low) / (high - low) || 0);
  });
  const dots = points.map(([x, y]) => `M${across(x).toFixed(1)} ${(HEIGHT - up(y)).toFixed(1)}h0`).join("");
  return (
    <svg role="img" aria-label="The values that were read" viewBox={`0 0 ${WIDTH + MARGIN} ${HEIGHT}`}>
      <path d={dots} stroke="var(--accent)" strokeWidth={3} strokeLinecap="round" />
    </svg>
  );
});
