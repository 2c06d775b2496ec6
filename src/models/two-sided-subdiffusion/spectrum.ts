// With time as the slow index, A and K are block lower triangular with one block repeated on the diagonal. So their
// eigenvalues are those of l₀ + L_a, or of its pencil with l₀ + βL₁, each N times.
import { formatCount, roundedText } from "../../formats/numberText";
import { containment, distinctSums, eigenvalueList, type Part, type Spectrum } from "../../model/spectrum";
import { matrixOf } from "../../numerics/dense/matrix";
import { dot, extent, row, tabulate } from "../../numerics/dense/vector";
import { ritzValues } from "../../numerics/eigen/lanczos";
import { symmetricEigenvalues } from "../../numerics/eigen/symmetric";
import { allocate, allocateFrom, checkpoint } from "../../runtime/workspace";
import { sineBasis } from "../../spacetime/modalBasis";
import { modeCoupling } from "./operators";
import {
  contrastOf,
  hasExactSpectrum,
  isPreconditioned,
  lanczosSteps,
  levelSize,
  type TwoSidedParams,
} from "./parameters";
import { axisEigenvalues, meanCoefficient, modesOf, timeFormula } from "./problem";
import { layeredStiffness } from "./stiffness";

/** In the sine basis the block is diag(diagonal) + W Q (L_a − βL₁) Q W, with W = diag(weights). */
function scaling(p: TwoSidedParams, l0: number, modes: Float64Array) {
  const constant = modes.map((value) => l0 + value);
  const ones = constant.map(() => 1);
  return isPreconditioned(p)
    ? { diagonal: ones, weights: constant.map((value) => value ** -0.5) }
    : { diagonal: constant, weights: ones };
}

/** The block as an operator on any number of vectors. */
function blockOperator(p: TwoSidedParams, l0: number) {
  const [{ diagonal, weights }, couple] = [scaling(p, l0, modesOf(p)), modeCoupling(p)];
  const W = allocateFrom(weights);
  return (x: Float64Array, out: Float64Array) => {
    couple(x, out, W, W);
    for (let start = 0; start < x.length; start += W.length) {
      for (let i = 0; i < W.length; i++) out[start + i] += diagonal[i] * x[start + i];
    }
  };
}

/** The smooth coefficient is symmetric in x and y, so even and odd pairs of modes never mix: a quarter of the work. */
function smoothParts(p: TwoSidedParams, l0: number): Part[] {
  const [m, size, block] = [p.nx, levelSize(p), blockOperator(p, l0)];
  return [1, -1].map((parity) => {
    const pairs = Array.from({ length: size }, (_, k) => [k, (k % m) * m + Math.floor(k / m)])
      .filter(([k, mirror]) => k < mirror || (k === mirror && parity > 0))
      .map(([k, mirror]) => ({ k, mirror, weight: k === mirror ? 0.5 : Math.SQRT1_2 }));
    const n = pairs.length;
    const [vectors, images] = [allocate(n * size), allocate(n * size)];
    pairs.forEach(({ k, mirror, weight }, i) => {
      vectors[i * size + k] = weight;
      vectors[i * size + mirror] += parity * weight;
    });
    block(vectors, images);
    const entry = (i: number, j: number) => 2 * pairs[j].weight * images[i * size + pairs[j].k];
    return [symmetricEigenvalues(matrixOf(n, n, entry), n), p.nt];
  });
}

/** The jump lies across x, so each pair of sine modes in y and z leaves a problem of order m. */
function layeredParts(p: TwoSidedParams, l0: number): Part[] {
  const [m, beta, axis] = [p.nx, meanCoefficient(p), axisEigenvalues(p)];
  const { atNodes, between } = layeredStiffness(p, beta);
  const sines = matrixOf(m, m, (i, j) => Number(i === j));
  sineBasis(m, 1).toModes(sines, sines);
  const at = (mode: number, i: number) => (i >= 0 && i < m ? sines[mode * m + i] : 0);
  const slopes = matrixOf(m, m + 1, (mode, i) => at(mode, i) - at(mode, i - 1));
  const gram = (vectors: Float64Array, weights: Float64Array) =>
    matrixOf(m, m, (i, j) => {
      const weighted = row(vectors, i, weights.length).map((value, k) => value * weights[k]);
      return dot(weighted, row(vectors, j, weights.length));
    });
  const [along, across] = [gram(slopes, between), gram(sines, atNodes)];
  const { sums, times } = distinctSums(axis);
  return Array.from(sums, (sum, k): Part => {
    checkpoint({ fraction: k / sums.length });
    const { diagonal, weights } = scaling(
      p,
      l0,
      axis.map((value) => beta * (value + sum)),
    );
    const block = tabulate(m * m, (index) => {
      const i = Math.floor(index / m),
        j = index % m;
      const coupling = along[index] + (sum * across[index]) / (m + 1) ** 2;
      return weights[i] * weights[j] * coupling + (i === j ? diagonal[i] : 0);
    });
    return [symmetricEigenvalues(block, m), times[k] * p.nt];
  });
}

function partsOf(p: TwoSidedParams): Part[] {
  const [l0] = timeFormula({ ...p, nt: 1, finalTime: p.finalTime / p.nt }).column;
  if (!hasExactSpectrum(p)) return [[ritzValues(blockOperator(p, l0), levelSize(p), lanczosSteps(p))]];
  if (p.example !== "constant-2d") return (p.example === "smooth-2d" ? smoothParts : layeredParts)(p, l0);
  if (isPreconditioned(p)) return [[1, p.nt * levelSize(p)]];
  const { sums, times } = distinctSums(axisEigenvalues(p));
  return [[sums.map((value) => l0 + value), times.map((count) => count * p.nt)]];
}

export function spectrum(p: TwoSidedParams): Spectrum {
  const [values, exact] = [eigenvalueList(partsOf(p)), hasExactSpectrum(p)];
  const total = formatCount(p.nt * levelSize(p));
  const note = exact ? "" : `: not all ${total}, but ${values.re.length} Ritz values, which approach the two ends`;
  const common = { values, exact, real: true };
  if (!isPreconditioned(p)) {
    const [least, greatest] = extent(values.re);
    const text = `They fill [${roundedText(least)}, ${roundedText(greatest)}], a ratio of ${roundedText(greatest / least)} that grows with the mesh.`;
    return { ...common, description: `A${note}`, centres: [0], regions: [], verdict: { text } };
  }
  const to = Math.sqrt(contrastOf(p));
  const interval = `[${roundedText(1 / to, 4)}, ${roundedText(to, 4)}]`;
  const { holds, text } = containment(values, `Theorem 4’s ${interval}`, ({ re }) => Math.max(re, 1 / re) <= to + 1e-9);
  return {
    ...common,
    description: `P_{l}^{−1}AP_{r}^{−1}${note}`,
    centres: [1],
    regions: [{ kind: "interval", from: 1 / to, to, name: "Theorem 4", framed: true }],
    verdict: { holds, text: exact ? text : text.replace("eigenvalues", "Ritz values") },
  };
}
