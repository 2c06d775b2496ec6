// The linear system of a policy, and the two α-circulant preconditioners for it.
import type { Operator } from "../../numerics/dense/matrix";
import { createMultigrid } from "../../numerics/multigrid/hierarchy";
import { allocate } from "../../runtime/workspace";
import type { ShiftedMatrix } from "../../numerics/sparse/shiftedLu";
import { combine, copy } from "../../numerics/dense/vector";
import { byFrequency, halfSymbol } from "../../spacetime/alphaCirculant";
import { backwardEulerCirculant } from "../../spacetime/backwardEuler";
import { exactSolver, multigridSolver } from "../../spacetime/frequencySolvers";
import { isProjected, type AmericanParams } from "./parameters";
import { heldShare, keepHeld, setExercised, type Policy } from "./policy";
import { assemble, type Problem } from "./problem";

/** Makes shift·mass + values the matrix I + Ψ(shift·I + K − I), for the diagonal Ψ of these shares. */
export function blend(K: ShiftedMatrix, shares: Float64Array, values: Float64Array, mass: Float64Array): ShiftedMatrix {
  const { order, starts, columns } = K.pattern;
  for (let i = 0; i < order; i++) {
    for (let q = starts[i]; q < starts[i + 1]; q++) {
      mass[q] = columns[q] === i ? shares[i] : 0;
      values[q] = shares[i] * K.values[q] + (columns[q] === i ? 1 - shares[i] : 0);
    }
  }
  return { ...K, values, mass };
}

function circulantInverse(p: AmericanParams, { tau }: Problem, matrix: ShiftedMatrix): Operator {
  const circulant = backwardEulerCirculant(p.nt, p.alpha, tau);
  const shifts = halfSymbol(circulant, circulant.shift);
  if (p.method !== "projected-multigrid")
    return byFrequency(circulant, matrix.pattern.order, exactSolver(matrix, shifts));
  const multigrid = createMultigrid({
    dimension: 2,
    intervals: p.nx,
    discretise: (nx) => (nx === p.nx ? matrix : assemble({ ...p, nx }).K),
    smoother: "ilu",
    coarsest: 8,
    restriction: 1 / 4,
  });
  return byFrequency(circulant, matrix.pattern.order, multigridSolver(multigrid, shifts));
}

/** Ψ, the one pattern in space that stands in for the policy at all times. */
export function sharesOf(p: AmericanParams, policy: Policy, size: number): Float64Array {
  const shares = heldShare(policy, size, p.nt);
  return p.method === "nkpa-mode" ? shares.map((share) => (share > 0.5 ? 1 : 0)) : shares;
}

const thenHeld =
  (A: Operator, policy: Policy): Operator =>
  (x, out) => {
    A(x, out);
    keepHeld(out, policy);
  };

/** P⁻¹ for any policy. The projection factors once for all of them, and the averages once for each. */
export function preconditioners(p: AmericanParams, problem: Problem): (policy: Policy) => Operator | undefined {
  const { K } = problem;
  if (p.method === "none") return () => undefined;
  if (isProjected(p)) {
    const inverse = circulantInverse(p, problem, K);
    return (policy) => thenHeld(inverse, policy);
  }
  const [values, mass] = [allocate(K.values.length), allocate(K.values.length)];
  return (policy) => circulantInverse(p, problem, blend(K, sharesOf(p, policy, K.pattern.order), values, mass));
}

/** M_Θ = I + Θ(M − I), and its right side. */
export function fullSystem({ M, f, payoff }: Problem, policy: Policy): { A: Operator; b: Float64Array } {
  const b = allocate(f.length);
  copy(f, b);
  setExercised(b, policy, payoff);
  const A: Operator = (x, out) => {
    M(x, out);
    setExercised(out, policy, x);
  };
  return { A, b };
}

/** The system on the held nodes alone, for vectors that are zero at the others. */
export function heldSystem({ M, f, payoff }: Problem, policy: Policy): { A: Operator; b: Float64Array } {
  const [fixed, b] = [allocate(f.length), allocate(f.length)];
  setExercised(fixed, policy, payoff);
  M(fixed, b);
  combine(b, [1, f], [-1, b]);
  keepHeld(b, policy);
  return { A: thenHeld(M, policy), b };
}
