import type { Operator } from "../../numerics/dense/matrix";
import { combine, copy, row, type Term } from "../../numerics/dense/vector";
import { toeplitzEigen } from "../../numerics/eigen/toeplitz";
import { residualInto } from "../../numerics/krylov/types";
import { addToeplitzProduct, tauEigenvalues, toeplitz, type Toeplitz } from "../../numerics/structured/toeplitz";
import { parallelLoop } from "../../runtime/parallel";
import { allocate, allocateFrom, timed } from "../../runtime/workspace";
import { modalFilter, type AlphaCirculant } from "../../spacetime/alphaCirculant";
import { denseBasis, kroneckerSum, levelsPerGroup, scaleModes, sineBasis } from "../../spacetime/modalBasis";
import { dimensionOf, levelSize, type RieszParams } from "./parameters";
import { stiffnessColumns } from "./problem";

export const BDF2 = [1.5, -2, 0.5];

export function circulantOf(p: RieszParams): AlphaCirculant {
  return { nt: p.nt, alpha: p.method === "circulant" ? 1 : p.alpha, shift: BDF2, slope: [1] };
}

interface Product {
  directions: Toeplitz[];
  u: Float64Array;
  out: Float64Array;
  /** Levels that are worked on together, while they are in cache. */
  group: number;
}

const productOfGroups = parallelLoop("rieszRows", ({ directions, u, out, group }: Product, from, to) => {
  const n = directions[0].order;
  const size = n ** directions.length;
  const levels = (x: Float64Array, first: number, end: number) => x.subarray(first * size, end * size);
  for (let g = from; g < to; g++) {
    const [first, end] = [g * group, Math.min((g + 1) * group, u.length / size)];
    if (first === 0) copy(row(u, 0, size), row(out, 0, size));
    if (first <= 1 && end > 1) combine(row(out, 1, size), [BDF2[0], row(u, 1, size)], [BDF2[1], row(u, 0, size)]);
    const full = Math.max(first, 2);
    if (end > full)
      combine(levels(out, full, end), ...BDF2.map((weight, lag): Term => [weight, levels(u, full - lag, end - lag)]));
    directions.forEach((K, axis) =>
      addToeplitzProduct(K, levels(u, first, end), levels(out, first, end), n ** (directions.length - 1 - axis)),
    );
  }
});

/** A = C ⊗ I + τ I ⊗ K: BDF2 after one backward Euler step, with K applied by FFTs along each axis. */
export function systemOperator(p: RieszParams): Operator {
  const directions = stiffnessColumns(p).map((column) => toeplitz(column));
  const group = levelsPerGroup(p.nx - 1, directions.length);
  return (u, out) =>
    productOfGroups(
      { directions, u, out, group },
      Math.ceil(p.nt / group),
      80 * directions.length * group * levelSize(p),
    );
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

/** τ I ⊗ K̂, with the τ-matrix or the true matrix for K̂. */
export function spaceInP(p: RieszParams): Operator {
  const { basis, modes } = p.spatialApproximation === "tau" ? tauModes(p) : trueModes(p);
  const [work, scales] = [allocate(p.nt * modes.length), allocateFrom(modes)];
  return (x, out) => {
    basis.toModes(x, work);
    scaleModes(work, work, scales);
    basis.fromModes(work, out);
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
