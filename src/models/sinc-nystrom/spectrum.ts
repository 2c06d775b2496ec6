import { appliedEigenvalues } from "../../analysis/eigenvalues";
import { roundedText } from "../../formats/numberText";
import type { Region } from "../../model/chart";
import {
  coarseNote,
  containment,
  distinctSums,
  eigenvalueList,
  spectrumStats,
  type Eigenvalues,
  type Part,
  type Spectrum,
  type Verdict,
} from "../../model/spectrum";
import {
  abs,
  add,
  complex,
  div,
  entry,
  mul,
  sub,
  tabulateComplex,
  type Complex,
  type ComplexArray,
} from "../../numerics/dense/complex";
import { invert } from "../../numerics/dense/inverse";
import { matrixOf, productOf } from "../../numerics/dense/matrix";
import { tabulate } from "../../numerics/dense/vector";
import { eigenvalues } from "../../numerics/eigen/general";
import { symmetricEigen } from "../../numerics/eigen/symmetric";
import { memoize } from "../../runtime/memo";
import { checkpoint, withTemporaries } from "../../runtime/workspace";
import { axisModes, kappaOf, mean } from "./linear";
import {
  COARSE_ORDER,
  DENSE_LIMIT,
  dimensionOf,
  isNonlinear,
  isPreconditioned,
  isWave,
  levelSize,
  varies,
  type SincParams,
} from "./parameters";
import { system } from "./system";
import { integrationMatrix, timeGrid, type GridParams } from "./timeGrid";

type Grid = GridParams & Pick<SincParams, "example">;

export const gridOf = ({ example, nt, finalTime, stripWidth, decayRate }: Grid): Grid => ({
  example,
  nt,
  finalTime,
  stripWidth,
  decayRate,
});

/** D̃^½ (S + shift·eeᵀ) D̃^½ with D̃ = DC, and the vector D̃^½e. */
function balancedMatrix(p: Grid, shift: number) {
  const grid = timeGrid(p);
  const roots = kappaOf(p as SincParams, grid).map((kappa, j) => Math.sqrt(kappa * grid.weights[j]));
  return { roots, at: (l: number, j: number) => roots[l] * (grid.skew(l, j) + shift) * roots[j] };
}

/** The eigenvalues s of the Hermitian matrix −iD̃^½SD̃^½ and the weights |c|² of D̃^½e, through its real form. */
const spectralMeasure = memoize((p: Grid) => {
  const [m, { roots, at }] = [p.nt, balancedMatrix(p, 0)];
  const form = matrixOf(2 * m, 2 * m, (i, j) => (i < m && j >= m ? at(i, j - m) : i >= m && j < m ? at(j, i - m) : 0));
  const { values, vectors } = symmetricEigen(form, 2 * m);
  return {
    s: values,
    weights: values.map((_, k) => roots.reduce((sum, root, j) => sum + root * vectors[2 * m * k + j], 0) ** 2),
  };
}, 8);

/** z = 2γ/(2 + γ) with γ = ν Σ |c|²/(1 + iνs), for ν = μ (heat) or i√μ (wave). It does not depend on ω. */
export function transfer(p: Grid, mu: Float64Array, wave: boolean): ComplexArray {
  const { s, weights } = spectralMeasure(gridOf(p));
  return tabulateComplex(mu.length, (k) => {
    let sum = 0;
    // The s come in pairs ±s of equal weight, which leaves γ real for heat and imaginary for the wave.
    for (let i = 0; i < s.length; i++)
      sum += weights[i] / (1 + (wave ? -1 : 1) * mu[k] * (wave ? 1 : mu[k]) * s[i] * s[i]);
    const gamma = wave ? complex(0, Math.sqrt(mu[k]) * sum) : complex(mu[k] * sum);
    return div(mul(2, gamma), add(2, gamma));
  });
}

function modesOf(p: SincParams) {
  const mu = axisModes(p);
  return dimensionOf(p) === 2 ? distinctSums(mu) : { sums: mu, times: mu.map(() => 1) };
}

const cachedTransfer = memoize((grid: Grid, nx: number) => {
  const p = { ...grid, nx } as SincParams;
  const { sums, times } = modesOf(p);
  return { z: transfer(grid, sums, isWave(p)), times };
});

const withConjugates = (p: SincParams, values: ComplexArray, times: Float64Array): Part[] =>
  isWave(p)
    ? [
        [values, times],
        [{ re: values.re, im: values.im.map((im) => -im) }, times],
      ]
    : [[values, times]];

/** Each mode gives m − 1 ones and the eigenvalue 2/(2 − ωz). */
function decoupledParts(p: SincParams): Part[] {
  const { z, times } = cachedTransfer(gridOf(p), p.nx);
  const moved = tabulateComplex(times.length, (k) => div(2, sub(2, mul(p.omega, entry(z, k)))));
  return [...withConjugates(p, moved, times), [1, (p.nt - 1) * levelSize(p)]];
}

/** A has the eigenvalues 1 + νθ, for the eigenvalues θ of the integration matrix. */
function plainParts(p: SincParams): Part[] {
  const [m, { sums, times }] = [p.nt, modesOf(p)];
  const theta = eigenvalues(matrixOf(m, m, balancedMatrix(p, 0.5).at), m);
  const nu = (mu: number) => (isWave(p) ? complex(0, Math.sqrt(mu)) : complex(mu));
  const values = tabulateComplex(m * sums.length, (k) => add(1, mul(nu(sums[Math.floor(k / m)]), entry(theta, k % m))));
  return withConjugates(
    p,
    values,
    tabulate(m * sums.length, (k) => times[Math.floor(k / m)]),
  );
}

/** With a changing coefficient and no Kronecker weights, each mode needs a dense problem of order m. */
function averagedParts(p: SincParams): Part[] {
  const [m, grid, { sums, times }] = [p.nt, timeGrid(p), modesOf(p)];
  const kappa = kappaOf(p, grid);
  const [inP, inA] = [integrationMatrix(grid, p.omega), integrationMatrix(grid, 0, kappa)];
  const shifted = (matrix: Float64Array, factor: number) =>
    matrixOf(m, m, (i, j) => Number(i === j) + factor * matrix[i * m + j]);
  return Array.from(sums, (mu, k): Part => {
    checkpoint({ fraction: k / sums.length });
    return [
      withTemporaries(() => eigenvalues(productOf(invert(shifted(inP, mu * mean(kappa)), m), shifted(inA, mu), m), m)),
      times[k],
    ];
  });
}

function theorem(p: SincParams, values: Eigenvalues): { regions: Region[]; verdict: Verdict } {
  const [{ omega }, top] = [p, 1 / (1 - p.omega)];
  const slack = (z: Complex) => (1e-9 * omega + 4 * Number.EPSILON) * abs(z) ** 2;
  if (omega === 1) {
    const verdict = isWave(p)
      ? { text: "At ω = 1 the circle opens into the line Re λ = 1, and nothing bounds the eigenvalues along it." }
      : containment(values, "[1, ∞), as Theorem 3.3 says", (z) => z.re >= 1 - slack(z));
    return { regions: [{ kind: "vertical", at: 1, name: "Re λ = 1" }], verdict };
  }
  if (!isWave(p)) {
    const verdict = containment(
      values,
      "[1, 1/(1 − ω)), as Theorem 3.4 says",
      (z) => z.re >= 1 - slack(z) && z.re <= top + slack(z),
    );
    return { regions: [{ kind: "interval", from: 1, to: top, name: "Theorem 3.4", framed: true }], verdict };
  }
  const [centre, inner] = [2 / (2 - omega), omega / (2 - omega)];
  const inside = (z: Complex) =>
    abs(sub(z, centre)) >= inner - slack(z) && abs(sub(z, centre)) <= inner * top + slack(z);
  return {
    regions: [
      { kind: "circle", centre: (1 + top) / 2, radius: (omega * top) / 2, name: "their circle", framed: true },
      { kind: "annulus", centre, inner, outer: inner * top, name: "Theorem 3.5", framed: true },
    ],
    verdict: containment(values, "the annulus of Theorem 3.5", inside),
  };
}

export function spectrum(asked: SincParams): Spectrum {
  const tooLarge = isNonlinear(asked) && asked.nt * asked.nx > DENSE_LIMIT;
  const nt = Math.min(asked.nt, 33);
  const p = tooLarge ? { ...asked, nt, nx: Math.min(asked.nx, Math.floor(COARSE_ORDER / nt)) } : asked;
  const proved = isPreconditioned(p) && !isNonlinear(p) && !(varies(p) && p.method === "rank-one");
  const values = isNonlinear(p)
    ? appliedEigenvalues(system(p))
    : eigenvalueList((proved ? decoupledParts : isPreconditioned(p) ? averagedParts : plainParts)(p));
  const description = `${isPreconditioned(p) ? "P^{−1}A" : "A"}${isNonlinear(p) ? " for the Jacobian A at the solution" : ""}${coarseNote(asked, p, ["nt", "nx"])}`;
  const common = { values, exact: !tooLarge, description, centres: [1] };
  if (proved) return { ...common, ...theorem(p, values) };
  const { minAbs, maxAbs } = spectrumStats(values);
  const remark = isPreconditioned(p)
    ? "No theorem covers this case."
    : "They are ill-conditioned, so past some 65 Sinc points read them as a pseudospectrum.";
  return {
    ...common,
    regions: [],
    verdict: { text: `Their moduli run from ${roundedText(minAbs)} to ${roundedText(maxAbs)}. ${remark}` },
  };
}
