// Recursive descent, from the loosest binding to the tightest: &, comparisons, sums, products, signs, powers.
import { isFunction, tokensOf, type Token, type Vocabulary } from "./tokens";
import {
  BINARY,
  COMPARISONS,
  CONSTANTS,
  findNode,
  FormulaError,
  heightOf,
  isOwnName,
  number,
  OPERATORS,
  VARIABLES,
  type Node,
} from "./tree";

export const LONGEST_FORMULA = 10_000;
const DEEPEST = 50;
/** Operations that wait on one another, which is what a long sum is. */
const TALLEST = 300;

const isName = (kind: string) =>
  VARIABLES.includes(kind) || CONSTANTS.includes(kind) || kind === "i" || isOwnName(kind);

const isConstant = (tree: Node) => !findNode(tree, ({ op }) => VARIABLES.includes(op) || isOwnName(op));

class Parser {
  private next = 0;
  private depth = 0;
  /** Inside |…|, a bar closes and does not open. */
  private inBars = false;

  private readonly tokens: Token[];
  /** How to write the other meaning, for the first place that has two. */
  advice: string | undefined;

  constructor(
    private readonly text: string,
    vocabulary?: Vocabulary,
  ) {
    this.tokens = tokensOf(text, vocabulary);
    if (this.tokens.some((token) => token.isJoined)) this.advice = "Two names that run together are read as a product.";
  }

  whole(): Node {
    const tree = this.conjunction();
    const { kind, at } = this.ahead;
    if (kind === "end") return tree;
    throw new FormulaError(kind === ")" ? "this bracket was never opened." : this.unexpected(), at);
  }

  private get ahead(): Token {
    return this.tokens[this.next];
  }

  private take(...kinds: string[]): Token | undefined {
    return kinds.includes(this.ahead.kind) ? this.tokens[this.next++] : undefined;
  }

  private unexpected(): string {
    const { kind } = this.ahead;
    if (kind === "number") return "an operator is missing before this number.";
    if (kind !== ",") return `${kind.replace("$", "")} cannot stand here.`;
    return `a comma only separates arguments.${this.isDecimalComma() ? " Write decimals with a point." : ""}`;
  }

  private isDecimalComma(): boolean {
    return /^\d,\d/.test(this.text.slice(this.ahead.at - 1));
  }

  /** Notes where a factor without a sign might as well belong to the exponent or the denominator before it. */
  private checkJuxtaposed(last: Node, isDenominator: boolean): void {
    const { kind, at } = this.ahead;
    const touches = /\S/.test(this.text[at - 1]);
    const { op, args } = last.op === "neg" ? last.args[0] : last;
    if (isDenominator && (touches || isName(kind)))
      this.advice ??= "To divide by a product, put it in brackets, as in 1/(2x).";
    if (op !== "^" || !isConstant(args[0])) return;
    const mayContinue =
      args[0].op === "e" ? touches || (isName(kind) && isConstant(args[1])) : touches && args[0].op === "number";
    if (mayContinue && !isFunction(kind) && !/[)\]}]\s*$/.test(this.text.slice(0, at)))
      this.advice ??= "To have a product in the exponent, put it in brackets, as in e^(-2t).";
  }

  private node(op: string, at: number, ...args: Node[]): Node {
    const node = { op, args, at };
    if (heightOf(node) > TALLEST) throw new FormulaError(`more than ${TALLEST} operations follow one another.`, at);
    return node;
  }

  private conjunction(): Node {
    let tree = this.comparison();
    for (let sign; (sign = this.take("&"));) tree = this.node("*", sign.at, tree, this.comparison());
    return tree;
  }

  /** a < b < c means a < b and b < c. */
  private comparison(): Node {
    let left = this.sum();
    let tree: Node | undefined;
    for (let sign; (sign = this.take(...COMPARISONS));) {
      const test = this.node(sign.kind, sign.at, left, (left = this.sum()));
      tree = tree ? this.node("*", sign.at, tree, test) : test;
    }
    return tree ?? left;
  }

  private sum(): Node {
    let tree = this.product();
    for (let sign; (sign = this.take("+", "-"));) tree = this.node(sign.kind, sign.at, tree, this.product());
    return tree;
  }

  private product(): Node {
    let last = this.signed();
    for (let tree = last, isDenominator = false; ;) {
      const { kind, at } = this.ahead;
      const isJuxtaposed = isName(kind) || isFunction(kind) || kind === "(" || (kind === "|" && !this.inBars);
      if (isJuxtaposed) this.checkJuxtaposed(last, isDenominator);
      else if (!this.take("*", "/")) return tree;
      isDenominator = kind === "/";
      last = this.signed();
      tree = this.node(isDenominator ? "/" : "*", at, tree, last);
    }
  }

  private signed(): Node {
    if (++this.depth > DEEPEST) throw new FormulaError(`it is nested more than ${DEEPEST} levels deep.`, this.ahead.at);
    const sign = this.take("+", "-");
    const tree = sign ? this.signed() : this.raised(this.atom());
    this.depth--;
    return sign?.kind === "-" ? this.node("neg", sign.at, tree) : tree;
  }

  private raised(base: Node): Node {
    const sign = this.take("^");
    if (!sign) return base;
    if (this.tokens[this.next + 1]?.kind === "^" && base.op !== "e")
      this.advice ??= "MATLAB takes powers from the left. For that, write (a^b)^c.";
    return this.node("^", sign.at, base, this.signed());
  }

  private enclosed(opening: Token, closing: string, count = 1, name?: string): Node[] {
    const outer = this.inBars;
    this.inBars = closing === "|";
    const args = [this.conjunction()];
    while (args.length < count) {
      if (!this.take(",")) throw new FormulaError("a comma and a second argument are missing.", this.ahead.at);
      args.push(this.conjunction());
    }
    this.inBars = outer;
    if (this.take(closing)) return args;
    if (this.ahead.kind === "end") throw new FormulaError("this bracket is never closed.", opening.at);
    if (name && this.ahead.kind === "," && !this.isDecimalComma())
      throw new FormulaError(`${name} takes ${count > 1 ? "two arguments" : "one argument"}.`, this.ahead.at);
    throw new FormulaError(this.unexpected(), this.ahead.at);
  }

  private call({ kind, at }: Token): Node {
    const count = BINARY.includes(kind) || kind === "pow" ? 2 : (OPERATORS[kind] ?? 1);
    const power = this.take("^");
    // sin^-1 is an inverse to some and a reciprocal to others.
    const exponent = power && this.take("number");
    if (power && !(Number(exponent?.value) > 0))
      throw new FormulaError(`write the power after the argument: ${kind}(x)^2.`, power.at);
    const opening = this.take("(");
    if (!opening && count > 1) throw new FormulaError(`${kind} needs two arguments in brackets.`, this.ahead.at);
    const typed = this.text.slice(at).match(/^\p{L}+/u)?.[0] ?? kind;
    const args = opening ? this.enclosed(opening, ")", count, typed) : [this.signed()];
    // Without brackets the argument runs to the next function or operator, as in sin 2x cos y.
    while (!opening && isName(this.ahead.kind)) args[0] = this.node("*", this.ahead.at, args[0], this.signed());
    const isCut = this.ahead.kind === "/" || (this.ahead.kind === "*" && isName(this.tokens[this.next + 1].kind));
    if (!opening && isCut) this.advice ??= `To give ${kind} a longer argument, put it in brackets.`;
    const tree = this.node(kind === "pow" ? "^" : kind, at, ...args);
    return power ? this.node("^", power.at, tree, number(Number(exponent?.value))) : tree;
  }

  /** u_xt is dx of the velocity, whose name is `$u'`. */
  private derivativeOf({ kind, at }: Token, marks: string): Node {
    const inSpace = [...marks.replace("t", "")];
    if (inSpace.includes("t"))
      throw new FormulaError("a second derivative in time can only stand on the left side.", at);
    return inSpace.reduce(
      (tree, axis) => this.node(`d${axis}`, at, tree),
      this.node(marks.includes("t") ? `${kind}'` : kind, at),
    );
  }

  private atom(): Node {
    const token = this.tokens[this.next++];
    const { kind, at, value = 0 } = token;
    if (kind === "number") return { ...number(value), at };
    if (token.marks) return this.derivativeOf(token, token.marks);
    if (isName(kind)) return this.node(kind, at);
    if (isFunction(kind)) return this.call(token);
    if (kind === "(") return this.enclosed(token, ")")[0];
    if (kind === "|") return this.node("abs", at, ...this.enclosed(token, "|"));
    throw new FormulaError(kind === "end" ? "the formula stops too early." : `a value is missing before ${kind}.`, at);
  }
}

/** Throws a `FormulaError`. Nothing that is typed is ever run as code. */
export function readFormula(text: string, vocabulary?: Vocabulary): { tree: Node; advice?: string } {
  if (text.length > LONGEST_FORMULA)
    throw new FormulaError(`it is longer than ${LONGEST_FORMULA} characters.`, LONGEST_FORMULA);
  const parser = new Parser(text, vocabulary);
  return { tree: parser.whole(), advice: parser.advice };
}

export const parseFormula = (text: string): Node => readFormula(text).tree;
