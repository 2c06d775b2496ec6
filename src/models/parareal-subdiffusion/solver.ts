import { quietly, timed } from "../../runtime/workspace";
import type { Solution } from "../../model/solution";
import { columnNorm, worstColumn } from "./factor";
import { drawsFullHistory, referenceOf, type PararealParams, type Serial } from "./parameters";
import { parareal } from "./parareal";
import { fieldsOf, filmsOf } from "./pictures";
import { distance, exactAmplitude, largestChange, lastLevel, problemOf, weightedSum, type Problem } from "./problem";
import { stepSerially } from "./propagator";

export { charts } from "./charts";

function measure(problem: Problem, levels: Float64Array, reference?: Float64Array): Solution["metrics"] {
  const [{ p }, final] = [problem, lastLevel(problem, levels)];
  const exact = problem.sine.map((value) => value * exactAmplitude(p, p.finalTime));
  return {
    ...(reference && {
      error: distance(problem, final, lastLevel(problem, reference)),
      maxError: largestChange(levels, reference),
    }),
    ...(p.example === "manufactured" && { exactError: distance(problem, final, exact) }),
    solutionNorm: distance(problem, final),
    midValue: weightedSum(problem.middle, final),
  };
}

export function solve(p: PararealParams): Solution {
  const [problem, reference] = [problemOf(p), referenceOf(p)];
  const stepped: Partial<Record<Serial, Float64Array>> = {};
  const serial = (method: Serial) => (stepped[method] ??= timed("stepping", () => stepSerially(problem, method)));
  const outcome = (levels: Float64Array, metrics: Solution["metrics"]) => ({
    metrics: { ...metrics, ...measure(problem, levels, reference && quietly(() => serial(reference))) },
    warnings: [],
    fields: () => fieldsOf(problem, levels),
  });
  if (p.method !== "parareal") return { ...outcome(serial(p.method), { iterations: 0 }), stop: "direct" };

  const [run, worst] = [parareal(problem), worstColumn(p)];
  const { changes, stop } = run;
  const ranOut = stop === "converged" && changes.length === p.nt && p.nt > 1 && changes[p.nt - 1] >= p.tol && p.tol > 0;
  return {
    ...outcome(run.levels, {
      iterations: changes.length,
      ...(changes.length > 0 && { lastIncrement: changes[changes.length - 1] }),
      contraction: columnNorm(worst),
    }),
    stop,
    warnings: ranOut ? ["It took a sweep for every slice. Two-level stepping gives the same answer sooner."] : [],
    history: { label: "largest change d_{k}", unit: "sweep", values: changes, first: 1, stride: 1, tolerance: p.tol },
    films() {
      const fullHistory = drawsFullHistory(p) ? quietly(() => serial("sequential")) : undefined;
      return filmsOf(problem, run, { twoLevel: quietly(() => serial("sequential-two-level")), fullHistory }, worst);
    },
  };
}
