// An unrestarted Krylov run on the iterated matrix, with every step kept.
import type { LinearSystem } from "../../model/system";
import { complexArray, type ComplexArray } from "../../numerics/dense/complex";
import { invert } from "../../numerics/dense/inverse";
import type { Operator } from "../../numerics/dense/matrix";
import { eigenvalues } from "../../numerics/eigen/general";
import { arnoldi, projection, type Arnoldi } from "../../numerics/krylov/arnoldi";
import { HessenbergSystem } from "../../numerics/krylov/hessenberg";
import { allocate, withTemporaries } from "../../runtime/workspace";
import type { Iterated } from "./iterated";

export interface KrylovRun extends Arnoldi {
  name: "GMRES" | "MINRES" | "CG";
  /** Relative, from step 0, in the norm of the method. */
  residuals: number[];
  /** Step k's iterate, in the basis. */
  coefficients: number[][];
  /** Whether this is the very iteration that the solve takes. */
  isOwn: boolean;
  tolerance: number;
}

export const MOST_STEPS = 130;

/** H_k y = e₁·length, which is the Galerkin condition of conjugate gradients. */
function galerkin(columns: Float64Array[], length: number): number[] {
  const k = columns.length;
  const inverse = withTemporaries(() => invert(projection(columns), k).slice());
  return Array.from({ length: k }, (_, i) => length * inverse[i * k]);
}

export function krylovRun(system: LinearSystem, iterated: Iterated): KrylovRun {
  const { method } = system;
  const isCg = method.name === "normal-cg";
  let { M, residual } = iterated;
  if (isCg) {
    const transposed = (system.fused?.(allocate(residual.length)) ?? system).transposed as Operator;
    const work = allocate(residual.length);
    M = (x, out) => {
      iterated.M(x, work);
      transposed(work, out);
    };
    transposed(iterated.residual, (residual = allocate(work.length)));
  }
  const tolerance = method.name === "direct" ? 1e-8 : method.tol;
  const least = new HessenbergSystem(1);
  const residuals = [1];
  const coefficients: number[][] = [[]];
  const record = (columns: Float64Array[]) => {
    const k = columns.length;
    if (k < residuals.length || !least.append([...columns[k - 1]])) return true;
    const y = isCg ? galerkin(columns, 1) : least.solve();
    coefficients.push(y);
    return residuals[residuals.push(isCg ? Math.abs(columns[k - 1][k] * y[k - 1]) : least.residual) - 1] <= tolerance;
  };
  const run = arnoldi(M, residual, MOST_STEPS, { weight: iterated.weight, isDone: record });
  // The process may have ended by itself, in an invariant subspace.
  record(run.columns);
  const isRestarted = method.name === "gmres" && !!method.restart && method.restart < residuals.length - 1;
  return {
    ...run,
    name: isCg ? "CG" : method.name === "minres" ? "MINRES" : "GMRES",
    residuals,
    coefficients,
    isOwn: isCg || method.name === "minres" || (method.name === "gmres" && !isRestarted),
    tolerance,
  };
}

/**
 * The roots of step k's residual polynomial: the harmonic Ritz values, which are the eigenvalues of
 * H + h²_(k+1,k) H⁻ᵀe_k e_kᵀ, or for CG the Ritz values. A step that gains nothing has the roots of the one before.
 */
export function residualRoots(run: KrylovRun, k: number): ComplexArray {
  if (k === 0) return complexArray(0);
  const H = projection(run.columns, k);
  if (run.name === "CG") return eigenvalues(H, k);
  if (run.residuals[k] > (1 - 1e-12) * run.residuals[k - 1]) return residualRoots(run, k - 1);
  const lastRow = withTemporaries(() => invert(H, k).slice((k - 1) * k));
  if (!lastRow.every(Number.isFinite)) return residualRoots(run, k - 1);
  lastRow.forEach((value, i) => (H[i * k + k - 1] += run.columns[k - 1][k] ** 2 * value));
  return eigenvalues(H, k);
}
