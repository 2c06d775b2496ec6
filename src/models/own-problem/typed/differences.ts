// Derivatives as differences around one node. The result is a pointwise formula in the values at nearby nodes, and
// serves every node that lies alike towards the boundary. Places are counted in half intervals.
import { AXES, isDerivative, plainDerivative, type Condition } from "../../../formats/equations/equations";
import { rieszOrder } from "../../../formats/equations/read";
import { derivative } from "../../../formats/formula/derivative";
import { apply, FormulaError, isOwnName, number, rewritten, visitor, type Node } from "../../../formats/formula/tree";
import type { RealSystem } from "./components";

/** What a formula reads: a component at an offset in whole intervals, or its Riesz derivative there. */
export interface Probe {
  component: number;
  offsets: number[];
  riesz?: number;
}

/** The chain rule along an axis, down to plain derivatives of the unknowns. */
const chained = (tree: Node, axis: number): Node =>
  derivative(tree, AXES[axis], (node, self) => {
    if (plainDerivative(node, axis) || node.op === "riesz") return apply(`d${AXES[axis]}`, node);
    if (node.op === `d${AXES[axis]}`) return chained(self(node.args[0]), axis);
    return isDerivative(node.op) ? apply(node.op, self(node.args[0])) : undefined;
  });

/** At the boundary a flux such as dx(u²) is taken by the chain rule, so that the conditions on u reach it. */
const opened = (tree: Node, axis: number) =>
  rewritten(tree, (node) =>
    node.op === `d${AXES[axis]}` && !plainDerivative(node, axis) ? chained(node.args[0], axis) : undefined,
  );

export class Differences {
  readonly probes: Probe[] = [];
  /** An axis, and an offset along it in half intervals. */
  readonly coordinates: { axis: number; offset: number }[] = [];
  private readonly leaves = new Map<string, Node>();
  private readonly places = new Map<string, (tree: Node) => Node>();
  private readonly open = new Set<string>();

  /** @param node Its index along each axis. */
  constructor(
    private readonly system: RealSystem,
    private readonly nx: number,
    private readonly node: number[],
  ) {}

  /** The formula's value at an offset from the node. */
  at(tree: Node, place = this.node.map(() => 0)): Node {
    const key = place.join();
    if (!this.places.has(key))
      this.places.set(
        key,
        visitor((node, self) => this.expand(node, place, self)),
      );
    return (this.places.get(key) as (tree: Node) => Node)(tree);
  }

  /** A component's Dirichlet value, or its condition of a higher order, where the place is on that side. */
  conditionAt(component: number, order: number, place: number[], axis?: number): Condition | undefined {
    return this.system.components[component].conditions.find(
      (given) =>
        given.order === order && (axis ?? given.axis) === given.axis && this.sideAt(place, given.axis) === given.side,
    );
  }

  private sideAt(place: number[], axis: number): number {
    return this.system.axes[axis].periodic ? -1 : [0, 2 * this.nx].indexOf(2 * this.node[axis] + place[axis]);
  }

  private leaf<T>(kind: string, list: T[], item: T): Node {
    const key = kind + JSON.stringify(item);
    if (!this.leaves.has(key)) this.leaves.set(key, apply(`${kind} ${list.push(item) - 1}`));
    return this.leaves.get(key) as Node;
  }

  private expand(node: Node, place: number[], self: (node: Node) => Node): Node {
    const { op, args } = node;
    const axis = AXES.indexOf(op);
    if (axis >= 0) return this.leaf("coordinate", this.coordinates, { axis, offset: place[axis] });
    if (isDerivative(op)) return this.difference(node, AXES.indexOf(op[1]), place);
    if (!isOwnName(op) && op !== "riesz") return { ...node, args: args.map(self) };
    const between = place.findIndex((offset) => offset % 2);
    if (between >= 0) {
      const [before, after] = [-1, 1].map((shift) => this.at(node, place.with(between, place[between] + shift)));
      return apply("*", number(0.5), apply("+", before, after));
    }
    const component = Number((op === "riesz" ? args[0].op : op).slice(1));
    const probe = { component, offsets: place.map((offset) => offset / 2) };
    if (op === "riesz")
      return this.leaf("input", this.probes, { ...probe, riesz: rieszOrder({ ...args[1], at: node.at }, new Map()) });
    const known = this.conditionAt(component, 0, place);
    return known ? this.at(known.value, place) : this.leaf("input", this.probes, probe);
  }

  /** Central inside. On the boundary it is a condition's value, or else the balance over the half cell. */
  private difference(node: Node, axis: number, place: number[]): Node {
    const [inner] = node.args;
    const { from, to } = this.system.axes[axis];
    const h = (to - from) / this.nx;
    const shifted = (shift: number) => this.at(inner, place.with(axis, place[axis] + shift));
    const quotient = (after: Node, before: Node, distance: number) =>
      apply("*", number(1 / distance), apply("-", after, before));
    const side = this.sideAt(place, axis);
    if (side < 0) return quotient(shifted(1), shifted(-1), h);
    const inwards = side ? -1 : 1;
    const plain = plainDerivative(node, axis);
    const condition = plain && this.conditionAt(Number(plain.op.slice(1)), plain.order, place, axis);
    if (condition) {
      const key = `${plain.op} ${plain.order} ${axis} ${place}`;
      if (this.open.has(key))
        throw new FormulaError(
          "these conditions depend on one another. Solve them for the derivatives.",
          condition.place?.at,
        );
      this.open.add(key);
      const value = this.at(condition.value, place);
      this.open.delete(key);
      return value;
    }
    if (plain?.order !== 1) return quotient(shifted(inwards), this.at(opened(inner, axis), place), (inwards * h) / 2);
    const [here, next, second] = [0, 2, 4].map((shift) => shifted(inwards * shift));
    return apply("-", quotient(next, here, (inwards * h) / 2), quotient(second, here, 2 * inwards * h));
  }
}
