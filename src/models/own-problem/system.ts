import { alphaDoubt } from "../../analysis/outcome";
import { SingularPreconditioner } from "../../analysis/solve";
import { InputError } from "../../formats/errors";
import { byLevels, preconditioned, type LinearSystem } from "../../model/system";
import { blockProduct } from "../../numerics/sparse/matrix";
import { circulantProduct } from "../../spacetime/alphaCirculant";
import { sparseInverse } from "../../spacetime/sparseCirculant";
import { SingularStep, allAtOnce } from "./allAtOnce";
import { discretise, unscaled, type Discretisation } from "./discretisation";
import { isTyped, type OwnParams } from "./parameters";

export const SINGULAR_STEP =
  "The matrix of a time step, M + τK or its like, is singular: an eigenvalue of (K, M) cancels the step, or K and M share a null vector. Change nt or finalTime, or check the matrices.";
export const SINGULAR_SHIFT =
  "One of the α-circulant’s shifted systems is singular, or nearly so: a mode of the problem grows by 1/α over the interval. At α = 1 any steady state does that. Change α.";

export function discretiseOrExplain(p: OwnParams): Discretisation {
  try {
    return discretise(p);
  } catch (error) {
    throw error instanceof SingularStep ? new InputError(SINGULAR_STEP) : error;
  }
}

export type OwnSystem = LinearSystem & { isNearlySingular(): boolean };

/** Parareal has no place here: for it, as for stepping, the system is solved level by level. */
export function systemOf(p: OwnParams, { pencil, plan, stencil, b, stepped }: Discretisation): OwnSystem {
  const { pattern, stiffness, mass } = pencil;
  const circulant = { nt: p.nt, alpha: p.alpha, shift: stencil.ofMass, slope: stencil.ofStiffness };
  const isCirculant = p.method === "alpha-circulant";
  const shifted = isCirculant ? sparseInverse(circulant, plan, stiffness, mass) : undefined;
  if (isCirculant && !shifted) throw new SingularPreconditioner(SINGULAR_SHIFT);
  const name = isCirculant ? p.solver : "gmres";
  const space = isTyped(p) ? "values at the nodes, with y running fastest" : "the unknowns of your matrices";
  return {
    ...byLevels(p.nt, pattern.order, `${space}${mass ? ". Each equation is scaled to unit size" : ""}`),
    ...preconditioned(name === "gmres" ? "right" : "left", shifted?.inverse),
    A: allAtOnce(pencil, stencil, p.nt),
    b,
    matrixP: () =>
      circulantProduct(circulant, pattern.order, blockProduct(pattern, stiffness), mass && blockProduct(pattern, mass)),
    method:
      isCirculant || p.method === "none"
        ? { name, tol: p.tol, maxIterations: p.maxIterations }
        : { name: "direct", solve: () => stepped },
    doubt: alphaDoubt(p),
    isNearlySingular: () => !!shifted && shifted.smallestPivot() < 1e-11,
  };
}

export function system(p: OwnParams): LinearSystem {
  const problem = discretiseOrExplain(p);
  return systemOf(p, { ...problem, b: unscaled(problem, problem.b), stepped: unscaled(problem, problem.stepped) });
}
