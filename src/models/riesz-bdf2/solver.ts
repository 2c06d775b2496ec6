import { polynomial, tabulateComplex } from "../../numerics/dense/complex";
import { bicgstab } from "../../numerics/krylov/bicgstab";
import { gmres } from "../../numerics/krylov/gmres";
import { trueResidual } from "../../numerics/krylov/types";
import { extent } from "../../numerics/dense/vector";
import { circulantRoot } from "../../spacetime/alphaCirculant";
import { levelErrors } from "../../spacetime/separable";
import type { Chart, Series } from "../../model/chart";
import { fading, matrixChart } from "../../analysis/matrixChart";
import { exactText, roundedText } from "../../formats/numberText";
import {
  alphaDoubt,
  dirichletFields,
  linearOutcome,
  logResidual,
  uniformAxis,
  type Solution,
} from "../../model/solution";
import { BDF2, circulantOf, preconditioner, stepInTime, systemOperator } from "./operators";
import { dimensionOf, isPreconditioned, type RieszParams } from "./parameters";
import { assemble, domainLength, stiffnessColumns } from "./problem";

export { spectrum } from "./spectrum";

export function solve(p: RieszParams): Solution {
  const { exact, initial, rightSide } = assemble(p);
  const A = systemOperator(p);
  const options = { ...p, precondition: isPreconditioned(p) ? preconditioner(p, A) : undefined };
  const run = p.method === "sequential" ? undefined : { gmres, bicgstab }[p.solver](A, rightSide, options);
  const u = run?.x ?? stepInTime(p, rightSide);
  const residual = trueResidual(A, u, rightSide);
  const errors = levelErrors(u, exact).max;
  return {
    ...linearOutcome(run, p.tol, residual, alphaDoubt(p)),
    metrics: {
      iterations: run?.iterations ?? 0,
      error: extent(errors)[1],
      finalError: errors[p.nt - 1],
      logResidual: logResidual(residual),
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

/** A, or P where there is one, with the true spatial matrix and the unknowns in order of time. */
function matrix(p: RieszParams): Chart {
  const [n, [column], wraps] = [p.nx - 1, stiffnessColumns(p), isPreconditioned(p)];
  const entry = (i: number, j: number) => {
    const [level, other] = [Math.floor(i / n), Math.floor(j / n)];
    const weight = other <= level ? 1 : wraps ? circulantOf(p).alpha : 0;
    const inTime = level + other === 0 && !wraps ? 1 : weight * (BDF2[(level - other + p.nt) % p.nt] ?? 0);
    return (i % n === j % n ? inTime : 0) + (level === other ? column[Math.abs(i - j)] : 0);
  };
  const caption = wraps
    ? "P: the corner, weighted by α, closes time into a circle."
    : "A: one dense block for each step, tied to the two steps before it.";
  return fading(matrixChart(wraps ? "P" : "A", p.nt * n, entry, [], caption));
}

export const charts = { shifts, matrix };
