/** A formula as a tree. `op` is `number`, a variable, a constant, an operator, `neg` or a function. */
export interface Node {
  op: string;
  args: Node[];
  value?: number;
  /** Where it was typed, from 0. */
  at?: number;
}

export const VARIABLES = ["x", "y", "t"];
export const CONSTANTS = ["pi", "e"];
export const COMPARISONS = ["<", "<=", ">", ">="];

// prettier-ignore
export const UNARY = [
  "sin", "cos", "tan", "sinh", "cosh", "tanh", "sech", "asin", "acos", "atan", "exp", "log", "log10", "log2", "sqrt",
  "abs", "sign", "floor", "step", "erf", "gamma", "caputo",
];
export const BINARY = ["min", "max", "mod"];

/** What a system of equations may use besides, with the number of arguments. */
export const OPERATORS: Record<string, number | undefined> = {
  dx: 1,
  dy: 1,
  lap: 1,
  riesz: 2,
  conj: 1,
  real: 1,
  imag: 1,
  arg: 1,
};

/** A name of the user's own is the operation `$name`. */
export const isOwnName = (op: string): boolean => op.startsWith("$");

/** A formula that cannot be used, and the place to blame. */
export class FormulaError extends Error {
  constructor(
    message: string,
    readonly position = 0,
  ) {
    super(message);
  }
}

export const apply = (op: string, ...args: Node[]): Node => ({ op, args });
export const number = (value: number): Node =>
  value < 0 ? apply("neg", number(-value)) : { op: "number", args: [], value: value + 0 };

/** NaN, unless it is a number as it stands. */
const valueOf = ({ op, args, value = NaN }: Node): number => (op === "neg" ? -(args[0].value ?? NaN) : value);

/** Only whole numbers are folded, since a sum such as 0.1 + 0.2 reads worse than its terms. */
const folded = (value: number) => (Number.isSafeInteger(value) ? number(value) : undefined);

// These build a tree and drop what does nothing, which keeps derivatives readable.
export const negate = (a: Node): Node => folded(-valueOf(a)) ?? (a.op === "neg" ? a.args[0] : apply("neg", a));

export function plus(a: Node, b: Node): Node {
  if (a.value === 0 || b.value === 0) return a.value === 0 ? b : a;
  return folded(valueOf(a) + valueOf(b)) ?? (b.op === "neg" ? apply("-", a, b.args[0]) : apply("+", a, b));
}

export const minus = (a: Node, b: Node): Node => plus(a, negate(b));

export function times(a: Node, b: Node): Node {
  if (a.value === 0 || b.value === 1) return a;
  if (b.value === 0 || a.value === 1) return b;
  if (a.op === "neg") return negate(times(a.args[0], b));
  if (b.op === "neg") return negate(times(a, b.args[0]));
  if (b.op === "*") return times(times(a, b.args[0]), b.args[1]);
  if (b.op === "pi" && a.op === "*" && a.args[1].op === "pi") return times(a.args[0], raise(b, number(2)));
  return folded(valueOf(a) * valueOf(b)) ?? (b.op === "number" ? apply("*", b, a) : apply("*", a, b));
}

export function over(a: Node, b: Node): Node {
  if (a.value === 0 || b.value === 1) return a;
  return a.op === "neg" ? negate(over(a.args[0], b)) : apply("/", a, b);
}

export const raise = (a: Node, b: Node): Node => (b.value === 0 ? number(1) : b.value === 1 ? a : apply("^", a, b));

/** A function of a tree that visits a shared subtree once, so that derivatives stay polynomial in cost. */
export function visitor<T>(visit: (node: Node, self: (node: Node) => T) => T): (node: Node) => T {
  const known = new WeakMap<Node, T>();
  const self = (node: Node): T => {
    if (!known.has(node)) known.set(node, visit(node, self));
    return known.get(node) as T;
  };
  return self;
}

/** The tree with some of its nodes replaced. `self` goes on below one of them. */
export function rewritten(tree: Node, replace: (node: Node, self: (node: Node) => Node) => Node | undefined): Node {
  return visitor<Node>((node, self) => replace(node, self) ?? { ...node, args: node.args.map(self) })(tree);
}

/** The first node that passes a test. */
export const findNode = (tree: Node, test: (node: Node) => boolean): Node | undefined =>
  visitor<Node | undefined>((node, self) => (test(node) ? node : node.args.map(self).find(Boolean)))(tree);

/** The first place where a name is used. */
export const firstUse = (tree: Node, name: string): Node | undefined => findNode(tree, ({ op }) => op === name);

/** The number of nodes once it is written out. */
export const sizeOf = visitor<number>((node, self) => node.args.reduce((sum, arg) => sum + self(arg), 1));
export const heightOf = visitor<number>((node, self) => 1 + Math.max(0, ...node.args.map(self)));
