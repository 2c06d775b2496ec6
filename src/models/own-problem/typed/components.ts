// A typed system as real equations of first order (or all of second, for leapfrog), with its constants put in.
import { endsOf } from "../../../formats/equations/conditions";
import type { Condition, Equations } from "../../../formats/equations/equations";
import { derivative } from "../../../formats/formula/derivative";
import { apply, findNode, isOwnName, number, type Node } from "../../../formats/formula/tree";
import { complexParts, type Parts } from "./complexParts";

/** One real unknown. In formulas it is `$k`, for its place k in the list. */
export interface Component {
  name: string;
  isImaginary: boolean;
  /** It was added to make an equation of second order into two of first. */
  isVelocity: boolean;
  rate: Node;
  initial: Node;
  velocity?: Node;
  exact?: Node;
  conditions: Condition[];
}

export interface RealSystem {
  components: Component[];
  axes: { from: number; to: number; periodic: boolean }[];
}

const hasUnknown = (tree: Node, constants: Map<string, number>) =>
  findNode(tree, ({ op }) => isOwnName(op) && !constants.has(op.slice(1)));

type Variable = Omit<Component, "isImaginary">;

function variablesOf(
  { unknowns, conditions }: Equations,
  constants: Map<string, number>,
  keepsSecondOrder: boolean,
): Variable[] {
  return unknowns.flatMap(({ name, order, rate, initial = number(0), velocity, exact }): Variable[] => {
    const own = {
      name,
      rate,
      initial,
      velocity,
      exact,
      isVelocity: false,
      conditions: conditions.filter(({ unknown }) => unknown === name),
    };
    if (order === 1 || keepsSecondOrder) return [own];
    const ofVelocity = own.conditions
      .filter(({ value }) => !hasUnknown(value, constants))
      .map((condition) => ({ ...condition, value: derivative(condition.value, "t") }));
    return [
      { ...own, rate: apply(`$${name}'`) },
      { name: `${name}'`, rate, initial: velocity ?? number(0), isVelocity: true, conditions: ofVelocity },
    ];
  });
}

export function realSystem(
  equations: Equations,
  constants: Map<string, number>,
  keepsSecondOrder: boolean,
): RealSystem {
  const variables = variablesOf(equations, constants, keepsSecondOrder);
  const complex = new Set<string>();
  for (;;) {
    const slots = variables.flatMap((variable) =>
      (complex.has(variable.name) ? [0, 1] : [0]).map((part) => ({ variable, part })),
    );
    const partsOf = complexParts((op): Parts | undefined => {
      if (!isOwnName(op)) return undefined;
      const name = op.slice(1);
      const k = slots.findIndex(({ variable }) => variable.name === name);
      return k < 0
        ? [number(constants.get(name) ?? NaN), number(0)]
        : [apply(`$${k}`), complex.has(name) ? apply(`$${k + 1}`) : number(0)];
    });
    const found = variables.find(
      ({ name, rate, initial, velocity, exact, conditions }) =>
        !complex.has(name) &&
        [rate, initial, velocity, exact, ...conditions.map(({ value }) => value)].some(
          (tree) => tree && partsOf(tree)[1].value !== 0,
        ),
    );
    if (found) {
      complex.add(found.name);
      continue;
    }
    return {
      components: slots.map(({ variable: { rate, initial, velocity, exact, conditions, ...rest }, part }) => ({
        ...rest,
        isImaginary: part === 1,
        rate: partsOf(rate)[part],
        initial: partsOf(initial)[part],
        velocity: velocity && partsOf(velocity)[part],
        exact: exact && partsOf(exact)[part],
        conditions: conditions.map((condition) => ({ ...condition, value: partsOf(condition.value)[part] })),
      })),
      axes: equations.axes.map((interval) => {
        const [from, to] = endsOf(interval, constants);
        return { from, to, periodic: interval.periodic };
      }),
    };
  }
}
