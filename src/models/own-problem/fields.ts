// The solution on the whole grid, and what it is compared with.
import { sampleField, uniformAxis, type Field } from "../../model/solution";
import { row } from "../../numerics/dense/vector";
import { gridOf, pointsAt, valuesOf } from "./grid";
import { matrixFields } from "./matrices";
import { hasMatrices, type OwnParams } from "./parameters";

export const exactAtEnd = (p: OwnParams): Float64Array => valuesOf(p, "exact", gridOf(p).nodes, [p.finalTime]);

/** The unknown at a grid node, or −1 where a Dirichlet value stands. */
export function unknownAt(p: OwnParams): (i: number, j: number) => number {
  const { line, first } = gridOf(p);
  const along = (index: number) => (index < first || (first && index > line) ? NaN : (index - first) % line);
  return (i, j) => {
    const k = p.dimension === 2 ? along(i) * line + along(j) : along(i);
    return Number.isNaN(k) ? -1 : k;
  };
}

export function fieldsOf(p: OwnParams, initial: Float64Array, u: Float64Array): Field[] {
  const [time, size] = [uniformAxis("t", 0, p.finalTime, p.nt), initial.length];
  const value = (n: number, k: number) => (n ? u[(n - 1) * size + k] : initial[k]);
  if (hasMatrices(p)) return matrixFields(p, time, value);
  const space = ["x", "y"].slice(0, p.dimension).map((label) => uniformAxis(label, 0, p.length, p.nx));
  const [unknown, columns] = [unknownAt(p), p.dimension === 2 ? p.nx + 1 : 1];
  const solution = sampleField(
    { name: "Solution", label: "u", time, space },
    (n, i, j) => value(n, unknown(i, j)) ?? 0,
  );

  const nodes = (p.nx + 1) * columns;
  const indexOf = (node: number, axis: number) => (axis ? node % columns : Math.floor(node / columns));
  // A corner enters no equation, so data that are singular there are no fault.
  const isCorner = (node: number) => columns > 1 && indexOf(node, 0) % p.nx === 0 && indexOf(node, 1) % p.nx === 0;
  const known = [...Array(nodes).keys()].filter((node) => unknown(indexOf(node, 0), indexOf(node, 1)) < 0);
  const inside = (k: number, axis: number) =>
    indexOf(known[k], axis) + (axis && isCorner(known[k]) ? (indexOf(known[k], 1) ? -1e-9 : 1e-9) : 0);
  const later = time.values.map((t) => t || 1e-12 * p.finalTime);
  const g = valuesOf(p, "boundaryValue", pointsAt(p, known.length, inside), later);
  for (let n = 0; n <= p.nt; n++)
    known.forEach((node, k) => (solution.values[n * nodes + node] = g[n * known.length + k]));
  if (!p.exact) return [solution];

  const exact = valuesOf(p, "exact", gridOf(p).nodes, time.values.subarray(1));
  const error = (n: number, k: number) => (n && k >= 0 ? Math.abs(value(n, k) - row(exact, n - 1, size)[k]) : 0);
  return [
    solution,
    sampleField({ name: "Error", label: "|error|", time, space }, (n, i, j) => error(n, unknown(i, j))),
  ];
}
