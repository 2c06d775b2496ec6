import { isOwnName, visitor, type Node } from "../formula/tree";
import type { Equations } from "./equations";

const LINEAR = ["+", "-", "neg", "dx", "dy", "riesz", "conj", "real", "imag"];
const KINDS = ["steady", "varying", "nonlinear"] as const;

/** Judged by their form alone: what merely cancels counts as nonlinear. */
export function kindOf(trees: Node[], constants: Map<string, number>): Equations["kind"] {
  const judge = visitor<{ hasUnknown: boolean; hasTime: boolean; kind: number }>(({ op, args }, self) => {
    const parts = args.map(self);
    const [carriers, factors] = [true, false].map((wanted) => parts.filter((part) => part.hasUnknown === wanted));
    const isScaled = carriers.length === 1 && (op === "*" || (op === "/" && parts[0].hasUnknown));
    const own = carriers.length === 0 || LINEAR.includes(op) ? 0 : isScaled ? Number(factors[0].hasTime) : 2;
    return {
      hasUnknown: carriers.length > 0 || (isOwnName(op) && !constants.has(op.slice(1))),
      hasTime: op === "t" || parts.some((part) => part.hasTime),
      kind: Math.max(own, ...parts.map((part) => part.kind)),
    };
  });
  return KINDS[Math.max(...trees.map((tree) => judge(tree).kind))];
}
