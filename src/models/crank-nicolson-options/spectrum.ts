import { appliedEigenvalues } from "../../analysis/eigenvalues";
import { roundedText } from "../../formats/numberText";
import type { Chart, Region } from "../../model/chart";
import {
  coarseNote,
  coarsen,
  containment,
  countWhere,
  eigenvalueList,
  singularSpectrum,
  spectrumStats,
  type Eigenvalues,
  type Spectrum,
  type Verdict,
} from "../../model/spectrum";
import { abs, add, div, mapComplex, mul, power, sub, type ComplexArray } from "../../numerics/dense/complex";
import { eigenvalues } from "../../numerics/eigen/general";
import { sparseToDense } from "../../numerics/sparse/matrix";
import { memoize } from "../../runtime/memo";
import { alphaOf, matrixAt } from "./operators";
import {
  COARSE_ORDER,
  DENSE_LIMIT,
  denseOrder,
  isPreconditioned,
  isSingular,
  variesInTime,
  wantsTrueMatrix,
  type OptionParams,
} from "./parameters";
import { discretise, meanMatrix } from "./problem";
import { SINGULAR, system } from "./system";

/** The dense eigenvalues of a non-normal Ā are good to about this, relative to the cluster's width. */
const SLACK = 1e-6;

type Operator = Pick<
  OptionParams,
  "example" | "mesh" | "nx" | "nv" | "rate" | "correlation" | "volOfVol" | "nt" | "finalTime"
>;

const meanEigenvalues = memoize((operator: Operator) => {
  const problem = discretise(operator as OptionParams);
  return eigenvalues(sparseToDense(problem.pattern, meanMatrix(problem)), problem.pattern.order);
});

/** τμ for the eigenvalues μ of Ā. They never depend on α, and depend on the time grid only if A does. */
function scaledModes(p: OptionParams): ComplexArray {
  const { example, mesh, nx, nv, rate, correlation, volOfVol } = p;
  const { nt, finalTime } = variesInTime(p) ? p : { nt: 1, finalTime: 1 };
  const mu = meanEigenvalues({ example, mesh, nx, nv, rate, correlation, volOfVol, nt, finalTime });
  return mapComplex(mu, (z) => mul(p.finalTime / p.nt, z));
}

function affordable(asked: OptionParams): { p: OptionParams; note: string } {
  const least = { nx: 6, nv: 3, nt: wantsTrueMatrix(asked) ? 4 : asked.nt };
  const p = denseOrder(asked) > DENSE_LIMIT ? coarsen(asked, least, (mesh) => denseOrder(mesh) <= COARSE_ORDER) : asked;
  return { p, note: coarseNote(asked, p, ["nt", "nx", "nv"]) };
}

/** Lemma 3.4: each mode gives 1/(1 − αw), where w is what nt steps multiply it by, and nt − 1 ones. */
function idealEigenvalues(p: OptionParams): Eigenvalues {
  const modes = scaledModes(p);
  if (!isPreconditioned(p)) return eigenvalueList([[mapComplex(modes, (z) => sub(1, div(z, 2))), p.nt]]);
  const moved = mapComplex(modes, (z) => div(1, sub(1, mul(alphaOf(p), power(div(add(2, z), sub(2, z)), p.nt)))));
  return eigenvalueList([[moved], [1, (p.nt - 1) * p.nx * p.nv]]);
}

function trueEigenvalues(p: OptionParams): Eigenvalues {
  const problem = discretise(p);
  const { pattern, tau } = problem;
  if (isPreconditioned(p)) return appliedEigenvalues(system(p, problem));
  // M is block triangular, so its eigenvalues are those of its diagonal blocks.
  const ofStep = (k: number) => eigenvalues(sparseToDense(pattern, matrixAt(problem, k)), pattern.order);
  return eigenvalueList(
    Array.from({ length: p.nt }, (_, k) => [mapComplex(ofStep(k), (z) => sub(1, mul(tau / 2, z)))] as const),
  );
}

function theorem37(p: OptionParams, values: Eigenvalues): { regions: Region[]; verdict: Verdict } {
  const alpha = alphaOf(p);
  if (alpha === 1) {
    const verdict = containment(values, "the half plane Re λ ≥ 1/2", (z) => z.re >= 0.5 - SLACK);
    return { regions: [{ kind: "vertical", at: 0.5, name: "Re λ = 1/2" }], verdict };
  }
  const [inner, outer, slack] = [
    1 / (1 + alpha),
    1 / (1 - alpha),
    (SLACK * alpha) / (1 - alpha) ** 2 + 4 * Number.EPSILON,
  ];
  const verdict = containment(
    values,
    "the annulus of Theorem 3.7",
    (z) => z.re > 0 && abs(z) >= inner - slack && abs(z) <= outer + slack,
  );
  return {
    regions: [
      { kind: "annulus", centre: 0, inner, outer, rightHalf: true, name: "Theorem 3.7" },
      { kind: "circle", centre: inner * outer, radius: alpha * inner * outer, name: "sharper disc", framed: true },
    ],
    verdict: wantsTrueMatrix(p) ? { text: `${verdict.text} The theorem does not cover a changing operator.` } : verdict,
  };
}

export function spectrum(asked: OptionParams): Spectrum {
  if (isSingular(asked)) return singularSpectrum(SINGULAR);
  const { p, note } = affordable(asked);
  const values = wantsTrueMatrix(p) ? trueEigenvalues(p) : idealEigenvalues(p);
  const which = variesInTime(p) ? ` with the ${wantsTrueMatrix(p) ? "true" : "time-averaged"} operator in A` : "";
  const common = { values, exact: !note, centres: [1] };
  if (isPreconditioned(p)) return { ...common, description: `P^{−1}A${which}${note}`, ...theorem37(p, values) };
  const { minAbs, maxAbs } = spectrumStats(values);
  const text = `Their moduli run from ${roundedText(minAbs)} to ${roundedText(maxAbs)}, each in a Jordan block as long as the run.`;
  return { ...common, description: `A${which}${note}`, regions: [], verdict: { text } };
}

/** The paper's Figure 4. */
export function modesChart(asked: OptionParams): Chart {
  const { p, note } = affordable({ ...asked, spectrumOf: "ideal" });
  const modes = scaledModes(p);
  const zeros = countWhere(eigenvalueList([[modes]]), (z) => abs(z) < 1e-12);
  return {
    x: { label: "Re τμ" },
    y: { label: "Im τμ" },
    series: [{ name: "τμ", x: modes.re, y: modes.im, style: "points", colour: 0 }],
    regions: [{ kind: "vertical", at: 0 }],
    caption: `Eigenvalues of τĀ${note}. The theorem needs Re μ ≤ 0. ${zeros ? `${zeros} of them are zero, which makes P_{1} singular.` : "None is zero."}`,
  };
}
