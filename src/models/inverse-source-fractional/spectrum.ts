import { appliedEigenvalues } from "../../analysis/eigenvalues";
import { formatCount, roundedText } from "../../formats/numberText";
import type { Chart } from "../../model/chart";
import { coarseNote, coarsen, countWhere, eigenvalueList, spectrumStats, type Spectrum } from "../../model/spectrum";
import { matrixOf, productOf, transpose } from "../../numerics/dense/matrix";
import { norm } from "../../numerics/dense/vector";
import { symmetricEigen } from "../../numerics/eigen/symmetric";
import { memoize } from "../../runtime/memo";
import { allocateFrom } from "../../runtime/workspace";
import { distance } from "../inverse/figures";
import { lCurve } from "../inverse/lCurve";
import { discretise, finalResponse, penaltyMatrix } from "./blocks";
import { dataOf } from "./data";
import { COARSE_ORDER, DENSE_LIMIT, orderOf, type Discretisation, type FractionalSourceParams } from "./parameters";
import { system } from "./system";

/**
 * The eigenproblem R⁻¹F b = (σ/λT²) b, which does not depend on λ. With the rows Y = Θ^(−1/2)QᵀC and the final
 * responses W, it is that of the symmetric GᵀG, G = √W·QᵀC·diag(1/x)·Yᵀ. The rows of `vectors` are L-orthonormal.
 */
const gainModes = memoize((p: Discretisation) => {
  const problem = discretise(p);
  const [n, response] = [p.nx, finalResponse(problem)];
  const Y = matrixOf(n, n, (k, i) => problem.shapes[k * n + i] / Math.sqrt(problem.theta[k]));
  const overlap = productOf(Y, problem.toModes, n);
  const transposedG = matrixOf(n, n, (j, k) => overlap[j * n + k] * Math.sqrt(response[k]));
  const { values, vectors } = symmetricEigen(productOf(transposedG, transpose(transposedG, n), n), n);
  return { gains: values, vectors: productOf(allocateFrom(vectors), Y, n).slice() };
});

const gainsOf = ({ timeOrder, spaceOrder, nt, nx, finalTime }: Discretisation) =>
  gainModes({ timeOrder, spaceOrder, nt, nx, finalTime });

/** P⁻¹A = [I, −X; 0, I + R⁻¹F] */
function preconditionedSpectrum(p: FractionalSourceParams): Spectrum {
  const outliers = gainsOf(p).gains.map((gain) => 1 + gain / (p.regularization * p.finalTime ** 2));
  const values = eigenvalueList([[outliers], [1, p.nt * p.nx]]);
  const largest = outliers[p.nx - 1];
  const holds = outliers[0] >= 1 - 1e-12 * largest;
  const far = countWhere(values, (z) => z.re > 1.1);
  return {
    values,
    exact: true,
    real: true,
    logScale: true,
    description: "P^{−1}A, not to be confused with the penalty λ",
    centres: [1],
    regions: [{ kind: "interval", from: 1, to: 1e3 * largest, name: "the half-line from 1" }],
    verdict: {
      holds,
      text: `${formatCount(p.nt * p.nx)} eigenvalues are 1, and the other ${p.nx} are real and ${holds ? "" : "not all "}above it. The largest is ${roundedText(largest)}, with ${far} in all beyond 1.1.`,
    },
  };
}

export function spectrum(asked: FractionalSourceParams): Spectrum {
  if (asked.method === "block-triangular") return preconditionedSpectrum(asked);
  const p =
    orderOf(asked) > DENSE_LIMIT ? coarsen(asked, { nt: 4, nx: 8 }, (mesh) => orderOf(mesh) <= COARSE_ORDER) : asked;
  const values = appliedEigenvalues(system({ ...p, measurements: "" }));
  const [{ minAbs, maxAbs }, note] = [spectrumStats(values), coarseNote(asked, p, ["nt", "nx"])];
  const text = `Their moduli run from ${roundedText(minAbs)} to ${roundedText(maxAbs)}, with no cluster.`;
  return { values, exact: !note, description: `A${note}`, centres: [1], regions: [], verdict: { text } };
}

/** In those eigenvectors the source for any λ costs O(n²): f = Σ b·bᵀ(μ/x)/(σ + λT²). */
export function lCurveChart(p: FractionalSourceParams): Chart {
  const [problem, { gains, vectors }, n] = [discretise(p), gainsOf(p), p.nx];
  const { data, truth } = dataOf(p, problem);
  const [rows, unitPenalty] = [allocateFrom(vectors), transpose(penaltyMatrix(problem, 1), n)];
  const loads = productOf(allocateFrom(data.map((value, i) => value / problem.x[i])), transpose(rows, n), n);
  return lCurve("λ", p.regularization, [-8, 0], (lambda) => {
    const f = productOf(allocateFrom(loads.map((load, k) => load / (gains[k] + lambda * p.finalTime ** 2))), rows, n);
    const misfit = (lambda * norm(productOf(f, unitPenalty, n))) / norm(data);
    return { misfit, sourceNorm: norm(f), error: truth && distance(f, truth.source) };
  });
}
