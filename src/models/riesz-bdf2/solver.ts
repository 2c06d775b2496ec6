import { solveSystem } from "../../analysis/solve";
import { exactText, roundedText } from "../../formats/numberText";
import type { Chart, Series } from "../../model/chart";
import { dirichletFields, logResidual, uniformAxis, type Solution } from "../../model/solution";
import { polynomial, tabulateComplex } from "../../numerics/dense/complex";
import { extent } from "../../numerics/dense/vector";
import { circulantRoot } from "../../spacetime/alphaCirculant";
import { levelErrors } from "../../spacetime/separable";
import { BDF2 } from "./operators";
import { dimensionOf, type RieszParams } from "./parameters";
import { assemble, domainLength } from "./problem";
import { system } from "./system";

export { spectrum } from "./spectrum";
export { system };

export function solve(p: RieszParams): Solution {
  const { exact, initial, rightSide } = assemble(p);
  const { x: u, run, outcome } = solveSystem(system(p, rightSide));
  const errors = levelErrors(u, exact).max;
  return {
    ...outcome,
    metrics: {
      iterations: run?.iterations ?? 0,
      error: extent(errors)[1],
      finalError: errors[p.nt - 1],
      logResidual: logResidual(outcome.trueResidual),
      unknowns: u.length,
    },
    fields() {
      const space = ["x", "y"].slice(0, dimensionOf(p)).map((label) => uniformAxis(label, 0, domainLength(p), p.nx));
      return dirichletFields(uniformAxis("t", 0, p.finalTime, p.nt), space, u, exact, initial);
    },
  };
}

/** The paper's Figure 1: the eigenvalues λ_j of the time matrix C_α. */
function shifts({ nt, alpha }: RieszParams): Chart {
  const eigenvalues = (weight: number, count: number) => {
    const { re, im } = tabulateComplex(count, (j) => polynomial(BDF2, circulantRoot({ nt, alpha: weight }, j)));
    return { x: re, y: im };
  };
  const others = [1, 0.1, 0.01, 1e-4].map((weight, i): Series => ({
    name: `α = ${exactText(weight)}`,
    ...eigenvalues(weight, nt + 1),
    style: "line",
    colour: { ramp: 0.1 + i / 4 },
  }));
  const current = eigenvalues(alpha, nt);
  return {
    x: { label: "Re λ_{j}" },
    y: { label: "Im λ_{j}" },
    equalAxes: true,
    series: [...others, { name: "current α", ...current, style: "points", colour: "ink" }],
    caption: `Each λ_{j} shifts one spatial solve. The least real part is ${roundedText(extent(current.x)[0])}; it reaches 0 only at α = 1.`,
  };
}

export const charts = { shifts };
