// From data to pixels. A deep zoom puts points 10¹² pixels away, so lines and areas are cut near their panel's edge.
import type { Outline } from "../regions";
import { toAxis } from "../view";
import type { Box, Panel } from "./primitives";

export type Plane = Omit<Panel, "items">;

export interface Placement {
  x(value: number): number;
  y(value: number): number;
}

/** The pixels at which an axis begins and ends. */
export function endsOf({ box, x, y }: Plane, name: "x" | "y"): number[] {
  const ends = name === "x" ? [box.left, box.left + box.width] : [box.top + box.height, box.top];
  return (name === "x" ? x : y).reversed ? ends.reverse() : ends;
}

export function placement(plane: Plane): Placement {
  const along = (name: "x" | "y") => {
    const [from, to] = endsOf(plane, name);
    const [low, high] = plane.view[name];
    return (value: number) => from + ((toAxis(plane[name], value) - low) / (high - low)) * (to - from);
  };
  return { x: along("x"), y: along("y") };
}

/** The inverse of `placement`. */
export function valueAt(plane: Plane, name: "x" | "y"): (pixel: number) => number {
  const [from, to] = endsOf(plane, name);
  const [low, high] = plane.view[name];
  return (pixel) => {
    const value = low + ((pixel - from) / (to - from)) * (high - low);
    return plane[name].log ? 10 ** value : value;
  };
}

export const placed = ({ x, y }: Outline, at: Placement): Outline => ({ x: x.map(at.x), y: y.map(at.y) });

/** Wider than half of any line. */
const OVERHANG = 10;

/** One side's cut, after Sutherland and Hodgman. A line is broken where it leaves, and an area follows the side. */
function cut(outline: Outline, name: "x" | "y", limit: number, sign: number, isArea: boolean): Outline {
  const along = outline[name];
  if (!along.some((value) => sign * (value - limit) > 0)) return outline;
  const across = outline[name === "x" ? "y" : "x"];
  const kept: number[] = [];
  const keptAcross: number[] = [];
  const add = (value: number, other: number) => kept.push(value) && keptAcross.push(other);
  for (let i = 0; i < along.length; i++) {
    const before = i === 0 && isArea ? along.length - 1 : i - 1;
    const from = before < 0 ? NaN : sign * (along[before] - limit);
    const to = sign * (along[i] - limit);
    if (from > 0 !== to > 0 && Number.isFinite(from + to))
      add(limit, across[before] + (from / (from - to)) * (across[i] - across[before]));
    if (to <= 0) add(along[i], across[i]);
    else if (!isArea && !(kept.length > 0 && Number.isNaN(kept[kept.length - 1]))) add(NaN, NaN);
  }
  return name === "x" ? { x: kept, y: keptAcross } : { x: keptAcross, y: kept };
}

/** What is near the box of some lines, or of one area. */
export function clipped({ x, y }: Outline, { left, top, width, height }: Box, isArea = false): Outline {
  const isNear = (value: number, i: number) =>
    Math.abs(value - left - width / 2) <= width / 2 + OVERHANG &&
    Math.abs(y[i] - top - height / 2) <= height / 2 + OVERHANG;
  if (x.every((value, i) => isNear(value, i) || (Number.isNaN(value) && Number.isNaN(y[i])))) return { x, y };
  const finite = (value: number, i: number) => (Number.isFinite(x[i] + y[i]) ? value : NaN);
  let outline = { x: x.map(finite), y: y.map(finite) };
  outline = cut(outline, "x", left - OVERHANG, -1, isArea);
  outline = cut(outline, "x", left + width + OVERHANG, 1, isArea);
  outline = cut(outline, "y", top - OVERHANG, -1, isArea);
  return cut(outline, "y", top + height + OVERHANG, 1, isArea);
}
