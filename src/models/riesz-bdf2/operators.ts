import type { Operator } from "../../numerics/dense";
import { toeplitzEigen } from "../../numerics/eigen/toeplitz";
import { residualInto } from "../../numerics/krylov/types";
import { allocate, timed } from "../../numerics/runtime/workspace";
import { tauEigenvalues, toeplitzProduct } from "../../numerics/toeplitz";
import { combine, copy, row } from "../../numerics/vector";
import { modalFilter, type AlphaCirculant } from "../../spacetime/alphaCirculant";
import { denseBasis, kroneckerSum, sineBasis } from "../../spacetime/modalBasis";
import { dimensionOf, levelSize, type RieszParams } from "./parameters";
import { stiffnessColumns } from "./problem";

export const BDF2 = [1.5, -2, 0.5];

export function circulantOf(p: RieszParams): AlphaCirculant {
  return { nt: p.nt, alpha: p.method === "circulant" ? 1 : p.alpha, shift: BDF2, slope: [1] };
}

/** A = C ⊗ I + τ I ⊗ K: BDF2 after one backward Euler step, with K applied by FFTs along each axis. */
export function systemOperator(p: RieszParams): Operator {
  const size = levelSize(p);
  const products = stiffnessColumns(p).map((column) => toeplitzProduct(column));
  return (u, out) => {
    const lagged = (lag: number) => u.subarray((2 - lag) * size, u.length - lag * size);
    copy(row(u, 0, size), row(out, 0, size));
    combine(row(out, 1, size), [BDF2[0], row(u, 1, size)], [BDF2[1], row(u, 0, size)]);
    combine(out.subarray(2 * size), [BDF2[0], lagged(0)], [BDF2[1], lagged(1)], [BDF2[2], lagged(2)]);
    products.forEach((product, axis) => product(u, out, (p.nx - 1) ** (products.length - 1 - axis), true));
  };
}

/** The eigenvectors of τK, and its eigenvalues in the same order. */
function trueModes(p: RieszParams) {
  const axes = stiffnessColumns(p).map(toeplitzEigen);
  const basis = denseBasis(
    axes.map((axis) => axis.vectors),
    p.nx - 1,
    p.nt * levelSize(p),
  );
  return { basis, modes: kroneckerSum(axes.map((axis) => axis.values)) };
}

function tauModes(p: RieszParams) {
  return { basis: sineBasis(p.nx - 1, dimensionOf(p)), modes: kroneckerSum(stiffnessColumns(p).map(tauEigenvalues)) };
}

/** P⁻¹ for P = C_α ⊗ I + τ I ⊗ K̂, followed by `polynomialDegree` sweeps of z += P⁻¹(v − Az). */
export function preconditioner(p: RieszParams, A: Operator): Operator {
  const inPlace = p.spatialApproximation === "tau";
  const { basis, modes } = inPlace ? tauModes(p) : trueModes(p);
  const solveModes = modalFilter(circulantOf(p), modes);
  const length = p.nt * levelSize(p);
  const work = inPlace ? undefined : allocate(length);
  const inverse: Operator = (v, z) => {
    const modal = work ?? z;
    basis.toModes(v, modal);
    solveModes(modal, modal);
    basis.fromModes(modal, z);
  };
  if (p.polynomialDegree === 0) return inverse;
  const [residual, correction] = [allocate(length), allocate(length)];
  return (v, z) => {
    inverse(v, z);
    for (let sweep = 0; sweep < p.polynomialDegree; sweep++) {
      residualInto(residual, A, z, v);
      inverse(residual, correction);
      combine(z, [1, z], [1, correction]);
    }
  };
}

/** Time stepping in the eigenbasis of K, where each step is one division a mode. */
export function stepInTime(p: RieszParams, rightSide: Float64Array): Float64Array {
  const { basis, modes } = trueModes(p);
  const [y, u, size] = [allocate(rightSide.length), allocate(rightSide.length), modes.length];
  basis.toModes(rightSide, y);
  timed("stepping", () => {
    for (let i = 0; i < size; i++) y[i] /= 1 + modes[i];
    for (let k = 1; k < p.nt; k++) {
      for (let i = 0, at = k * size; i < size; i++, at++) {
        const past = BDF2[1] * y[at - size] + (k > 1 ? BDF2[2] * y[at - 2 * size] : 0);
        y[at] = (y[at] - past) / (BDF2[0] + modes[i]);
      }
    }
  });
  basis.fromModes(y, u);
  return u;
}
