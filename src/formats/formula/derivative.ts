import { FormulaError, apply, minus, negate, number, over, plus, raise, times, visitor, type Node } from "./tree";

const [ZERO, ONE, TWO] = [0, 1, 2].map(number);
const square = (a: Node) => raise(a, TWO);

/** f′(a), given a and f(a). A function that is missing here is flat between its jumps. */
const SLOPES: Record<string, ((a: Node, f: Node) => Node) | undefined> = {
  neg: () => number(-1),
  sin: (a) => apply("cos", a),
  cos: (a) => negate(apply("sin", a)),
  tan: (_, f) => plus(ONE, square(f)),
  sinh: (a) => apply("cosh", a),
  cosh: (a) => apply("sinh", a),
  tanh: (a) => square(apply("sech", a)),
  sech: (a, f) => negate(times(f, apply("tanh", a))),
  asin: (a) => over(ONE, apply("sqrt", minus(ONE, square(a)))),
  acos: (a) => over(number(-1), apply("sqrt", minus(ONE, square(a)))),
  atan: (a) => over(ONE, plus(ONE, square(a))),
  exp: (_, f) => f,
  log: (a) => over(ONE, a),
  log10: (a) => over(ONE, times(a, apply("log", number(10)))),
  log2: (a) => over(ONE, times(a, apply("log", TWO))),
  sqrt: (_, f) => over(ONE, times(TWO, f)),
  abs: (a) => apply("sign", a),
  erf: (a) => times(over(TWO, apply("sqrt", apply("pi"))), apply("exp", negate(square(a)))),
};

/**
 * The partial derivative. Throws a `FormulaError` for the few functions that have none here.
 * @param given The derivative of a node, where the caller knows better.
 */
export function derivative(
  tree: Node,
  variable: string,
  given?: (node: Node, self: (node: Node) => Node) => Node | undefined,
): Node {
  return visitor<Node>((node, self) => {
    const known = given?.(node, self);
    if (known) return known;
    const { op, args } = node;
    const [[a, b], [da, db]] = [args, args.map(self)];
    if (args.length === 0) return op === variable ? ONE : ZERO;
    if (da.value === 0 && (!db || db.value === 0)) return ZERO;
    switch (op) {
      case "+":
        return plus(da, db);
      case "-":
        return minus(da, db);
      case "*":
        return plus(times(da, b), times(a, db));
      case "/":
        return minus(over(da, b), over(times(a, db), square(b)));
      case "^":
        return plus(
          times(times(b, da), raise(a, minus(b, ONE))),
          times(times(db, a.op === "e" ? ONE : apply("log", a)), node),
        );
      case "min":
      case "max":
        return plus(
          times(apply(op === "min" ? "<=" : ">=", a, b), da),
          times(apply(op === "min" ? ">" : "<", a, b), db),
        );
      case "mod":
        return minus(da, times(db, apply("floor", over(a, b))));
      case "hypot":
        return over(plus(times(a, da), times(b, db)), apply("max", node, number(1e-300)));
      case "atan2":
        return over(minus(times(b, da), times(a, db)), apply("max", plus(square(a), square(b)), number(1e-300)));
      case "conj":
      case "real":
      case "imag":
        return apply(op, da);
      case "gamma":
      case "caputo":
        throw new FormulaError(`${op} of a variable cannot be differentiated.`, node.at);
      default:
        return times(da, SLOPES[op]?.(a, node) ?? ZERO);
    }
  })(tree);
}
