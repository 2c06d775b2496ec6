// A complex formula as two real ones. A part that is known to vanish is the number 0.
import {
  FormulaError,
  apply,
  minus,
  negate,
  number,
  over,
  plus,
  raise,
  times,
  visitor,
  type Node,
} from "../../../formats/formula/tree";

export type Parts = [real: Node, imaginary: Node];

const ZERO = number(0);
const LARGEST_PRODUCT = 12;
const isReal = ([, imaginary]: Parts) => imaginary.value === 0;
const squared = ([a, b]: Parts) => plus(times(a, a), times(b, b));

const product = ([a, b]: Parts, [c, d]: Parts): Parts => [
  minus(times(a, c), times(b, d)),
  plus(times(a, d), times(b, c)),
];

function quotient(z: Parts, w: Parts): Parts {
  const [top, bottom] = isReal(w) ? [z, w[0]] : [product(z, [w[0], negate(w[1])]), squared(w)];
  return [over(top[0], bottom), over(top[1], bottom)];
}

const polar = (radius: Node, angle: Node): Parts => [
  times(radius, apply("cos", angle)),
  times(radius, apply("sin", angle)),
];
const exp = ([a, b]: Parts) => polar(apply("exp", a), b);
const log = ([a, b]: Parts): Parts => [apply("log", apply("hypot", a, b)), b.value === 0 ? ZERO : apply("atan2", b, a)];
const mixed = (f: string, a: Node, g: string, b: Node) => times(apply(f, a), apply(g, b));
const sin = ([a, b]: Parts): Parts => [mixed("sin", a, "cosh", b), mixed("cos", a, "sinh", b)];
const cos = ([a, b]: Parts): Parts => [mixed("cos", a, "cosh", b), negate(mixed("sin", a, "sinh", b))];
const sinh = ([a, b]: Parts): Parts => [mixed("sinh", a, "cos", b), mixed("cosh", a, "sin", b)];
const cosh = ([a, b]: Parts): Parts => [mixed("cosh", a, "cos", b), mixed("sinh", a, "sin", b)];

function power(z: Parts, w: Parts): Parts {
  const whole = isReal(w) ? w[0].value : undefined;
  if (whole && Number.isInteger(whole) && whole <= LARGEST_PRODUCT)
    return new Array<Parts>(whole).fill(z).reduce(product);
  return isReal(w)
    ? polar(raise(apply("hypot", ...z), w[0]), times(w[0], apply("atan2", z[1], z[0])))
    : exp(product(w, log(z)));
}

const RULES: Record<string, ((z: Parts, w: Parts) => Parts) | undefined> = {
  "+": ([a, b], [c, d]) => [plus(a, c), plus(b, d)],
  "-": ([a, b], [c, d]) => [minus(a, c), minus(b, d)],
  "*": product,
  "/": quotient,
  "^": power,
  neg: ([a, b]) => [negate(a), negate(b)],
  abs: (z) => [apply("hypot", ...z), ZERO],
  sqrt: (z) => power(z, [number(0.5), ZERO]),
  tan: (z) => quotient(sin(z), cos(z)),
  tanh: (z) => quotient(sinh(z), cosh(z)),
  sech: (z) => quotient([number(1), ZERO], cosh(z)),
  ...{ exp, log, sin, cos, sinh, cosh },
};

/** @param leaf The parts of a name, where it is one of the user's. */
export function complexParts(leaf: (op: string) => Parts | undefined): (tree: Node) => Parts {
  return visitor<Parts>((node, self) => {
    const { op, at } = node;
    const args = node.args.map(self);
    const [z, w] = args;
    if (!z) return op === "i" ? [ZERO, number(1)] : (leaf(op) ?? [node, ZERO]);
    if (op === "conj") return [z[0], negate(z[1])];
    if (op === "real" || op === "imag") return [z[Number(op === "imag")], ZERO];
    if (op === "arg") return [apply("atan2", z[1], z[0]), ZERO];
    if (op === "dx" || op === "dy" || op === "riesz")
      return z.map((part) => (part.value === 0 ? ZERO : { op, at, args: w ? [part, w[0]] : [part] })) as Parts;
    if (args.every(isReal)) return [{ ...node, args: args.map(([real]) => real) }, ZERO];
    const rule = RULES[op];
    if (!rule) throw new FormulaError(`${op} needs a real argument, and this one is complex.`, at);
    return rule(z, w).map((part) => ({ at, ...part })) as Parts;
  });
}
