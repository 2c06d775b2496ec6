// A typed equation on a uniform grid, with y running fastest.
import { InputError } from "../../formats/errors";
import { addValues, type Points } from "../../formats/formula/evaluate";
import { parseFormula } from "../../formats/formula/parse";
import { FormulaError } from "../../formats/formula/tree";
import { roundedText } from "../../formats/numberText";
import { tabulate } from "../../numerics/dense/vector";
import { assembleSparse } from "../../numerics/sparse/matrix";
import { allocate } from "../../runtime/workspace";
import { derivedData } from "./formulas";
import { lineSize, type OwnParams } from "./parameters";

export type FormulaKey =
  | "diffusion"
  | "velocityX"
  | "velocityY"
  | "reaction"
  | "exact"
  | "source"
  | "initial"
  | "initialVelocity"
  | "boundaryValue";

/** A formula's values, time after time. One that is not finite is the user's to hear of. */
export function valuesOf(
  p: OwnParams,
  key: FormulaKey,
  points: Points,
  times: ArrayLike<number> = [NaN],
): Float64Array {
  const values = allocate(points.x.length * times.length);
  try {
    if (p[key] !== "0") addValues(values, parseFormula(p[key]), points, times, p.timeOrder);
    return values;
  } catch (error) {
    if (!(error instanceof FormulaError)) throw error;
    const isDerived = p.exact && Object.entries(derivedData(p)).some(([name, text]) => name === key && text === p[key]);
    const place = isDerived && p[key] !== p.exact ? ", as derived from exact" : `, at position ${error.position + 1}`;
    throw new InputError(`${isDerived && p[key] === p.exact ? "exact" : key}${place}: ${error.message}`);
  }
}

/** Points given by their grid indices, which need not be whole. */
export function pointsAt(p: OwnParams, count: number, index: (k: number, axis: number) => number): Points {
  const along = (axis: number) =>
    tabulate(count, (k) => (axis < p.dimension ? (p.length * index(k, axis)) / p.nx : NaN));
  return { x: along(0), y: along(1) };
}

export function gridOf(p: OwnParams) {
  const [line, first] = [lineSize(p), Number(p.boundary === "dirichlet")];
  const strides = p.dimension === 2 ? [line, 1] : [1];
  const size = line ** p.dimension;
  const indexOf = (k: number, axis: number) => first + (Math.floor(k / strides[axis]) % line);
  return { line, first, strides, size, indexOf, nodes: pointsAt(p, size, indexOf) };
}

/** A known boundary node that a row refers to, with its entry of K. */
export interface Coupling {
  row: number;
  axis: number;
  index: number;
  weight: number;
}

function diffusionAt(p: OwnParams, points: Points): Float64Array {
  const a = valuesOf(p, "diffusion", points);
  const k = a.findIndex((value) => value < 0);
  if (k < 0) return a;
  const place = `x = ${roundedText(points.x[k])}${p.dimension === 2 ? `, y = ${roundedText(points.y[k])}` : ""}`;
  throw new InputError(`diffusion must not be negative, but it is ${roundedText(a[k])} at ${place}.`);
}

/**
 * K for −∇·(a∇u) + v·∇u + cu by central differences, with a half way between nodes. A neighbour beyond the end is
 * the mirror image for zero flux, and the other end's node for a periodic grid.
 */
export function assembleEquation(p: OwnParams) {
  const { line, first, strides, size, indexOf, nodes } = gridOf(p);
  const h = p.length / p.nx;
  const fold = (index: number) =>
    p.boundary === "periodic" ? (index + p.nx) % p.nx : p.nx - Math.abs(p.nx - Math.abs(index));
  const reaction = valuesOf(p, "reaction", nodes);
  const sides = strides.flatMap((stride, axis) => {
    const velocity = valuesOf(p, axis ? "velocityY" : "velocityX", nodes);
    return [-1, 1].map((step) => {
      const halfWay = pointsAt(p, size, (k, along) =>
        along === axis ? fold(indexOf(k, axis) + step / 2) : indexOf(k, along),
      );
      return { axis, stride, step, velocity, diffusion: diffusionAt(p, halfWay) };
    });
  });
  const couplings: Coupling[] = [];
  const { pattern, values } = assembleSparse(size, 1, (row, add) => {
    add(row, reaction[row]);
    for (const { axis, stride, step, velocity, diffusion } of sides) {
      const here = indexOf(row, axis);
      const index = fold(here + step);
      const spread = diffusion[row] / h ** 2 + (p.advection === "upwind" ? Math.abs(velocity[row]) / (2 * h) : 0);
      const weight = (step * velocity[row]) / (2 * h) - spread;
      add(row, spread);
      if (index >= first && index < first + line) add(row + (index - here) * stride, weight);
      else couplings.push({ row, axis, index, weight });
    }
  });
  if (!values[0].every(Number.isFinite))
    throw new InputError("K overflows: the coefficients are too large for this length and nx.");
  return { pattern, stiffness: values[0], couplings };
}
