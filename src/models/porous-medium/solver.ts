import { quietly, timed } from "../../runtime/workspace";
import type { Solution } from "../../model/solution";
import { lastWetNode, stepOnGrid } from "./finiteDifference";
import { isDiffusion, type PorousParams, type RuleName } from "./parameters";
import { gridPictures, volterraPictures } from "./pictures";
import { ROUND_OFF, endValue, errorOf, guaranteedOrder, march, wettingFront, type March } from "./volterra";

export { charts } from "./charts";

function solveOnGrid(p: PorousParams): Solution {
  const u = timed("stepping", () => stepOnGrid(p));
  const [wet, step] = [lastWetNode(p, u, p.nt), p.domainLength / p.nx];
  let mass = step / 2;
  for (let j = 1; j < p.nx; j++) mass += step * u(p.nt, j);
  const warnings = [];
  if (wet >= p.nt)
    warnings.push(
      "The front is held back: this scheme wets at most one cell a step. Take more time steps, or fewer intervals.",
    );
  if (wet === p.nx - 1)
    warnings.push("The moisture has reached the end of the domain, and drains there. Lengthen the domain.");
  return { stop: "direct", metrics: { wettingFront: wet * step, mass }, warnings, ...gridPictures(p, u) };
}

/** log₂ of the ratio of the changes in y(1) from N to 2N and from 2N to 4N, unless they are round-off. */
function estimatedOrder(p: PorousParams, rule: RuleName, solved: March): number | undefined {
  const [middle, fine] = [2, 4].map((factor) => endValue(march({ ...p, nx: factor * p.nx }, [rule])[0]));
  const changes = [Math.abs(middle - endValue(solved)), Math.abs(fine - middle)];
  return Math.min(...changes) > ROUND_OFF * fine ? Math.log2(changes[0] / changes[1]) : undefined;
}

function moisture(p: PorousParams, solved: March): Solution["metrics"] {
  const front = wettingFront(p, solved);
  const amplitude = front ** (2 / p.exponent);
  return {
    wettingFront: front,
    boundaryValue: amplitude * endValue(solved),
    mass: front * amplitude * solved.integral,
  };
}

export function solve(p: PorousParams): Solution {
  const rule = p.method;
  if (rule === "finite-difference") return solveOnGrid(p);
  const wantsOrder = p.estimateOrder === "yes";
  const [solved] = wantsOrder ? quietly(() => march(p, [rule])) : march(p, [rule]);
  const [error, order] = [errorOf(p, solved), wantsOrder ? estimatedOrder(p, rule, solved) : undefined];
  const guaranteed = rule === "trapezoidal" ? guaranteedOrder(solved) : undefined;
  return {
    stop: "direct",
    metrics: {
      ...(isDiffusion(p) && moisture(p, solved)),
      startValue: solved.v[0],
      endValue: endValue(solved),
      ...(error !== undefined && { error }),
      ...(order !== undefined && { order }),
      ...(guaranteed !== undefined && { guaranteedOrder: guaranteed }),
      theoremConstant: solved.theoremConstant,
    },
    warnings:
      wantsOrder && order === undefined
        ? ["There is no order to estimate: the three grids agree but for round-off."]
        : [],
    ...volterraPictures(p, rule, solved),
  };
}
