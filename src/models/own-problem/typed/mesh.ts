// The nodes of a typed system's box, with y running fastest, and which values on them are unknown.
import { isDerivative, type Condition } from "../../../formats/equations/equations";
import { derivative } from "../../../formats/formula/derivative";
import { addValues, type Points } from "../../../formats/formula/evaluate";
import { rewritten, type Node } from "../../../formats/formula/tree";
import { tabulate } from "../../../numerics/dense/vector";
import { allocate } from "../../../runtime/workspace";
import type { RealSystem } from "./components";

export interface Mesh extends RealSystem {
  nx: number;
  /** Of each axis. */
  steps: number[];
  nodes: number;
  /** The unknown of component c at a node is entry node·components + c. It is −1 for a Dirichlet value. */
  unknownAt: Int32Array;
  size: number;
}

export const indicesOf = ({ axes, nx }: Mesh, node: number): number[] =>
  axes.length > 1 ? [Math.floor(node / (nx + 1)), node % (nx + 1)] : axes.length ? [node] : [];

/** An index along an axis, which a periodic one wraps. */
export const wrapped = ({ axes, nx }: Mesh, axis: number, index: number): number =>
  axes[axis].periodic ? ((index % nx) + nx) % nx : index;

export function shiftedNode(mesh: Mesh, node: number, offsets: number[]): number {
  const line = mesh.nx + 1;
  if (offsets.length < 2) return offsets.length && wrapped(mesh, 0, node + offsets[0]);
  return wrapped(mesh, 0, Math.floor(node / line) + offsets[0]) * line + wrapped(mesh, 1, (node % line) + offsets[1]);
}

/** Whether it is not merely the far end of a periodic interval. */
export const isDistinct = (mesh: Mesh, node: number): boolean =>
  shiftedNode(mesh, node, mesh.steps.length > 1 ? [0, 0] : mesh.steps.length ? [0] : []) === node;

export function dirichletAt(mesh: Mesh, component: number, node: number): Condition | undefined {
  const indices = indicesOf(mesh, node);
  return mesh.components[component].conditions.find(
    ({ order, axis, side }) => order === 0 && indices[axis] === side * mesh.nx,
  );
}

export function meshOf(system: RealSystem, nx: number): Mesh {
  const { axes, components } = system;
  const nodes = (nx + 1) ** axes.length;
  const unknownAt = new Int32Array(nodes * components.length);
  const mesh = { ...system, nx, nodes, unknownAt, size: 0, steps: axes.map(({ from, to }) => (to - from) / nx) };
  const here = axes.map(() => 0);
  for (let node = 0, k = 0; node < nodes; node++) {
    const original = shiftedNode(mesh, node, here);
    for (let c = 0; c < components.length; c++, k++)
      unknownAt[k] =
        original !== node ? unknownAt[original * components.length + c] : dirichletAt(mesh, c, node) ? -1 : mesh.size++;
  }
  return mesh;
}

export const coordinateOf = (mesh: Mesh, axis: number, index: number): number =>
  index === mesh.nx ? mesh.axes[axis].to : mesh.axes[axis].from + index * mesh.steps[axis];

export function pointsOfNodes(mesh: Mesh, nodes: number[]): Points {
  const [x, y] = [0, 1].map((axis) =>
    tabulate(nodes.length, (k) => (mesh.axes[axis] ? coordinateOf(mesh, axis, indicesOf(mesh, nodes[k])[axis]) : NaN)),
  );
  return { x, y };
}

/** The nodes at which a component is unknown, each once. */
export const freeNodes = (mesh: Mesh, component: number): number[] =>
  [...Array(mesh.nodes).keys()].filter(
    (node) => mesh.unknownAt[node * mesh.components.length + component] >= 0 && isDistinct(mesh, node),
  );

/** A formula without unknowns, time after time. Any derivative in it is taken exactly. */
export function sampled(mesh: Mesh, tree: Node, nodes: number[], times: ArrayLike<number>): Float64Array {
  const values = new Float64Array(nodes.length * times.length);
  const plain = rewritten(tree, ({ op, args }, self) =>
    isDerivative(op) ? derivative(self(args[0]), op[1]) : undefined,
  );
  addValues(values, plain, pointsOfNodes(mesh, nodes), times, NaN);
  return values;
}

/** One formula of each component at time t, as a vector of unknowns. A component without it gets `otherwise`. */
export function stateOf(mesh: Mesh, key: "initial" | "velocity" | "exact", t: number, otherwise = 0): Float64Array {
  const state = allocate(mesh.size).fill(otherwise);
  mesh.components.forEach(({ [key]: tree }, c) => {
    const nodes = tree ? freeNodes(mesh, c) : [];
    const values = tree ? sampled(mesh, tree, nodes, [t]) : [];
    nodes.forEach((node, k) => (state[mesh.unknownAt[node * mesh.components.length + c]] = values[k]));
  });
  return state;
}
