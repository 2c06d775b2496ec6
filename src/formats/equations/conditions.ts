// Which conditions a system needs, and what each typed one says.
import { derivative } from "../formula/derivative";
import {
  FormulaError,
  apply,
  findNode,
  firstUse,
  minus,
  negate,
  number,
  over,
  rewritten,
  visitor,
  type Node,
} from "../formula/tree";
import { exactText } from "../numberText";
import {
  AXES,
  numberOf,
  plainDerivative,
  type Condition,
  type Equations,
  type Interval,
  type Unknown,
} from "./equations";

const HIGHEST_ORDER = 6;

export function endsOf({ name, from, to }: Interval, constants: Map<string, number>): number[] {
  const ends = [from, to].map((end) => numberOf(end, constants));
  if (!(ends[1] > ends[0])) throw new FormulaError(`the interval of ${name} must end after it starts.`, to.at);
  return ends;
}

const endText = (end: number) => exactText(Number(end.toPrecision(6)));

/** An end may be typed to six digits, as messages give it. */
export function sideOf(place: Node, interval: Interval, constants: Map<string, number>): number {
  const ends = endsOf(interval, constants);
  const at = numberOf(place, constants);
  const side = ends.findIndex((end) => Math.abs(end - at) <= 1e-5 * (ends[1] - ends[0]));
  if (side >= 0) return side;
  throw new FormulaError(
    `a condition holds at an end of the interval: ${interval.name} = ${ends.map(endText).join(" or ")}.`,
    place.at,
  );
}

/** How often an unknown is differentiated along an axis, or −1 where it does not occur. */
const orderIn = (tree: Node, name: string, axis: number) =>
  visitor<number>(({ op, args }, self) => {
    const below = op === `$${name}` || op === `$${name}'` ? 0 : Math.max(-1, ...args.map(self));
    return below >= 0 && op === `d${AXES[axis]}` ? below + 1 : below;
  })(tree);

/** Solves left = right for the highest derivative of the unknown across the boundary. */
export function solvedCondition(left: Node, right: Node, name: string, axis: number, at: number) {
  const order = Math.max(orderIn(left, name, axis), orderIn(right, name, axis));
  const isTarget = (node: Node) => {
    const plain = plainDerivative(node, axis);
    return plain?.op === `$${name}` && plain.order === order;
  };
  const gap = (target: Node) => {
    const [a, b] = [left, right].map((side) => rewritten(side, (node) => (isTarget(node) ? target : undefined)));
    return minus(a, b);
  };
  const factor = derivative(gap(apply("?")), "?");
  if (factor.value === 0 || firstUse(factor, "?")) {
    const target = order ? `${name}_${AXES[axis].repeat(order)}` : name;
    throw new FormulaError(`this condition must be linear in ${target}, as in ${target}(${AXES[axis]}=…) = ….`, at);
  }
  return { order, value: negate(over(gap(number(0)), factor)) };
}

type Draft = Pick<Equations, "unknowns" | "axes" | "conditions">;

export function highestOrder({ unknowns, axes }: Draft, name: string, axis: number): number {
  const orders = unknowns.map(({ rate }) => orderIn(rate, name, axis));
  const order = Math.max(0, ...orders);
  const { at } = unknowns[Math.max(0, orders.indexOf(order))];
  if (order > HIGHEST_ORDER) throw new FormulaError(`the highest order of a derivative is ${HIGHEST_ORDER}.`, at);
  if (!axes[axis].periodic && order > 2 && order !== 4)
    throw new FormulaError(`a derivative of order ${order} needs a periodic interval.`, at);
  return order;
}

/** Completes the conditions along one axis from the exact solution, and names any that is missing or surplus. */
function completeAxis(draft: Draft, axis: number, constants: Map<string, number>): Condition[] {
  const { unknowns, axes } = draft;
  const variable = AXES[axis];
  const ends = endsOf(axes[axis], constants).map(endText);
  const added: Condition[] = [];
  const typedFor = ({ name }: Unknown) =>
    draft.conditions.filter((given) => given.unknown === name && given.axis === axis);
  const surplus = (condition: Condition, reason: string) =>
    new FormulaError(`this condition on ${condition.unknown} is surplus: ${reason}.`, condition.place?.at);
  const missing = ({ name, at }: Unknown, where: string, example: string) =>
    new FormulaError(
      `a boundary condition for ${name} is missing at ${where}. Add ${example}, or make the interval periodic.`,
      at,
    );
  const transported: Unknown[] = [];

  for (const unknown of unknowns) {
    const { name, exact } = unknown;
    const typed = typedFor(unknown);
    const isRiesz = unknowns.some(({ rate }) =>
      findNode(rate, ({ op, args }) => op === "riesz" && args[0].op === `$${name}`),
    );
    const order = Math.max(highestOrder(draft, name, axis), isRiesz ? 2 : 0);
    if (typed[0] && axes[axis].periodic) throw surplus(typed[0], `${variable} is periodic`);
    if (typed[0] && order === 0) throw surplus(typed[0], `no equation has a derivative of ${name} in ${variable}`);
    if (axes[axis].periodic || order === 0) continue;
    const tooHigh = typed.find((given) => given.order >= Math.max(order, 2));
    if (tooHigh) throw surplus(tooHigh, "its order must be below that of the equation");
    const nonzero = isRiesz && typed.find((given) => given.order > 0 || given.value.value !== 0);
    if (nonzero) throw new FormulaError(`riesz takes ${name} = 0 at both ends and beyond.`, nonzero.place?.at);
    if (order === 1) transported.push(unknown);
    for (const side of [0, 1]) {
      const here = typed.filter((given) => given.side === side);
      const extra = here.find(
        (given, k) => k >= order / 2 || here.findIndex((other) => other.order === given.order) < k,
      );
      if (extra) throw surplus(extra, `${name} has its condition at ${variable} = ${ends[side]} already`);
      if (order === 1 || here.length === order / 2) continue;
      const value = isRiesz ? number(0) : exact;
      const at = `(${variable}=${ends[side]})`;
      if (!value || here.length + 1 < order / 2 || here[0]?.order === 0)
        throw missing(
          unknown,
          `${variable} = ${ends[side]}`,
          order > 2
            ? `two of ${name}${at}, ${name}_${variable}${at} and their like`
            : `${name}${at} = … or ${name}_${variable}${at} = …`,
        );
      added.push({ unknown: name, axis, side, order: 0, value });
    }
  }

  // A system of first order takes one condition for each equation, on whichever unknowns and sides its waves enter.
  const carried = transported.filter(({ rate }) => transported.some(({ name }) => orderIn(rate, name, axis) > 0));
  const typed = transported.flatMap(typedFor);
  if (typed.length > carried.length)
    throw surplus(
      typed[typed.length - 1],
      `with only first derivatives in ${variable}, there ${carried.length === 1 ? "is one" : `are ${carried.length}`} in all, where the flow enters`,
    );
  for (const unknown of typed.length < carried.length ? carried.filter((other) => !typedFor(other)[0]) : []) {
    const { name, exact } = unknown;
    if (!exact)
      throw missing(
        unknown,
        "the end where the flow enters",
        `${name}(${variable}=${ends[0]}) = … or ${name}(${variable}=${ends[1]}) = …`,
      );
    added.push(...[0, 1].map((side) => ({ unknown: name, axis, side, order: 0, value: exact })));
  }
  return added;
}

/** Adds what an exact solution supplies. Throws a `FormulaError` that names a missing or surplus condition. */
export function completeConditions(draft: Draft, constants: Map<string, number>): void {
  for (const unknown of draft.unknowns) {
    const { name, exact, at } = unknown;
    unknown.initial ??= exact;
    if (unknown.order === 2) unknown.velocity ??= exact && derivative(exact, "t");
    if (!unknown.initial) throw new FormulaError(`the initial value of ${name} is missing. Add ${name}(t=0) = ….`, at);
    if (unknown.order === 2 && !unknown.velocity)
      throw new FormulaError(`the initial velocity of ${name} is missing. Add ${name}_t(t=0) = ….`, at);
  }
  draft.conditions.push(...draft.axes.flatMap((_, axis) => completeAxis(draft, axis, constants)));
}
