// How fast an equation carries its own unknown along an axis, and how strongly it diffuses it.
import { AXES, isDerivative } from "../../../formats/equations/equations";
import { derivative } from "../../../formats/formula/derivative";
import { apply, number, plus, rewritten, times, type Node } from "../../../formats/formula/tree";

const [ZERO, ONE] = [0, 1].map(number);

export interface Transport {
  /** The factor of u_x, from terms outside and inside a derivative. */
  plain: Node;
  conservative: Node;
  /** The factor of u_xx. */
  diffusion: Node;
}

export function transportOf(rate: Node, component: number, axis: number): Transport {
  const [own, along] = [`$${component}`, `d${AXES[axis]}`];
  const isSlope = ({ op, args }: Node) => op === along && args[0].op === own;
  const isOpaque = ({ op }: Node) => isDerivative(op) || op === "riesz";
  const bySlope = (tree: Node) =>
    derivative(tree, "", (node) => (isOpaque(node) ? (isSlope(node) ? ONE : ZERO) : undefined));
  const byValue = (tree: Node) =>
    derivative(
      rewritten(tree, (node) => (isSlope(node) ? ZERO : undefined)),
      own,
      (node) => (isOpaque(node) ? ZERO : undefined),
    );
  const throughFluxes = (by: (flux: Node) => Node) =>
    derivative(rate, "", (node) =>
      isOpaque(node) ? (node.op === along && !isSlope(node) ? by(node.args[0]) : ZERO) : undefined,
    );
  return { plain: bySlope(rate), conservative: throughFluxes(byValue), diffusion: throughFluxes(bySlope) };
}

/** First-order upwinding is central differencing with the diffusion |a|h/2, which a flux gets in conservative form. */
export function upwinded(rate: Node, component: number, steps: number[]): Node {
  return steps.reduce((sum, h, axis) => {
    const { plain, conservative } = transportOf(rate, component, axis);
    const d = (tree: Node) => (tree.value === 0 ? tree : apply(`d${AXES[axis]}`, tree));
    const added = (speed: Node) => (speed.value === 0 ? speed : times(number(h / 2), apply("abs", speed)));
    const slope = d(apply(`$${component}`));
    return plus(sum, plus(times(added(plain), d(slope)), d(times(added(conservative), slope))));
  }, rate);
}
