import { matrixOf, productOf } from "../../numerics/dense/matrix";
import { gmres } from "../../numerics/krylov/gmres";
import { trueResidual } from "../../numerics/krylov/types";
import { gaussLobatto } from "../../numerics/functions/quadrature";
import { allocate, allocateFrom, timed } from "../../runtime/workspace";
import { dot, extent, row, tabulate } from "../../numerics/dense/vector";
import { levelErrors } from "../../spacetime/separable";
import {
  linearOutcome,
  scalingDoubts,
  sampleField,
  uniformAxis,
  type Field,
  type Solution,
} from "../../model/solution";
import {
  bandedInverse,
  conditionNumber,
  discretise,
  systemOperator,
  truncationNorms,
  type Discretisation,
} from "./operators";
import { keptDiagonals, type LegendreParams } from "./parameters";
import { centreOf, evaluate, loads, manufactured, timeMesh } from "./problem";

export * as charts from "./charts";
export { spectrum } from "./spectrum";

const BACKWARD = "backward diffusion, which makes the system singular to working precision";

const hasExactSolution = (p: LegendreParams) => p.example === "manufactured" && p.diffusionSign === "physical";

function errorsOf(p: LegendreParams, U: Float64Array) {
  const { nodes } = gaussLobatto(p.nx);
  const amplitudes = timeMesh(p)
    .subarray(1)
    .map((t) => t ** p.timeOrder);
  const { max } = levelErrors(evaluate(U, p.nx, nodes), { amplitudes, shape: nodes.map(manufactured) });
  return { error: extent(max)[1], finalError: max[p.nt - 1] };
}

function fieldsOf(
  p: LegendreParams,
  { n, V, Vt }: Discretisation,
  U: Float64Array,
  initialLoad: Float64Array,
): Field[] {
  const x = uniformAxis("x", centreOf(p) - 1, centreOf(p) + 1, Math.max(128, 2 * p.nx));
  const [points, times] = [x.values.map((value) => value - centreOf(p)), timeMesh(p)];
  // The initial value is its L² projection, and M̄⁻¹ = V Vᵀ.
  const first = evaluate(productOf(productOf(allocateFrom(initialLoad), V, n), Vt, n), p.nx, points);
  const later = evaluate(U, p.nx, points);
  const at = (k: number, i: number) => (k ? later[(k - 1) * points.length + i] : first[i]);
  const layout = { time: { label: "t", values: times }, space: [x] };
  const error = (k: number, i: number) => Math.abs(at(k, i) - times[k] ** p.timeOrder * manufactured(points[i]));
  return [
    sampleField({ ...layout, name: "Solution", label: "u" }, at),
    ...(hasExactSolution(p) ? [sampleField({ ...layout, name: "Error", label: "|error|" }, error)] : []),
  ];
}

export function solve(p: LegendreParams): Solution {
  const [d, load, L] = [discretise(p), loads(p), keptDiagonals(p)];
  const growth = timeMesh(p).map((t) => t ** p.timeOrder);
  const b = matrixOf(
    p.nt,
    d.n,
    (k, j) => d.initial[k] * load.initial[j] + load.steady[j] + growth[k + 1] * load.growing[j],
  );
  const [A, inverse] = [systemOperator(d), p.method === "none" ? undefined : bandedInverse(d, L)];
  const options = {
    tol: p.tol,
    maxIterations: Math.min(p.maxIterations, b.length),
    precondition: inverse,
    reorthogonalise: true,
  };
  const run = p.method === "sequential" ? undefined : gmres(A, b, options);
  const U = run?.x ?? allocate(b.length);
  if (!run) timed("stepping", () => inverse?.(b, U));

  const r = allocate(b.length);
  const residual = trueResidual(A, U, b, r);
  const { history, ...outcome } = linearOutcome(run, p.tol, residual, {
    factor: 100,
    cause: p.diffusionSign === "tables" ? BACKWARD : undefined,
  });
  if (run?.stop === "converged" && outcome.doubts.length === 0) {
    const scales = tabulate(p.nt, (k) => d.B[k * p.nt + k]);
    outcome.doubts.push(...scalingDoubts(r, b, scales, p.tol));
  }
  const [last, banded] = [row(U, p.nt - 1, d.n), p.method === "block-banded"];
  return {
    ...outcome,
    history: history && { ...history, marks: banded ? [{ name: "⌈N_{t}/L⌉", at: Math.ceil(p.nt / L) }] : [] },
    metrics: {
      ...(run ? { iterations: run.iterations } : {}),
      residual,
      ...(run && p.estimateCondition === "yes" ? { conditionNumber: conditionNumber(p, d) } : {}),
      ...(banded ? { truncationNorm: truncationNorms(d.B, p.nt)[L - 1] } : {}),
      solutionNorm: Math.sqrt(dot(last, productOf(last, d.mass, d.n))),
      ...(hasExactSolution(p) ? errorsOf(p, U) : {}),
    },
    fields: () => fieldsOf(p, d, U, load.initial),
  };
}
