import { solveSystem, unlessSingular } from "../../analysis/solve";
import { logResidual, sampleField, uniformAxis, type Solution } from "../../model/solution";
import { locate } from "../../spacetime/stencils";
import { marketOf, type OptionParams } from "./parameters";
import { discretise, type Problem } from "./problem";
import { referencePrice } from "./reference";
import { modesChart } from "./spectrum";
import { system } from "./system";

export { spectrum } from "./spectrum";
export { system };
export const charts = { modes: modesChart };

const COARSE_MESH =
  "The first interval in s is wider than the strike, so the price is poor although the solver is not. Try the mesh that is dense near the strike, or nx ≥ 48.";

/** The price at level k and node (i, j) of the full mesh, boundaries and payoff included. */
function priceOnMesh({ s, v, payoff }: Problem, u: Float64Array) {
  const nv = v.length - 1;
  return (k: number, i: number, j: number) => {
    if (i === 0) return 0;
    if (k === 0) return payoff[(i - 1) * nv];
    return j === nv ? s[i] : u[(k - 1) * payoff.length + (i - 1) * nv + j];
  };
}

export const solve = (p: OptionParams): Solution =>
  unlessSingular({ singular: 1, unknowns: p.nt * p.nx * p.nv }, () => solveRegular(p));

function solveRegular(p: OptionParams): Solution {
  const problem = discretise(p);
  const { x: u, run, outcome } = solveSystem(system(p, problem));

  const [market, at] = [marketOf(p), priceOnMesh(problem, u)];
  const [inS, inV] = [locate(problem.s, market.strike), locate(problem.v, market.v0)];
  const alongV = (i: number) => (1 - inV.fraction) * at(p.nt, i, inV.cell) + inV.fraction * at(p.nt, i, inV.cell + 1);
  const price = (1 - inS.fraction) * alongV(inS.cell) + inS.fraction * alongV(inS.cell + 1);
  const [reference, iterations] = [referencePrice(p), run?.iterations ?? 0];
  if (problem.s[1] > market.strike) outcome.warnings.push(COARSE_MESH);
  return {
    ...outcome,
    metrics: {
      iterations,
      residualCount: iterations + 1,
      price,
      ...(reference ? { referencePrice: reference, error: Math.abs(price - reference) / reference } : {}),
      logResidual: logResidual(outcome.trueResidual),
      singular: 0,
      unknowns: u.length,
    },
    fields() {
      const space = [
        { label: "asset price s", values: problem.s },
        { label: market.kind === "heston" ? "variance v" : "volatility v", values: problem.v },
      ];
      const layout = { time: uniformAxis("t", 0, p.finalTime, p.nt), space };
      return [
        sampleField({ ...layout, name: "Time value", label: "u − payoff" }, (k, i, j) => at(k, i, j) - at(0, i, j)),
        sampleField({ ...layout, name: "Price", label: "u" }, at),
      ];
    },
  };
}
