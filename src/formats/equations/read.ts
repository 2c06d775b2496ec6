// From statements to a system of equations. The text is parsed, and never run.
import { LONGEST_FORMULA, readFormula } from "../formula/parse";
import { formulaTex, formulaText, nameTex } from "../formula/print";
import type { Vocabulary } from "../formula/tokens";
import { FormulaError, findNode, heightOf, isOwnName, rewritten, type Node } from "../formula/tree";
import { completeConditions, endsOf, highestOrder, sideOf, solvedCondition } from "./conditions";
import { AXES, isDerivative, numberOf, type Condition, type Equations, type Interval, type Unknown } from "./equations";
import { kindOf } from "./linearity";
import { NAME, constantsOf, statementsOf, type Constant, type Statement } from "./lines";

const MOST_UNKNOWNS = 6;
/** Of a formula once its definitions are written out. */
const TALLEST = 400;

const pattern = (source: string) => new RegExp(source.replaceAll("NAME", NAME).replaceAll(" ", "\\s*"), "du");
const EVOLUTION = pattern(String.raw`^(?:(NAME?)(_tt?|['′]{1,2})|caputo \( (NAME) ,([^=]*)\)) =`);
const INTERVAL = pattern(String.raw`^([xyt]) (?:in|∈) [\[(]([^,]*),(.*)[\])] ,? (periodic)?$`);
const EXACT = pattern(String.raw`^exact\s+(NAME) (?:\([xyt,\s]*\) )?=`);
const DEFINITION = pattern("^(NAME) =");
const INITIAL = pattern(String.raw`^(NAME?)(_t|['′])? \( (?:[xy] , )*(t = )?0(?:\.0*)? \) =`);
/** The `(x=1)` of a condition. */
const PLACE = /\(\s*([xyt])\s*=((?:[^()]|\([^()]*\))*)\)/dgu;

const span = (found: RegExpMatchArray, group: number) => found.indices?.[group] ?? [0, 0];
const isUsed = (trees: Node[], name: string) => trees.some((tree) => findNode(tree, ({ op }) => op === `$${name}`));

class Reader {
  readonly typeset: string[] = [];
  private readonly values: Map<string, number>;
  private readonly vocabulary: Vocabulary;
  private readonly definitions = new Map<string, { tree: Node; written?: Node; isOpen?: boolean }>();
  private readonly unknowns: Unknown[] = [];
  private readonly intervals = new Map<string, Interval>();
  private readonly conditions: Condition[] = [];
  private readonly cautions: Equations["cautions"] = [];
  private readonly parsed: Node[] = [];
  private axes: Interval[] = [];

  constructor(
    private readonly statements: Statement[],
    private readonly constants: Constant[],
  ) {
    this.values = new Map(constants.map(({ name, value }) => [name, value]));
    const unknowns: string[] = [];
    const others: string[] = [];
    const variables = ["t", ...statements.flatMap(({ text }) => INTERVAL.exec(text)?.[1] ?? [])];
    for (const { text, at } of statements) {
      const evolution = EVOLUTION.exec(text);
      const name = evolution ? (evolution[1] ?? evolution[3]) : DEFINITION.exec(text)?.[1];
      if (!name) continue;
      if (variables.includes(name)) throw new FormulaError(`${name} is a variable, and cannot be defined.`, at);
      if (unknowns.includes(name) || others.includes(name)) throw new FormulaError(`${name} is defined twice.`, at);
      (evolution ? unknowns : others).push(name);
      if (unknowns.length > MOST_UNKNOWNS)
        throw new FormulaError(`there can be ${MOST_UNKNOWNS} unknowns at most.`, at);
    }
    this.vocabulary = { unknowns, others };
  }

  /** Part of a statement, with positions that count from the start of the text. */
  private parse({ text, at }: Statement, [from, to]: (number | undefined)[]): Node {
    const { tree, advice } = readFormula(" ".repeat(at + (from ?? 0)) + text.slice(from, to), this.vocabulary);
    if (advice)
      this.cautions.push({ at, message: `it is read as ${formulaText(tree).replaceAll("$", "")}. ${advice}` });
    this.parsed.push(tree);
    return tree;
  }

  /** With its definitions and `lap` written out. */
  private written(tree: Node): Node {
    const result = rewritten(tree, (node, self) => {
      const { op, args, at } = node;
      const variable = isDerivative(op) ? op[1] : op === "lap" || op === "riesz" ? "x" : op;
      if (AXES.includes(variable) && !this.intervals.has(variable))
        throw new FormulaError(`there is no interval for ${variable}. Add a line such as ${variable} in [0, 1].`, at);
      if (op === "lap") {
        const twice = this.axes.map(({ name }) => ({
          op: `d${name}`,
          at,
          args: [{ op: `d${name}`, at, args: [self(args[0])] }],
        }));
        return twice[1] ? { op: "+", at, args: twice } : twice[0];
      }
      if (op === "riesz") this.checkRiesz(node, self(args[1]));
      if (op.endsWith("'") && this.unknowns.find(({ name }) => op === `$${name}'`)?.order !== 2)
        throw new FormulaError(
          `${op.slice(1, -1)}_t can stand here only if its equation is of second order in time.`,
          at,
        );
      const definition = isOwnName(op) ? this.definitions.get(op.slice(1)) : undefined;
      if (!definition || definition.written) return definition?.written;
      if (definition.isOpen) throw new FormulaError(`${op.slice(1)} is defined through itself.`, at);
      if ([...this.definitions.values()].filter(({ isOpen, written }) => isOpen && !written).length > 8)
        throw new FormulaError("its definitions are nested too deeply.", at);
      definition.isOpen = true;
      return (definition.written = this.written(definition.tree));
    });
    if (heightOf(result) > TALLEST)
      throw new FormulaError("with its definitions written out, this is too long.", tree.at);
    return result;
  }

  private checkRiesz({ args: [u], at }: Node, order: Node): void {
    if (!this.vocabulary.unknowns.some((name) => u.op === `$${name}`))
      throw new FormulaError("riesz takes an unknown and an order, as in riesz(u, 1.5).", at);
    if (this.axes.length > 1 || this.axes[0].periodic)
      throw new FormulaError("riesz needs one space variable, on an interval that is not periodic.", at);
    rieszOrder(order, this.values);
  }

  /** A formula that is known before the solution is. */
  private datum(tree: Node, what: string): Node {
    const written = this.written(tree);
    const use = findNode(written, ({ op }) => isOwnName(op) && !this.values.has(op.slice(1)));
    if (use) throw new FormulaError(`${what} cannot depend on an unknown.`, use.at);
    return written;
  }

  private unknownNamed(name: string, at: number): Unknown {
    const unknown = this.unknowns.find((other) => other.name === name);
    if (unknown) return unknown;
    throw new FormulaError(`${name} is not an unknown: it has no line ${name}_t = ….`, at);
  }

  /** Reads what other statements refer to, and returns its TeX. */
  private declare(statement: Statement): string | undefined {
    const { text, at } = statement;
    let found;
    if ((found = EVOLUTION.exec(text))) {
      const name = found[1] ?? found[3];
      const caputo = found[3] ? this.parse(statement, span(found, 4)) : undefined;
      const order = /tt|['′]{2}/.test(found[2] ?? "") ? 2 : 1;
      const rate = this.parse(statement, [found[0].length]);
      this.unknowns.push({ name, at, order, caputo, rate });
      const left = caputo
        ? `\\partial_t^{${formulaTex(caputo)}} ${nameTex(name)}`
        : `${nameTex(name)}_{${"t".repeat(order)}}`;
      return `${left} = ${formulaTex(rate)}`;
    }
    if ((found = INTERVAL.exec(text))) {
      const [, name, , , periodic] = found;
      if (this.intervals.has(name)) throw new FormulaError(`${name} has an interval already.`, at);
      const [from, to] = [span(found, 2), span(found, 3)].map((part) => this.parse(statement, part));
      this.intervals.set(name, { name, from, to, periodic: !!periodic });
      if (name === "t" && (from.value !== 0 || periodic))
        throw new FormulaError("time runs from 0, as in t in [0, 2].", at);
      return `${name} \\in [${formulaTex(from)},\\, ${formulaTex(to)}]${periodic ? "\\text{, periodic}" : ""}`;
    }
    if (!(found = DEFINITION.exec(text))) return undefined;
    if (this.values.has(found[1])) return "";
    const tree = this.parse(statement, [found[0].length]);
    this.definitions.set(found[1], { tree });
    return `${nameTex(found[1])} = ${formulaTex(tree)}`;
  }

  /** Reads an exact solution or a condition, and returns its TeX. */
  private constrain(statement: Statement): string {
    const { text, at } = statement;
    const [exact, initial] = [EXACT, INITIAL].map((form) => form.exec(text));
    const found = exact ?? (initial && (initial[3] || initial[0].includes(",") || !this.axes[0]) ? initial : undefined);
    if (!found) return this.boundaryCondition(statement);
    const unknown = this.unknownNamed(found[1], at);
    const key = exact ? "exact" : found[2] ? "velocity" : "initial";
    const what = { exact: "an exact solution", velocity: "an initial velocity", initial: "an initial value" }[key];
    if (unknown[key]) throw new FormulaError(`this line is surplus: ${unknown.name} has ${what} already.`, at);
    if (key === "velocity" && unknown.order < 2)
      throw new FormulaError(
        `this condition is surplus: the equation for ${unknown.name} is of first order in time.`,
        at,
      );
    const tree = this.parse(statement, [found[0].length]);
    unknown[key] = this.datum(tree, what);
    const mark = exact ? "^{\\text{exact}}" : `${found[2] ? "_t" : ""}\\big|_{t=0}`;
    return `${nameTex(unknown.name)}${mark} = ${formulaTex(tree)}`;
  }

  private boundaryCondition(statement: Statement): string {
    const { text, at } = statement;
    const places = [...text.matchAll(PLACE)];
    const bare = { ...statement, text: text.replace(PLACE, (whole) => " ".repeat(whole.length)) };
    const equals = bare.text.indexOf("=");
    if (!places[0] || equals < 0)
      throw new FormulaError(
        "a line must be like u_t = …, name = …, x in [0, 1], u(t=0) = …, u(x=0) = … or exact u = ….",
        at,
      );
    const variable = places[0][1];
    if (variable === "t") throw new FormulaError("an initial condition is written u(t=0) = … or u_t(t=0) = ….", at);
    const other = places.find((place) => place[0].replace(/\s/g, "") !== places[0][0].replace(/\s/g, ""));
    if (other)
      throw new FormulaError(
        "a condition holds on one side. To join the ends, write periodic after the interval.",
        at + other.index,
      );
    const axis = AXES.indexOf(variable);
    if (!this.axes[axis])
      throw new FormulaError(`there is no interval for ${variable}. Add a line such as ${variable} in [0, 1].`, at);
    const word =
      text
        .slice(0, places[0].index)
        .trimEnd()
        .split(/[^\p{L}\d_]/u)
        .pop() ?? "";
    const { name } = this.unknownNamed(word.replace(/^\d+|_[xyt]+$/g, "") || "this", at);
    const typedPlace = this.parse(statement, span(places[0], 2));
    const place = this.written(typedPlace);
    const sides = [[0, equals], [equals + 1]].map((part) => this.parse(bare, part));
    const { order, value } = solvedCondition(this.written(sides[0]), this.written(sides[1]), name, axis, at);
    const side = sideOf(place, this.axes[axis], this.values);
    this.conditions.push({
      unknown: name,
      axis,
      side,
      order,
      value: order ? value : this.datum(value, "a Dirichlet value"),
      place,
    });
    return `${sides.map(formulaTex).join(" = ")} \\text{ at } ${variable} = ${formulaTex(typedPlace)}`;
  }

  private checkTimeOrders(): void {
    const { unknowns } = this;
    for (const { caputo } of unknowns) if (caputo) caputoOrder(caputo, this.values);
    const odd = unknowns.find(
      ({ caputo }) => (caputo && formulaText(caputo)) !== (unknowns[0].caputo && formulaText(unknowns[0].caputo)),
    );
    if (odd)
      throw new FormulaError(
        "where one equation has a Caputo derivative, all must have one of the same order.",
        odd.at,
      );
  }

  read(): Equations {
    const { unknowns, conditions, cautions, intervals, statements } = this;
    const declared = statements.map((statement) => this.declare(statement));
    this.typeset.push(...declared.filter((tex): tex is string => !!tex));
    if (!unknowns[0]) {
      const stray = statements.find((_, k) => declared[k] === undefined);
      throw new FormulaError("there is no equation yet. Its left side must be u_t, u_tt or caputo(u, 0.5).", stray?.at);
    }
    const [x, y] = AXES.map((name) => intervals.get(name));
    if (y && !x) throw new FormulaError("the first space variable is x.", y.from.at);
    this.axes = [x, y].filter((interval) => !!interval);
    for (const interval of intervals.values()) {
      for (const end of ["from", "to"] as const) interval[end] = this.written(interval[end]);
      endsOf(interval, this.values);
    }
    for (const unknown of unknowns) {
      unknown.rate = this.written(unknown.rate);
      unknown.caputo &&= this.written(unknown.caputo);
    }
    this.checkTimeOrders();
    statements.forEach((statement, k) => declared[k] ?? this.typeset.push(this.constrain(statement)));
    const draft = { unknowns, axes: this.axes, conditions };
    completeConditions(draft, this.values);
    for (const { name, at } of this.constants)
      if (!isUsed(this.parsed, name))
        cautions.push({ at, message: `${name} is used nowhere in the text, and has no effect.` });
    const orders = this.axes.flatMap((_, axis) => unknowns.map(({ name }) => highestOrder(draft, name, axis)));
    const trees = [...unknowns.map(({ rate }) => rate), ...conditions.map(({ value }) => value)];
    return {
      ...draft,
      cautions,
      finalTime: intervals.get("t")?.to,
      spaceOrder: Math.max(0, ...orders),
      kind: kindOf(trees, this.values),
    };
  }
}

export function rieszOrder(tree: Node, constants: Map<string, number>): number {
  const order = numberOf(tree, constants);
  if (order > 0 && order <= 2) return order;
  throw new FormulaError(`the order of riesz must be above 0 and at most 2, but it is ${order}.`, tree.at);
}

export function caputoOrder(tree: Node, constants: Map<string, number>): number {
  const order = numberOf(tree, constants);
  if (order > 0 && order < 1) return order;
  throw new FormulaError(`the order of caputo must be above 0 and below 1, but it is ${order}.`, tree.at);
}

export interface EquationsReading {
  constants: Constant[];
  typeset: string[];
  /** One of these two is present. */
  equations?: Equations;
  mistake?: FormulaError;
}

export function readEquations(text: string): EquationsReading {
  const statements = statementsOf(text.slice(0, LONGEST_FORMULA));
  const constants = constantsOf(statements);
  let reader: Reader | undefined;
  try {
    if (text.length > LONGEST_FORMULA)
      throw new FormulaError(`the text is longer than ${LONGEST_FORMULA} characters.`, LONGEST_FORMULA);
    reader = new Reader(statements, constants);
    return { constants, equations: reader.read(), typeset: reader.typeset };
  } catch (error) {
    if (!(error instanceof FormulaError)) throw error;
    return { constants, mistake: error, typeset: reader?.typeset ?? [] };
  }
}
