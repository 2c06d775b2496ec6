import { matrixOf, multiply, type Operator } from "../../numerics/dense/matrix";
import { bicgstab } from "../../numerics/krylov/bicgstab";
import type { KrylovResult } from "../../numerics/krylov/types";
import { allocate, allocateFrom, timed, withTemporaries } from "../../runtime/workspace";
import { addToeplitzProduct, lowerToeplitz, toeplitzProduct } from "../../numerics/structured/toeplitz";
import { copy } from "../../numerics/dense/vector";
import { modalFilter } from "../../spacetime/alphaCirculant";
import { addFivePointLevels, fivePoint } from "../../spacetime/fivePoint";
import { solveBandedHistory } from "../../spacetime/history";
import { scaleModes, sineBasis } from "../../spacetime/modalBasis";
import { isPreconditioned, levelSize, splitOf, type GradedParams, type PartName } from "./parameters";
import { axisEigenvalues, sideLength, uniformFormula } from "./problem";
import { fold, pairSums, triangleSize } from "./symmetry";

export type Run = Omit<KrylovResult, "x">;

/** M₁₁ or M₂₂. */
export interface Subsystem {
  /** Its product, on the grid. */
  M: Operator;
  /** Its product and the inverse of its preconditioner, in the folded sine basis. */
  modal: { product: Operator; precondition?: Operator; finish: Operator };
}

/**
 * The preconditioned iterations run in the sine basis, which is orthonormal and so changes no norm and no count.
 * A solve then takes two sine transforms, in place of two for each half step.
 */
export function subsystemsOf(p: GradedParams, A: Float64Array): Record<PartName, Subsystem> {
  const [{ graded, uniform }, size] = [splitOf(p), levelSize(p)];
  const S = fivePoint(p.nx - 1, sideLength(p) ** -2, () => 1);
  const modes = allocateFrom(pairSums(axisEigenvalues(p)));
  const A11 = matrixOf(graded, graded, (k, l) => A[k * p.nt + l]);
  const band = { matrix: A11, modes, bandwidth: p.bandwidth };
  const { column } = uniformFormula(p);
  const A22 = lowerToeplitz(column);
  const circulant = { nt: uniform, alpha: p.alpha, shift: Array.from(column), slope: [1] };
  return {
    graded: {
      M(x, out) {
        multiply({ a: A11, b: x, c: out, depth: graded, columns: size, triangular: true });
        addFivePointLevels(S, out, x);
      },
      // M₁₁P₁⁻¹ is one pass over memory, so BiCGSTAB takes it whole and P₁⁻¹ is applied to its answer.
      modal: {
        product: (x, out) => solveBandedHistory(band, x, out, true),
        finish: (x, out) => timed("shiftedSolves", () => solveBandedHistory(band, x, out)),
      },
    },
    uniform: {
      M(x, out) {
        toeplitzProduct(A22, x, out, size);
        addFivePointLevels(S, out, x);
      },
      modal: {
        product(x, out) {
          scaleModes(x, out, modes);
          addToeplitzProduct(A22, x, out, modes.length);
        },
        precondition: isPreconditioned(p) ? modalFilter(circulant, modes) : undefined,
        finish: copy,
      },
    },
  };
}

/** Turns the right side b into the solution. */
export function solveSubsystem(p: GradedParams, { M, modal }: Subsystem, b: Float64Array): Run {
  return withTemporaries(() => {
    if (!isPreconditioned(p)) {
      const { x, ...run } = bicgstab(M, b, p);
      copy(x, b);
      return run;
    }
    const m = p.nx - 1;
    const [{ toModes, fromModes }, folded] = [sineBasis(m, 2), allocate((b.length / m ** 2) * triangleSize(m))];
    toModes(b, b);
    fold(m, b, folded);
    const { x, ...run } = bicgstab(modal.product, folded, { ...p, precondition: modal.precondition });
    modal.finish(x, folded);
    fold(m, b, folded, true);
    fromModes(b, b);
    return run;
  });
}

/** c −= (A₂₁ ⊗ I) u₁: what the uniform part remembers of the graded one. */
export function subtractGradedPast(p: GradedParams, A: Float64Array, u1: Float64Array, c: Float64Array): void {
  const { graded, uniform } = splitOf(p);
  const a = matrixOf(uniform, graded, (k, l) => -A[(graded + k) * p.nt + l]);
  timed("products", () => multiply({ a, b: u1, c, depth: graded, columns: levelSize(p), accumulate: true }));
}
