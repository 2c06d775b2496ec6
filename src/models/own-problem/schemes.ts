import { gamma } from "../../numerics/functions/special";
import { backwardEuler, type Stencil } from "../../spacetime/evolution/pencil";
import { uniformL1 } from "../../spacetime/fractional";
import type { OwnParams } from "./parameters";

export function stencilOf({ scheme, nt, finalTime, timeOrder, theta }: OwnParams): Stencil {
  const step = finalTime / nt;
  if (scheme === "backward-euler") return backwardEuler(step);
  if (scheme === "crank-nicolson") return { ofMass: [1, -1], ofStiffness: [step / 2, step / 2] };
  if (scheme === "theta") return { ofMass: [1, -1], ofStiffness: [theta * step, (1 - theta) * step] };
  if (scheme === "bdf2") return { ofMass: [1.5, -2, 0.5], ofStiffness: [step] };
  if (scheme === "leapfrog") return { ofMass: [1, -2, 1], ofStiffness: [step ** 2 / 2, 0, step ** 2 / 2] };
  const scale = gamma(2 - timeOrder) * step ** timeOrder;
  return { ofMass: [...uniformL1(timeOrder, step, nt).column].map((weight) => scale * weight), ofStiffness: [scale] };
}
