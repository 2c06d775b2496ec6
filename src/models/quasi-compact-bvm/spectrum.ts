import { appliedEigenvalues } from "../../analysis/eigenvalues";
import { roundedText } from "../../formats/numberText";
import type { Chart } from "../../model/chart";
import {
  coarseNote,
  coarsen,
  containment,
  eigenvalueList,
  spectrumStats,
  type Part,
  type Spectrum,
} from "../../model/spectrum";
import {
  abs,
  add,
  div,
  entry,
  mapComplex,
  mul,
  sub,
  tabulateComplex,
  upperHalf,
  type Complex,
} from "../../numerics/dense/complex";
import { invert } from "../../numerics/dense/inverse";
import { matrixOf, productOf } from "../../numerics/dense/matrix";
import { tabulate } from "../../numerics/dense/vector";
import { eigenvalues } from "../../numerics/eigen/general";
import { memoize } from "../../runtime/memo";
import { strangOutliers, timeMatrices } from "../../spacetime/boundaryValueMethod";
import { DENSE_LIMIT, SETTLED_STEPS, needsDenseSolve, timeEigenvalues, type BvmParams } from "./parameters";
import { spaceMatrices } from "./problem";
import { system } from "./system";

type Space = Pick<BvmParams, "nx" | "spaceOrder" | "leftDiffusion" | "rightDiffusion">;

const spaceEigenvalues = memoize((space: Space) => {
  const [n, { K, J }] = [space.nx - 1, spaceMatrices(space as BvmParams)];
  return eigenvalues(
    productOf(
      invert(
        matrixOf(n, n, (i, j) => K(i - j)),
        n,
      ),
      matrixOf(n, n, (i, j) => J(i - j)),
      n,
    ),
    n,
  );
});

/** The eigenvalues μ of τK⁻¹J. */
function modes({ nx, spaceOrder, leftDiffusion, rightDiffusion, finalTime, nt }: BvmParams) {
  return mapComplex(spaceEigenvalues({ nx, spaceOrder, leftDiffusion, rightDiffusion }), (z) => mul(finalTime / nt, z));
}

const cayley = (z: Complex, theta: number) => div(sub(z, theta), add(z, theta));

/** Past this the graded eigenvalues lose their digits, while Ψ no longer changes. */
const RELIABLE_STEPS = 4 * SETTLED_STEPS;

/** Ψ(θ) = max |(λ − θ)/(λ + θ)| over the eigenvalues of B⁻¹A. */
export function psi({ scheme, nt, theta }: BvmParams): number {
  return Math.max(
    ...upperHalf(timeEigenvalues(scheme, Math.min(nt, RELIABLE_STEPS))).map((z) => abs(cayley(z, theta))),
  );
}

function splittingSpectrum(asked: BvmParams): Spectrum {
  const p = { ...asked, nt: Math.min(asked.nt, RELIABLE_STEPS) };
  const [inTime, inSpace] = [
    mapComplex(timeEigenvalues(p.scheme, p.nt), (z) => cayley(z, p.theta)),
    mapComplex(modes(p), (z) => cayley(z, -p.theta)),
  ];
  const [centre, radius, n] = [p.method === "kps" ? 1 : 0, psi(p), p.nx - 1];
  const list = tabulateComplex(p.nt * n, (k) => {
    const nu = mul(entry(inTime, Math.floor(k / n)), entry(inSpace, k % n));
    return centre ? sub(1, nu) : nu;
  });
  const [values, note] = [eigenvalueList([[list]]), coarseNote(asked, p, ["nt"])];
  return {
    values,
    exact: !note,
    description: `${centre ? "P^{−1}A" : "the iteration matrix I − P^{−1}A"}${note}`,
    centres: [centre],
    regions: [{ kind: "disc", centre, radius, name: "Theorem 1", framed: true }],
    verdict: containment(
      values,
      `the disc of radius Ψ(θ) = ${roundedText(radius)}`,
      (z) => abs(sub(z, centre)) <= radius * (1 + 1e-12),
    ),
  };
}

function strangParts(p: BvmParams): Part[] {
  const { rank, outliers } = strangOutliers(p.scheme, timeMatrices(p.scheme, p.nt, 1));
  return [...upperHalf(modes(p)).map((mu): Part => [outliers(mul(-1, mu))]), [1, (p.nt - rank) * (p.nx - 1)]];
}

export function spectrum(asked: BvmParams): Spectrum {
  if (asked.method.startsWith("kps")) return splittingSpectrum(asked);
  const dense = needsDenseSolve(asked);
  const p = dense ? coarsen(asked, { nt: 6, nx: 12 }, (mesh) => mesh.nt * (mesh.nx - 1) <= DENSE_LIMIT) : asked;
  const [values, note] = [
    dense ? appliedEigenvalues(system(p)) : eigenvalueList(strangParts(p)),
    coarseNote(asked, p, ["nt", "nx"]),
  ];
  const { minAbs, maxAbs } = spectrumStats(values);
  return {
    values,
    exact: !note,
    description: `${p.method === "none" ? "A" : "S^{−1}A"}${note}`,
    centres: [1],
    regions: [],
    verdict: {
      text: `Their moduli run from ${roundedText(minAbs)} to ${roundedText(maxAbs)}. The paper gives no bound for this method.`,
    },
  };
}

export function boundChart(p: BvmParams): Chart {
  const [low, high] = [Math.min(0.1, p.theta), Math.max(30, p.theta)];
  const thetas = tabulate(241, (k) => low * (high / low) ** (k / 240));
  return {
    x: { label: "θ", log: true },
    y: { label: "Ψ(θ)" },
    series: [
      { name: "current θ", x: [p.theta], y: [psi(p)], style: "ring", colour: "ink" },
      { name: "Ψ", x: thetas, y: thetas.map((theta) => psi({ ...p, theta })), style: "line", colour: 0 },
    ],
    regions: [{ kind: "horizontal", at: 1, framed: true }],
    caption:
      "Ψ bounds the spectral radius of the splitting iteration on every mesh in space. It stays below 1, so any θ converges.",
  };
}
