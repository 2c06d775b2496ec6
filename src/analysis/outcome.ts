// Whether to believe a solver.
import { RELATIVE_RESIDUAL, type Solution } from "../model/solution";
import type { Doubt } from "../model/system";
import { extent, norm, row } from "../numerics/dense/vector";
import type { KrylovResult } from "../numerics/krylov/types";

const ALPHA_ROUND_OFF = "round-off in the α-scaling, which grows like 1/α; raise α";
const PLAIN_ROUND_OFF = "round-off: the tolerance is beyond what this system allows in double precision";

/** A stopping test in another norm excuses no true residual above this. */
const POOR_RESIDUAL = 1e-3;

/** The parts of a solution that every linear solve reports alike. `run` is absent for a direct solve. */
export function linearOutcome(
  run: Omit<KrylovResult, "x"> | undefined,
  tolerance: number,
  trueResidual: number,
  doubt: Doubt = {},
) {
  const { cause = PLAIN_ROUND_OFF, factor = 10, label = RELATIVE_RESIDUAL } = doubt;
  const allowed = factor < Infinity ? Math.min(factor * tolerance, Math.max(10 * tolerance, POOR_RESIDUAL)) : factor;
  const claimed = run?.stop === "converged" && !(trueResidual <= allowed);
  const doubts: string[] = [];
  if (claimed) {
    doubts.push(
      `The solver reports convergence, but the true residual is ${trueResidual.toExponential(1)}. The cause is ${cause}.`,
    );
  }
  return {
    stop: run?.stop ?? "direct",
    history: run && { label, values: run.residuals, first: 0, stride: run.stride, tolerance },
    trueResidual,
    warnings: [] as string[],
    doubts,
  } satisfies Partial<Solution>;
}

/**
 * Where the blocks of equations differ in scale, the large ones can meet the tolerance for all. This measures the
 * residual again with block k divided by `scales[k]`.
 */
export function scalingDoubts(r: Float64Array, b: Float64Array, scales: Float64Array, tolerance: number): string[] {
  const length = b.length / scales.length;
  const balanced = (x: Float64Array) =>
    Math.sqrt(scales.reduce((sum, scale, k) => sum + (norm(row(x, k, length)) / scale) ** 2, 0));
  const residual = balanced(r) / (balanced(b) || 1);
  if (residual <= Math.min(Math.max(100 * tolerance, 1e-5), Math.max(10 * tolerance, POOR_RESIDUAL))) return [];
  const [least, most] = extent(scales);
  return [
    `The solver reports convergence, but with all time levels weighted alike the residual is ${residual.toExponential(1)}. Their equations differ in scale by ${(most / least).toExponential(0)}; lower tol.`,
  ];
}

export const alphaDoubt = ({ method, alpha }: { method: string; alpha: number }): Doubt =>
  method === "alpha-circulant" && alpha < 1e-3 ? { cause: ALPHA_ROUND_OFF } : {};

/** @param error An estimate of the error of x, such as P⁻¹r. */
export function errorDoubts(error: Float64Array, x: Float64Array, allowed = 0.02): string[] {
  const [gap, size] = [error, x].map((values) => Math.max(...extent(values).map(Math.abs)));
  if (gap <= allowed * size) return [];
  return [
    `The solver reports convergence, but its answer is off by about ${(gap / size).toExponential(0)} of its size: the system magnifies a residual. Lower tol.`,
  ];
}
