// What the formula parameters accept, and what `auto` derives from an exact solution.
import { derivative } from "../../formats/formula/derivative";
import { LONGEST_FORMULA, parseFormula, readFormula } from "../../formats/formula/parse";
import { formulaTex, formulaText } from "../../formats/formula/print";
import {
  FormulaError,
  apply,
  firstUse,
  minus,
  number,
  plus,
  sizeOf,
  times,
  visitor,
  type Node,
} from "../../formats/formula/tree";
import type { FormulaParameter, Reading } from "../../model/parameter";
import { memoize } from "../../runtime/memo";

const read = memoize((text: string, banned: string[]): Reading => {
  try {
    const { tree, advice } = readFormula(text);
    for (const name of banned) {
      const use = firstUse(tree, name);
      if (use)
        throw new FormulaError(
          name === "t"
            ? "a coefficient cannot depend on t."
            : name.length === 1
              ? "an input depends on t alone."
              : `only the source can use ${name}.`,
          use.at,
        );
    }
    visitor((node, self) => (node.op === "caputo" ? checkCaputo(node) : node.args.map(self)))(tree);
    return { tex: formulaTex(tree), ...(advice && { caution: `it is read as ${formulaText(tree)}. ${advice}` }) };
  } catch (error) {
    if (!(error instanceof FormulaError)) throw error;
    return { mistake: { position: error.position, message: error.message } };
  }
}, 32);

function checkCaputo({ args: [u] }: Node): void {
  const inner = firstUse(u, "caputo");
  if (inner) throw new FormulaError("caputo cannot stand inside caputo.", inner.at);
  derivative(u, "t");
}

type Formula = FormulaParameter["formula"];

export const COEFFICIENT: Formula = { allowed: "a formula in x and y", read: (text) => read(text, ["t", "caputo"]) };
export const DATUM: Formula = { allowed: "a formula in x, y and t", read: (text) => read(text, ["caputo"]) };
export const SOURCE: Formula = { ...DATUM, read: (text) => read(text, []) };
export const OPTIONAL: Formula = {
  allowed: `empty, or ${DATUM.allowed}`,
  read: (text) => (text.trim() ? DATUM.read(text) : {}),
};

/** Each formula between semicolons, with blanks in place of what precedes it, so that positions stay. */
export const forcingFormulas = (text: string): string[] =>
  [...text.matchAll(/[^;\s][^;]*/g)].map((found) => " ".repeat(found.index) + found[0]);

export const FORCING: Formula = {
  allowed: "empty, or formulas in t, separated by semicolons",
  read(text) {
    const readings = forcingFormulas(text).map((formula) => read(formula, ["x", "y", "caputo"]));
    return (
      readings.find(({ mistake }) => mistake) ?? {
        ...readings.find(({ caution }) => caution),
        tex: readings.map(({ tex }) => tex).join(";\\ "),
      }
    );
  },
};

interface Equation {
  exact: string;
  dimension: number;
  length: number;
  scheme: string;
  diffusion: string;
  velocityX: string;
  velocityY: string;
  reaction: string;
}

export interface Derived {
  source: string;
  initial: string;
  initialVelocity: string;
  boundaryValue: string;
  /** Why the source could not be derived. */
  problem?: string;
}

/** D u − ∇·(a∇u) + v·∇u + c u */
function sourceOf(u: Node, { scheme, dimension, diffusion, velocityX, velocityY, reaction }: Equation): Node {
  const rate = () => derivative(u, "t");
  let source = scheme === "l1" ? apply("caputo", u) : scheme === "leapfrog" ? derivative(rate(), "t") : rate();
  for (const [variable, velocity] of [
    ["x", velocityX],
    ["y", velocityY],
  ].slice(0, dimension)) {
    const slope = derivative(u, variable);
    source = minus(source, derivative(times(parseFormula(diffusion), slope), variable));
    source = plus(source, times(parseFormula(velocity), slope));
  }
  return plus(source, times(parseFormula(reaction), u));
}

function textOf(tree: Node): string {
  const text = sizeOf(tree) > LONGEST_FORMULA ? undefined : formulaText(tree);
  if (text === undefined || SOURCE.read(text).mistake)
    throw new FormulaError("its derivatives are too long to write down. Simplify it, or type the source.");
  return text;
}

const derive = memoize((equation: Equation): Derived => {
  const { exact, dimension, length } = equation;
  const zero = { source: "0", initialVelocity: "0", boundaryValue: "0" };
  const offCentre = (variable: string) =>
    `(${variable}${length === 1 ? "" : `/${formulaText(number(length))}`} - 0.5)^2`;
  if (!exact)
    return {
      ...zero,
      initial: `exp(-100*${dimension === 1 ? offCentre("x") : `(${offCentre("x")} + ${offCentre("y")})`})`,
    };
  const given = { ...zero, initial: exact, boundaryValue: exact };
  try {
    const u = parseFormula(exact);
    return { ...given, source: textOf(sourceOf(u, equation)), initialVelocity: textOf(derivative(u, "t")) };
  } catch (error) {
    if (!(error instanceof FormulaError)) throw error;
    return { ...given, problem: `exact, at position ${error.position + 1}: ${error.message}` };
  }
});

/** The data that make `exact` the solution. Without one they are zero, but for a bump at the start. */
export function derivedData({
  exact,
  dimension,
  length,
  scheme,
  diffusion,
  velocityX,
  velocityY,
  reaction,
}: Equation): Derived {
  return derive({ exact, dimension, length, scheme, diffusion, velocityX, velocityY, reaction });
}

/** Where a formula uses a name, from 1, or 0 if it does not. */
export const positionOf = memoize(
  (text: string, name: string): number => (text ? (firstUse(parseFormula(text), name)?.at ?? -1) + 1 : 0),
  32,
);
