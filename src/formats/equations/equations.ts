// A system of evolution equations as it was typed. Every position counts from the start of the whole text.
import { FormulaError, isOwnName, visitor, type Node } from "../formula/tree";

export interface Unknown {
  name: string;
  at: number;
  /** Of its derivative in time. A Caputo derivative counts as 1. */
  order: 1 | 2;
  caputo?: Node;
  /** The right side. */
  rate: Node;
  initial?: Node;
  velocity?: Node;
  exact?: Node;
}

export interface Interval {
  name: string;
  from: Node;
  to: Node;
  periodic: boolean;
}

/** On one side, the derivative of this order across the boundary equals `value`. */
export interface Condition {
  unknown: string;
  axis: number;
  /** 0 at the start of the interval, and 1 at its end. */
  side: number;
  order: number;
  value: Node;
  /** Where it holds, for one that was typed. */
  place?: Node;
}

/** Definitions are written out, and `lap` is spelt with `dx` and `dy`. Constants are still names. */
export interface Equations {
  unknowns: Unknown[];
  axes: Interval[];
  finalTime?: Node;
  conditions: Condition[];
  /** The highest order of a derivative along one axis. */
  spaceOrder: number;
  /** `steady` is linear with coefficients that do not depend on t, `varying` linear with some that do. */
  kind: "steady" | "varying" | "nonlinear";
  /** What could have been meant otherwise. */
  cautions: { at: number; message: string }[];
}

export const AXES = ["x", "y"];
export const isDerivative = (op: string): boolean => op === "dx" || op === "dy";

/** The unknown and the order, where a node is an unknown or a plain derivative of one along this axis. */
export function plainDerivative(node: Node, axis: number): { op: string; order: number } | undefined {
  let order = 0;
  let inner = node;
  for (; inner.op === `d${AXES[axis]}`; order++) inner = inner.args[0];
  return isOwnName(inner.op) ? { op: inner.op, order } : undefined;
}

// prettier-ignore
const ARITHMETIC: Record<string, ((a: number, b: number) => number) | undefined> = {
  pi: () => Math.PI, e: () => Math.E, neg: (a) => -a, sqrt: Math.sqrt, exp: Math.exp, log: Math.log,
  "+": (a, b) => a + b, "-": (a, b) => a - b, "*": (a, b) => a * b, "/": (a, b) => a / b, "^": (a, b) => a ** b,
};

/** The value of a formula in numbers and constants. */
export function numberOf(tree: Node, constants: Map<string, number>): number {
  const result = visitor<number>(({ op, args, value, at }, self) => {
    const [a, b] = args.map(self);
    const known = value ?? (isOwnName(op) ? constants.get(op.slice(1)) : ARITHMETIC[op]?.(a, b));
    if (known === undefined) throw new FormulaError("only numbers and constants can stand here.", at);
    return known;
  })(tree);
  if (!Number.isFinite(result)) throw new FormulaError("this number is not finite.", tree.at);
  return result;
}

/** The line and the position in it, both from 0. */
export function placeIn(text: string, at: number): { line: number; position: number } {
  const lines = text.slice(0, at).split("\n");
  return { line: lines.length - 1, position: lines[lines.length - 1].length };
}
