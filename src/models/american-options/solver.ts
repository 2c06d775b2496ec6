import { linearOutcome } from "../../analysis/outcome";
import type { Films } from "../../model/film";
import type { Solution } from "../../model/solution";
import { solveAllAtOnce, type PolicyRun } from "./allAtOnce";
import { CONTRACTS, type AmericanParams } from "./parameters";
import { Pictures, residualFilm } from "./pictures";
import { choosePolicy } from "./policy";
import { discretise, pricesOf, spotPrice } from "./problem";
import { projection } from "./spectrum";
import { stepInTime } from "./stepping";
import { doubtOf } from "./system";
import { meshWarnings } from "./warnings";

export const charts = { projection };
export { spectrum } from "./spectrum";
export { system } from "./system";

/** The prices from the literature against which the paper measures its errors. They are data, and no result of ours. */
const BENCHMARKS = { "black-scholes": 4.820608, spread: 6.932875, heston: 0.795968 };

const isPapersContract = (p: AmericanParams) =>
  Object.entries(CONTRACTS[p.example]).every(([key, value]) => p[key as keyof AmericanParams] === value);

function outcomeOf(p: AmericanParams, run: PolicyRun): Omit<Solution, "metrics"> {
  const outcome = linearOutcome(run.krylov, p.tol, run.trueResidual, doubtOf(p));
  const unfinished = run.stops.filter((stop) => stop !== "converged").length;
  if (unfinished > 0)
    outcome.doubts.push(
      `GMRES stopped short of its tolerance in ${unfinished} of ${run.stops.length} policy iterations.`,
    );
  const history = outcome.history && { ...outcome.history, unit: "GMRES step, over all policies" };
  return { ...outcome, history, stop: run.krylov ? "converged" : "direct" };
}

export function solve(p: AmericanParams): Solution {
  const problem = discretise(p);
  const stepped = p.method === "sequential" ? stepInTime(p, problem) : undefined;
  const run = stepped ?? solveAllAtOnce(p, problem);
  const together = "policies" in run ? run : undefined;
  const outcome = together ? outcomeOf(p, together) : { stop: "direct" as const, warnings: [] as string[] };
  if (!run.converged)
    outcome.warnings.push(`The policy had not settled after maxPolicyIterations = ${p.maxPolicyIterations}.`);

  const prices = pricesOf(problem, run.u);
  const [price, iterations] = [spotPrice(p, problem.market, prices), together?.krylov?.iterations ?? 0];
  const policyIterations = "count" in run ? run.count : run.policies.length;
  return {
    ...outcome,
    stop: run.converged ? outcome.stop : "iteration-limit",
    warnings: [...outcome.warnings, ...meshWarnings(p)],
    metrics: {
      price,
      ...(isPapersContract(p) ? { error: Math.abs(price - BENCHMARKS[p.example]) } : {}),
      policyIterations,
      iterations,
      averageIterations: iterations / policyIterations,
      complementarityResidual: together?.residuals.at(-1) ?? choosePolicy(problem, run.u).residual,
      unknowns: run.u.length,
    },
    fields: () => new Pictures(p, problem, prices).fields(),
    films(): Films {
      const pictures = new Pictures(p, problem, prices);
      const policy = together ? [...pictures.policies(together), residualFilm(p, together)] : [];
      return { solution: [pictures.price(price), pictures.boundary()], policy };
    },
  };
}
