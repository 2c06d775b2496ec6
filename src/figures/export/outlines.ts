import type { Path } from "../scene/primitives";

/** To a hundredth of a pixel, which is 3 µm. */
export const short = (pixels: number): string => String(Math.round(pixels * 100) / 100 + 0);

/** A path's points as text: `move` for the first of each line, and `draw` for the others. */
export function traced(
  { x, y }: Pick<Path, "x" | "y">,
  move: (at: string) => string,
  draw: (at: string) => string,
): string {
  let text = "";
  let isFirst = true;
  for (let k = 0; k < x.length; k++) {
    const isGap = !Number.isFinite(x[k] + y[k]);
    if (!isGap) text += (isFirst ? move : draw)(`${short(x[k])} ${short(y[k])}`);
    isFirst = isGap;
  }
  return text;
}
