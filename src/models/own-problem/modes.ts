// The eigenvalues of (K, M), over which every scheme decouples.
import { InputError } from "../../formats/errors";
import { complex, div, mapComplex, sub, type Complex, type ComplexArray } from "../../numerics/dense/complex";
import { denseOf, type Operator } from "../../numerics/dense/matrix";
import { clear } from "../../numerics/dense/vector";
import { eigenvalues } from "../../numerics/eigen/general";
import { hasConverged, ritzValues } from "../../numerics/eigen/ritz";
import { symmetricEigenvalues } from "../../numerics/eigen/symmetric";
import { planSparseLu } from "../../numerics/sparse/lu/plan";
import { solveSparse } from "../../numerics/sparse/lu/solve";
import { sparseToDense } from "../../numerics/sparse/matrix";
import { addPencilProduct, backwardEuler, factorStep, SingularStep } from "../../spacetime/evolution/pencil";
import { constantValues } from "./equationsText";
import { DENSE_LIMIT, hasEquations, matrixParts, OPERATOR_KEYS, RITZ_VALUES, type OwnParams } from "./parameters";
import { balanceRows, stateProblem, type Pencil } from "./problem";

export interface Modes {
  /** An eigenvalue that belongs to a null vector of M is huge, and not infinite. */
  values: ComplexArray;
  /** Otherwise they are Ritz values. */
  exact: boolean;
  /** How many of those have not converged. */
  unconverged: number;
  /** Of K. */
  order: number;
}

/**
 * Makes mirrored entries equal in size by a diagonal similarity, where one exists. That turns zero-flux and
 * convection-diffusion matrices symmetric, whose eigenvalues round-off would otherwise scatter.
 */
function equalise({ order: n, starts, columns }: Pencil["pattern"], K: Float64Array): void {
  const level = new Float64Array(n).fill(NaN);
  const pairs: [number, number][] = [];
  for (let root = 0; root < n; root++) {
    if (!Number.isNaN(level[root])) continue;
    level[root] = 0;
    for (const queue = [root]; queue.length > 0;) {
      const i = queue.pop() as number;
      for (const j of columns.subarray(starts[i], starts[i + 1]).filter((j) => K[i * n + j] !== 0)) {
        const wanted = level[i] + Math.log(Math.abs(K[i * n + j] / K[j * n + i]));
        if (!Number.isFinite(wanted) || Math.abs(level[j] - wanted) > 1e-12 * (1 + Math.abs(wanted))) return;
        if (Number.isNaN(level[j])) queue.push(j);
        level[j] = wanted;
        if (i < j) pairs.push([i * n + j, j * n + i]);
      }
    }
  }
  for (const [above, below] of pairs) {
    const size = Math.sqrt(Math.abs(K[above])) * Math.sqrt(Math.abs(K[below]));
    [K[above], K[below]] = [Math.sign(K[above]) * size, Math.sign(K[below]) * size];
  }
}

function plainModes({ pattern, stiffness }: Pencil): ComplexArray | undefined {
  const [n, K] = [pattern.order, sparseToDense(pattern, stiffness)];
  equalise(pattern, K);
  if (K.every((value, k) => value === K[(k % n) * n + Math.floor(k / n)]))
    return { re: symmetricEigenvalues(K, n), im: new Float64Array(n) };
  return n <= DENSE_LIMIT.general ? eigenvalues(K, n) : undefined;
}

/** Through the eigenvalues θ = 1/(1 + σλ) of (M + σK)⁻¹M, which exists for a singular M too and favours slow modes. */
function invertedModes(given: Pencil, sigma: number): Modes {
  const { pencil } = balanceRows(given, sigma);
  const n = pencil.pattern.order;
  const lu = factorStep(pencil, planSparseLu(pencil.pattern), backwardEuler(sigma));
  const step: Operator = (x, out) => {
    addPencilProduct(pencil, 1, 0, x, clear(out));
    solveSparse(lu, out);
  };
  const exact = n <= DENSE_LIMIT.general;
  const ritz = exact ? undefined : ritzValues(step, n, RITZ_VALUES);
  const thetas = ritz ?? eigenvalues(denseOf(n, step), n);
  const unconverged = ritz?.re.filter((_, k) => !hasConverged(ritz, k)).length ?? 0;
  const lambda = (theta: Complex) =>
    Math.hypot(theta.re, theta.im) < 1e-14 ? complex(1e14 / sigma) : div(sub(div(1, theta), 1), sigma);
  return { values: mapComplex(thetas, lambda), exact, unconverged, order: n };
}

function computeModes(p: OwnParams): Modes {
  const pencil = stateProblem(p).pencil;
  const values = !pencil.mass && pencil.pattern.order <= DENSE_LIMIT.symmetric && plainModes(pencil);
  if (values) return { values, exact: true, unconverged: 0, order: pencil.pattern.order };
  try {
    // An odd multiple, which no round eigenvalue cancels.
    return invertedModes(pencil, 0.0731 * p.finalTime);
  } catch (error) {
    throw error instanceof SingularStep
      ? new InputError("K and M share a null vector, so they have no spectrum.")
      : error;
  }
}

const typedKey = (p: OwnParams) =>
  hasEquations(p) ? [p.scheme, p.nt, ...constantValues(p).values()].join() : String(matrixParts(p));

let kept: { params: OwnParams; modes: Modes } | undefined;

/** The last result is kept, since it does not depend on α or the scheme. */
export function modesOf(p: OwnParams): Modes {
  const isSame = (params: OwnParams) =>
    OPERATOR_KEYS.every((key) => params[key] === p[key]) && typedKey(params) === typedKey(p);
  if (!kept || !isSame(kept.params)) kept = { params: p, modes: computeModes(p) };
  return kept.modes;
}
