// The coefficients t·eˣ and t²·x are separable, so one symmetric eigenproblem diagonalises the blocks of all levels.
// With E = diag(eˣ), C = diag(√(x e⁻ˣ)) and CLC = QΘQᵀ, the block of level s is t_s E C Q (I + η t_s Θ) Qᵀ C⁻¹.
import { symmetricEigen } from "../../numerics/eigen/symmetric";
import { memoize } from "../../runtime/memo";
import { tabulate } from "../../numerics/dense/vector";
import { centredDifferenceWeights, uniformL1 } from "../../spacetime/fractional";
import { nodesOf } from "../inverse/measurements";
import type { Discretisation } from "./parameters";

/** The first column of the Toeplitz matrix L of the fractional Laplacian. */
export const laplacianColumn = (nx: number, order: number): Float64Array =>
  centredDifferenceWeights(order, nx).map((weight) => weight * ((nx + 1) / Math.PI) ** order);

export interface SpaceModes {
  x: Float64Array;
  theta: Float64Array;
  /** QᵀC: row k is mode k at the nodes. As C²E = diag(x), a right side z has the coefficients shapes·(z/x). */
  shapes: Float64Array;
}

export const spaceModes = memoize((nx: number, order: number): SpaceModes => {
  const [x, column] = [nodesOf(nx), laplacianColumn(nx, order)];
  const c = x.map((node) => Math.sqrt(node * Math.exp(-node)));
  const scaled = new Float64Array(nx * nx);
  for (let i = 0; i < nx; i++) for (let j = i; j < nx; j++) scaled[i * nx + j] = c[i] * column[j - i] * c[j];
  const { values, vectors } = symmetricEigen(scaled, nx);
  return { x, theta: values, shapes: vectors.map((value, k) => value * c[k % nx]) };
});

export interface TimeGrid {
  /** t₁ … t_S */
  times: Float64Array;
  /** The L1 weights e₀ = 1, e₁, …, and the factor η = Δtᵝ Γ(2 − β) that they leave on the other terms. */
  e: Float64Array;
  eta: number;
}

export function timeGrid({ nt, finalTime, timeOrder }: Discretisation): TimeGrid {
  const { column } = uniformL1(timeOrder, finalTime / nt, nt);
  return {
    times: tabulate(nt, (s) => ((s + 1) * finalTime) / nt),
    e: column.map((weight) => weight / column[0]),
    eta: 1 / column[0],
  };
}
