import { isUnitTriangular } from "../../analysis/eigenvalues";
import { formatCount, roundedText } from "../../formats/numberText";
import { containment, distinctSums, eigenvalueList, type Part, type Spectrum } from "../../model/spectrum";
import { abs, complexArray, sub } from "../../numerics/dense/complex";
import { extent, tabulate } from "../../numerics/dense/vector";
import { eigenvalues } from "../../numerics/eigen/general";
import { memoize } from "../../runtime/memo";
import { checkpoint } from "../../runtime/workspace";
import { uniformL1 } from "../../spacetime/fractional";
import { isPreconditioned, levelSize, modesInSpectrum, splitOf, type GradedParams } from "./parameters";
import { axisEigenvalues, timeMesh, uniformFormula } from "./problem";
import { system } from "./system";

/** (A₂₂ + μ I)⁻¹W by forward substitution, where A₂₂ − αW is the α-circulant. */
function cornerResponse(omega: number[], mu: number): Float64Array {
  const n = omega.length;
  const X = new Float64Array(n * n);
  for (let k = 0; k < n; k++) {
    for (let l = k + 1; l < n; l++) X[k * n + l] = -omega[n + k - l];
    for (let j = 0; j < k; j++) for (let l = 1; l < n; l++) X[k * n + l] -= omega[k - j] * X[j * n + l];
    for (let l = 1; l < n; l++) X[k * n + l] /= omega[0] + mu;
  }
  return X;
}

/** The eigenvalues θ of that matrix for `count` of the distinct modes. They do not depend on α. */
const cornerEigenvalues = memoize((omega: number[], axis: number[], count: number) => {
  const { sums, times } = distinctSums(Float64Array.from(axis));
  const order = Uint32Array.from(sums.keys()).sort((i, j) => sums[i] - sums[j]);
  // The smooth modes stray farthest from 1, so a subset takes more of them.
  const rank = (k: number) => k + Math.round((sums.length - count) * (k / (count - 1)) ** 4);
  const parts = Array.from({ length: count }, (_, k): Part => {
    checkpoint({ fraction: k / count });
    const mode = order[rank(k)];
    return [eigenvalues(cornerResponse(omega, sums[mode]), omega.length), times[mode]];
  });
  return eigenvalueList(parts);
});

/** Every row sum of the nonnegative (A₂₂ + μ I)⁻¹W is at most some ρ < 1, which gives |λ − 1| ≤ αρ/(1 − αρ). */
export function clusterRadius(p: GradedParams): number {
  const { weights } = uniformFormula(p);
  const rho = (weights[0] - weights[weights.length - 1]) / (weights[0] + 2 * axisEigenvalues(p)[0]);
  return (p.alpha * rho) / (1 - p.alpha * rho);
}

function circulantSpectrum(p: GradedParams): Spectrum {
  const [count, distinct] = [modesInSpectrum(p), (p.nx * (p.nx - 1)) / 2];
  const theta = cornerEigenvalues([...uniformFormula(p).column], [...axisEigenvalues(p)], count);
  const values = { ...complexArray(theta.re.length), multiplicity: theta.multiplicity.slice() };
  let farthest = 0;
  for (let i = 0; i < theta.re.length; i++) {
    // λ = 1/(1 − αθ)
    const re = 1 - p.alpha * theta.re[i],
      im = p.alpha * theta.im[i];
    values.re[i] = re / (re * re + im * im);
    values.im[i] = im / (re * re + im * im);
    farthest = Math.max(farthest, (values.re[i] - 1) ** 2 + values.im[i] ** 2);
  }
  const radius = clusterRadius(p);
  const disc = `the disc of radius ${roundedText(radius)}`;
  const { holds, text } = containment(values, disc, (z) => abs(sub(z, 1)) <= radius + 4 * Number.EPSILON);
  const subset = `, for ${formatCount(count)} of the ${formatCount(distinct)} distinct spatial modes, the smoothest among them`;
  return {
    values,
    exact: count === distinct,
    description: `P_{α}^{−1}A_{22}, the uniform part${count < distinct ? subset : ""}`,
    centres: [1],
    regions: [{ kind: "disc", centre: 1, radius, name: "our bound, not the paper’s", framed: true }],
    verdict: {
      holds,
      text: `${text} That bound is ours. The farthest is ${roundedText(Math.sqrt(farthest), 2)} from 1.`,
    },
  };
}

function plainSpectrum(p: GradedParams): Spectrum {
  const [{ graded, uniform }, mesh] = [splitOf(p), timeMesh(p)];
  const { sums, times } = distinctSums(axisEigenvalues(p));
  const [first, count, repeats] = p.part === "graded" ? [0, graded, 1] : [graded, 1, uniform];
  const diagonal = tabulate(count, (k) => uniformL1(p.timeOrder, mesh[first + k + 1] - mesh[first + k], 1).column[0]);
  const multiplicity = times.map((value) => value * repeats);
  const values = eigenvalueList(Array.from(diagonal, (shift) => [sums.map((mu) => mu + shift), multiplicity]));
  const [least, greatest] = extent(values.re);
  return {
    values,
    exact: true,
    real: true,
    description: `A_{${p.part === "graded" ? 11 : 22}}, the ${p.part} part`,
    centres: [1],
    regions: [],
    verdict: { text: `The eigenvalues of the ${p.part} part fill [${roundedText(least)}, ${roundedText(greatest)}].` },
  };
}

export function spectrum(p: GradedParams): Spectrum {
  if (!isPreconditioned(p)) return plainSpectrum(p);
  if (p.part === "uniform") return circulantSpectrum(p);
  const { graded } = splitOf(p);
  const [count, degree] = [graded * levelSize(p), Math.ceil(graded / p.bandwidth)];
  // The structure in time is that of every mesh in space.
  const holds = isUnitTriangular(system({ ...p, example: "two-gaussians", nx: 4 }), p.bandwidth);
  const text = holds
    ? `All ${formatCount(count)} eigenvalues are exactly 1, with Jordan blocks of order at most ${degree} (Theorem 3.1).`
    : "Every eigenvalue should be 1, but round-off has spoilt the triangular form that makes it so.";
  return {
    values: eigenvalueList([[1, count]]),
    exact: true,
    description: "P_{1}^{−1}A_{11}, the graded part: it is triangular, with ones on its diagonal",
    centres: [1],
    regions: [],
    verdict: { holds, text },
  };
}
