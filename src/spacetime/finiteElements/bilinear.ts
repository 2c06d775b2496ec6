// Bilinear elements on a square grid, taken in patches of `span` × `span` elements. Node (i, j) is at (xᵢ, yⱼ).
import { gaussLegendre } from "../../numerics/functions/quadrature";
import { allocateIndices } from "../../runtime/workspace";
import { tabulate } from "../../numerics/dense/vector";
import type { Numbering } from "./assembly";

/** The inner nodes come first, line by line with y running fastest, and then those on the boundary. */
export function nodeNumbers(intervals: number): Int32Array {
  const [side, n] = [intervals + 1, intervals - 1];
  let boundary = n * n;
  return Int32Array.from({ length: side * side }, (_, q) => {
    const [i, j] = [Math.floor(q / side), q % side];
    return i % intervals && j % intervals ? (i - 1) * n + j - 1 : boundary++;
  });
}

/** With the inner nodes as unknowns. Patches and the nodes within one are numbered with y running fastest. */
export function patchNumbering(intervals: number, span: number): Numbering {
  const [numbers, patches, local] = [nodeNumbers(intervals), intervals / span, (span + 1) ** 2];
  const unknowns = allocateIndices(patches * patches * local);
  for (let patch = 0, q = 0; patch < patches * patches; patch++) {
    const corner = span * (Math.floor(patch / patches) * (intervals + 1) + (patch % patches));
    for (let a = 0; a <= span; a++)
      for (let b = 0; b <= span; b++) unknowns[q++] = numbers[corner + a * (intervals + 1) + b];
  }
  return { local, count: (intervals - 1) ** 2, unknowns };
}

/** A quadrature point, measured from the corner of its patch, with the four basis functions that reach it. */
export interface PatchPoint {
  x: number;
  y: number;
  weight: number;
  /** Their numbers in the patch. */
  nodes: number[];
  values: Float64Array;
  dx: Float64Array;
  dy: Float64Array;
}

/** The 3 × 3 Gauss points of each element of a patch. */
export function patchPoints(span: number, h: number): PatchPoint[] {
  const rule = gaussLegendre(3);
  const line = Array.from({ length: 3 * span }, (_, k) => {
    const [element, s] = [Math.floor(k / 3), (rule.nodes[k % 3] + 1) / 2];
    return {
      element,
      at: h * (element + s),
      weight: (h * rule.weights[k % 3]) / 2,
      hats: [1 - s, s],
      slopes: [-1 / h, 1 / h],
    };
  });
  const outer = (u: number[], v: number[]) => tabulate(4, (a) => u[a >> 1] * v[a & 1]);
  return line.flatMap((u) =>
    line.map((v) => ({
      x: u.at,
      y: v.at,
      weight: u.weight * v.weight,
      nodes: [0, 1, 2, 3].map((a) => (u.element + (a >> 1)) * (span + 1) + v.element + (a & 1)),
      values: outer(u.hats, v.hats),
      dx: outer(u.slopes, v.hats),
      dy: outer(u.hats, v.slopes),
    })),
  );
}

/** The matrix of one patch with the entries ∫ f, where f sees a point and the test and trial function there. */
export function patchMatrix(
  points: PatchPoint[],
  local: number,
  f: (point: PatchPoint, a: number, b: number) => number,
): Float64Array {
  const matrix = new Float64Array(local * local);
  for (const point of points) {
    for (let a = 0; a < 4; a++)
      for (let b = 0; b < 4; b++) matrix[point.nodes[a] * local + point.nodes[b]] += point.weight * f(point, a, b);
  }
  return matrix;
}
