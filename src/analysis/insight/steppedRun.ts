// A run with every step kept, in real or in complex arithmetic.
import type { LinearSystem } from "../../model/system";
import {
  add,
  complex,
  complexArray,
  mul,
  tabulateComplex,
  type Complex,
  type ComplexArray,
} from "../../numerics/dense/complex";
import { invert } from "../../numerics/dense/inverse";
import { combine, norm, type Term } from "../../numerics/dense/vector";
import { realForm } from "../../numerics/eigen/general";
import { complexSchur, diagonalOf } from "../../numerics/eigen/schur";
import { addMultiple, ComplexHessenbergSystem, orthonormalise } from "../../numerics/krylov/complex";
import { allocate, allocateFrom, checkpoint, withTemporaries } from "../../runtime/workspace";
import type { Iterated } from "./iterated";
import { krylovRun, MOST_STEPS, residualRoots, type KrylovRun } from "./krylovRun";

export interface SteppedRun extends Pick<KrylovRun, "name" | "residuals" | "isOwn" | "tolerance"> {
  rootsAt(step: number): ComplexArray;
  /** Writes that step's vector of the Krylov space. */
  vectorAt(step: number, out: Float64Array): void;
}

/** The eigenvalues of H + h²_(k+1,k) H⁻ᴴe_k e_kᵀ. */
function harmonicRitz(columns: Complex[][], k: number): ComplexArray {
  const H = (i: number, j: number) => columns[j][i] ?? complex(0);
  const lastRow = withTemporaries(() => invert(realForm(k, H), 2 * k).slice(4 * k * (k - 1)));
  const change = (i: number) => mul(columns[k - 1][k].re ** 2, complex(lastRow[2 * i], lastRow[2 * i + 1]));
  const entries = tabulateComplex(k * k, (index) => {
    const i = Math.floor(index / k);
    return index % k < k - 1 ? H(i, index % k) : add(H(i, k - 1), change(i));
  });
  return diagonalOf(complexSchur({ order: k, ...entries }));
}

function complexRun({ method }: LinearSystem, { M, residual }: Iterated): SteppedRun {
  const tolerance = method.name === "direct" ? 1e-8 : method.tol;
  const length = norm(residual);
  const basis = [allocateFrom(residual)];
  orthonormalise(basis[0], []);
  const least = new ComplexHessenbergSystem(length);
  const columns: Complex[][] = [];
  const coefficients: Complex[][] = [[]];
  const residuals = [1];
  for (let k = 0; k < MOST_STEPS && length > 0 && residuals[k] > tolerance; k++) {
    checkpoint({ fraction: k / MOST_STEPS });
    const w = allocate(residual.length);
    M(basis[k], w);
    columns.push(orthonormalise(w, basis, 2));
    if (!least.append([...columns[k]])) break;
    basis.push(w);
    coefficients.push(least.solve());
    residuals.push(least.residual / length);
  }
  const rootsAt = (k: number): ComplexArray =>
    k === 0
      ? complexArray(0)
      : residuals[k] > (1 - 1e-12) * residuals[k - 1]
        ? rootsAt(k - 1)
        : harmonicRitz(columns, k);
  return {
    name: "GMRES",
    residuals,
    isOwn: method.name === "gmres" && !(method.restart && method.restart < residuals.length - 1),
    tolerance,
    rootsAt,
    vectorAt(k, out) {
      out.fill(0);
      coefficients[k].forEach((share, i) => addMultiple(out, share, basis[i]));
    },
  };
}

export function steppedRun(system: LinearSystem, iterated: Iterated): SteppedRun {
  // A Hermitian method has real coefficients.
  if (system.isComplex && !iterated.weight && system.method.name !== "minres") return complexRun(system, iterated);
  const run = krylovRun(system, iterated);
  return {
    ...run,
    rootsAt: (k) => residualRoots(run, k),
    vectorAt(k, out) {
      if (k === 0) out.fill(0);
      else combine(out, ...run.coefficients[k].map((share, i): Term => [share * run.length, run.basis[i]]));
    },
  };
}
