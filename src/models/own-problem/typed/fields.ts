// What is shown and measured of a typed system's solution.
import { AXES } from "../../../formats/equations/equations";
import { FormulaError, type Node } from "../../../formats/formula/tree";
import type { Coordinate, Field } from "../../../model/solution";
import { extent, row, tabulate } from "../../../numerics/dense/vector";
import { coordinateOf, dirichletAt, freeNodes, sampled, stateOf, type Mesh } from "./mesh";

/** The components of each unknown that the user typed: one, or a real and an imaginary part. */
function unknownsOf({ components }: Mesh): { name: string; parts: number[] }[] {
  return components.flatMap(({ name, isImaginary, isVelocity }, c) =>
    isImaginary || isVelocity ? [] : { name, parts: components[c + 1]?.isImaginary ? [c, c + 1] : [c] },
  );
}

/** The modulus of a vector's entries at each free node of each typed unknown. */
export function moduli(mesh: Mesh, u: Float64Array): number[] {
  const at = (node: number, c: number) => u[mesh.unknownAt[node * mesh.components.length + c]];
  return unknownsOf(mesh).flatMap(({ parts: [re, im] }) =>
    freeNodes(mesh, re).map((node) => (im ? Math.hypot(at(node, re), at(node, im)) : Math.abs(at(node, re)))),
  );
}

/** Over the unknowns that have an exact solution. */
export function typedError(mesh: Mesh, last: Float64Array, t: number): number {
  const gaps = stateOf(mesh, "exact", t, NaN).map((value, k) => (Number.isNaN(value) ? 0 : value - last[k]));
  return extent(moduli(mesh, gaps))[1];
}

/** A formula that is only drawn may be singular, as at a corner or at t = 0. */
function sampledOrBlank(mesh: Mesh, tree: Node, nodes: number[], times: Float64Array): Float64Array {
  try {
    return sampled(
      mesh,
      tree,
      nodes,
      times.map((t) => t || 1e-12 * times[1]),
    );
  } catch (error) {
    if (error instanceof FormulaError) return new Float64Array(nodes.length * times.length).fill(NaN);
    throw error;
  }
}

function componentValues(
  mesh: Mesh,
  c: number,
  times: Float64Array,
  initial: Float64Array,
  u: Float64Array,
): Float64Array {
  const { nodes, size, unknownAt, components } = mesh;
  const values = new Float64Array(times.length * nodes);
  for (let n = 0; n < times.length; n++) {
    const level = n ? row(u, n - 1, size) : initial;
    for (let node = 0; node < nodes; node++)
      values[n * nodes + node] = level[Math.max(0, unknownAt[node * components.length + c])];
  }
  const known = [...Array(nodes).keys()].filter((node) => unknownAt[node * components.length + c] < 0);
  for (const condition of components[c].conditions.filter(({ order }) => order === 0)) {
    const side = known.filter((node) => dirichletAt(mesh, c, node) === condition);
    const given = sampledOrBlank(mesh, condition.value, side, times);
    given.forEach((value, k) => (values[Math.floor(k / side.length) * nodes + side[k % side.length]] = value));
  }
  return values;
}

/** One field for each unknown, three for a complex one, and the error of each that has an exact solution. */
export function typedFields(mesh: Mesh, time: Coordinate, initial: Float64Array, u: Float64Array): Field[] {
  const space = mesh.axes.map((_, axis) => ({
    label: AXES[axis],
    values: tabulate(mesh.nx + 1, (i) => coordinateOf(mesh, axis, i)),
  }));
  const field = (name: string, values: Float64Array, label = name): Field => ({ name, label, time, space, values });
  const unknowns = unknownsOf(mesh);
  const errors: Field[] = [];
  const solutions = unknowns.flatMap(({ name, parts }) => {
    const [re, im] = parts.map((c) => componentValues(mesh, c, time.values, initial, u));
    const [exactRe, exactIm] = parts.map((c) => {
      const { exact } = mesh.components[c];
      return exact && sampledOrBlank(mesh, exact, [...Array(mesh.nodes).keys()], time.values);
    });
    if (exactRe) {
      const gaps = re.map((value, k) => Math.hypot(value - exactRe[k], exactIm ? im[k] - exactIm[k] : 0));
      errors.push(field(unknowns.length > 1 ? `Error of ${name}` : "Error", gaps, "|error|"));
    }
    if (!im) return field(name, re);
    return [
      field(
        `|${name}|`,
        re.map((value, k) => Math.hypot(value, im[k])),
      ),
      field(`Re ${name}`, re),
      field(
        `arg ${name}`,
        re.map((value, k) => Math.atan2(im[k], value)),
      ),
    ];
  });
  return [...solutions, ...errors];
}
