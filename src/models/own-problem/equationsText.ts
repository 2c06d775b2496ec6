// The parameter `equations`, and what is known of a typed system without discretising it.
import { endsOf, sideOf } from "../../formats/equations/conditions";
import { numberOf, placeIn, type Equations } from "../../formats/equations/equations";
import { caputoOrder, readEquations } from "../../formats/equations/read";
import { nameTex } from "../../formats/formula/print";
import { FormulaError, findNode, number, type Node } from "../../formats/formula/tree";
import type { Params, TextParameter, TextReading } from "../../model/parameter";
import { memoize } from "../../runtime/memo";
import { EXAMPLES } from "./examples";
import type { OwnParams } from "./parameters";

const read = memoize(readEquations, 8);

const reading = memoize((text: string): TextReading => {
  const { constants, typeset, mistake } = read(text);
  return {
    typeset,
    constants: constants.map(({ name, value, line, range }) => ({
      name,
      value,
      line,
      symbol: nameTex(name),
      slider: range && {
        min: range.min,
        max: range.max,
        scale: range.isLog ? "log" : "linear",
        step: range.isLog ? undefined : 10 ** Math.floor(Math.log10((range.max - range.min) / 30)),
      },
    })),
    mistake: mistake && { position: 0, ...(text.trim() && placeIn(text, mistake.position)), message: mistake.message },
  };
}, 8);

export const EQUATIONS: TextParameter["text"] = {
  allowed: "a text with one statement to a line, such as u_t = u_xx",
  read: reading,
  starter: String(EXAMPLES[0].params.equations),
  // Backward Euler would damp a wave away.
  implies: (text): Params =>
    read(text).equations?.unknowns.some(({ order }) => order === 2)
      ? { operator: "equations", scheme: "crank-nicolson" }
      : { operator: "equations" },
};

/** Nothing, where the problem is given in another way or the text has a mistake. */
export const equationsOf = (p: OwnParams): Equations | undefined =>
  p.operator === "equations" ? read(p.equations).equations : undefined;

export function mistakeText(
  p: OwnParams,
  { position: at, message }: Pick<FormulaError, "position" | "message">,
): string {
  const { line, position } = placeIn(p.equations, at);
  return `equations, line ${line + 1}, position ${position + 1}: ${message}`;
}

/** By name, as the sliders have them. One whose name is taken has the key `name_`. */
export function constantValues(p: OwnParams): Map<string, number> {
  const params = p as unknown as Params;
  return new Map(
    read(p.equations).constants.map(({ name, value }) => [name, Number(params[`${name}_`] ?? params[name] ?? value)]),
  );
}

/** A number that the text fixes, if it does. A faulty one is left for `equationsConflict` to name. */
function fixedBy(p: OwnParams, tree: Node | undefined): number | undefined {
  try {
    const value = tree && numberOf(tree, constantValues(p));
    return Number(value) > 0 ? value : undefined;
  } catch (error) {
    if (error instanceof FormulaError) return undefined;
    throw error;
  }
}

export const typedFinalTime = (p: OwnParams) => fixedBy(p, equationsOf(p)?.finalTime);
export const typedTimeOrder = (p: OwnParams) => fixedBy(p, equationsOf(p)?.unknowns[0].caputo);

/** Whether any of the system's formulas has such a node. */
export const uses = ({ unknowns, conditions }: Equations, test: (op: string) => boolean): boolean =>
  [
    ...unknowns.flatMap(({ rate, initial, velocity }) => [rate, initial, velocity]),
    ...conditions.map(({ value }) => value),
  ].some((tree) => tree && findNode(tree, ({ op }) => test(op)));

/** What the sliders and the scheme may have broken in a text that was sound as typed. */
export function equationsConflict(p: OwnParams): { key: string; message: string } | undefined {
  const equations = equationsOf(p);
  if (!equations) return undefined;
  const { unknowns, axes, conditions, finalTime } = equations;
  const [{ caputo }] = unknowns;
  if (p.scheme === "l1" && !caputo)
    return { key: "scheme", message: "scheme l1 needs caputo(u, 0.5) or its like on the left side of the equations." };
  if (p.scheme === "leapfrog" && (unknowns.some(({ order }) => order < 2) || uses(equations, (op) => op.endsWith("'"))))
    return {
      key: "scheme",
      message: "scheme leapfrog needs u_tt on every left side, and no u_t on the right. Use crank-nicolson.",
    };
  try {
    const constants = constantValues(p);
    for (const interval of axes) endsOf(interval, constants);
    if (finalTime) endsOf({ name: "t", from: number(0), to: finalTime, periodic: false }, constants);
    for (const { place, axis, side } of conditions)
      if (place && sideOf(place, axes[axis], constants) !== side)
        throw new FormulaError("the sliders have moved this condition to the other end.", place.at);
    if (caputo) caputoOrder(caputo, constants);
    return undefined;
  } catch (error) {
    if (error instanceof FormulaError) return { key: "equations", message: mistakeText(p, error) };
    throw error;
  }
}
