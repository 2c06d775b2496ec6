import { appliedEigenvalues } from "../../analysis/eigenvalues";
import { roundedText } from "../../formats/numberText";
import type { Region } from "../../model/chart";
import {
  coarseNote,
  coarsen,
  containment,
  distinctSums,
  eigenvalueList,
  singularSpectrum,
  spectrumStats,
  type Eigenvalues,
  type Spectrum,
  type Verdict,
} from "../../model/spectrum";
import { tabulate } from "../../numerics/dense/vector";
import { symmetricEigenvalues } from "../../numerics/eigen/symmetric";
import { sparseToDense } from "../../numerics/sparse/matrix";
import { memoize } from "../../runtime/memo";
import { allocate, checkpoint } from "../../runtime/workspace";
import { modalFilter } from "../../spacetime/alphaCirculant";
import { fivePointMatrix } from "../../spacetime/fivePoint";
import { RESONANT, circulantOf, isResonant } from "./operators";
import {
  DENSE_LIMIT,
  denseOrder,
  isPreconditioned,
  levelSize,
  needsDenseSolve,
  speedVaries,
  type WaveParams,
} from "./parameters";
import { meanHalfEigenvalues, stiffness } from "./problem";
import { system } from "./system";

/** Eigenvalues l of L, and how often each occurs. */
interface Modes {
  l: Float64Array;
  times: Float64Array;
}

function distinctModes(p: WaveParams): Modes {
  const { sums, times } = distinctSums(meanHalfEigenvalues(p));
  return { l: sums, times };
}

function trueModes(p: WaveParams): Modes {
  const { pattern, values } = fivePointMatrix(stiffness(p));
  const l = symmetricEigenvalues(sparseToDense(pattern, values), pattern.order).map((value) => 1 + value);
  return { l, times: l.map(() => 1) };
}

/** Collects `each` eigenvalues from every mode. */
function byMode({ l, times }: Modes, each: number, ofMode: (mode: number) => Float64Array) {
  const values = new Float64Array(each * l.length);
  for (let mode = 0; mode < l.length; mode++) {
    if (mode % 16 === 0) checkpoint({ fraction: mode / l.length });
    values.set(ofMode(mode), each * mode);
  }
  return [values, tabulate(values.length, (k) => times[Math.floor(k / each)])] as const;
}

/** The eigenvalues of YT, which is one symmetric Hankel matrix a mode. They do not depend on α. */
const plainEigenvalues = memoize((p: WaveParams): Eigenvalues => {
  const { nt } = p;
  const modes = needsDenseSolve(p) ? trueModes(p) : distinctModes(p);
  const hankel = new Float64Array(nt * nt);
  return eigenvalueList([
    byMode(modes, nt, (mode) => {
      [modes.l[mode], -2, modes.l[mode]].forEach((value, lag) => {
        for (let r = 0; r < nt - lag; r++) hankel[r * nt + nt - 1 - lag - r] = value;
      });
      return symmetricEigenvalues(hankel, nt);
    }),
  ]);
}, 1);

/** The triangular factor [[r11, r12], [0, r22]] of the even or odd part of the two columns, as its two rows. */
function triangularFactor(first: Float64Array, second: Float64Array, parity: number): number[][] {
  const n = first.length;
  const part = (column: Float64Array, k: number) => (column[k] + parity * column[n - 1 - k]) / 2;
  let squares = 0,
    product = 0,
    rest = 0;
  for (let k = 0; k < n; k++) {
    squares += part(first, k) ** 2;
    product += part(first, k) * part(second, k);
  }
  const along = squares ? product / squares : 0;
  for (let k = 0; k < n; k++) rest += (part(second, k) - along * part(first, k)) ** 2;
  return [
    [Math.sqrt(squares), along * Math.sqrt(squares)],
    [0, Math.sqrt(rest)],
  ];
}

/**
 * In each mode P⁻¹YT is similar to Y − G H Gᵀ, where G has two columns made from c = C^(−1/2)e₁ and
 * H = α [[−2, l], [l, 0]]. So all but four eigenvalues are ±1, and those four come from a 4 × 4 matrix.
 */
function idealEigenvalues(p: WaveParams): Eigenvalues {
  const [circulant, modes] = [circulantOf(p), distinctModes(p)];
  const { nt, alpha } = circulant;
  const count = modes.l.length;
  const responses = allocate(nt * count).fill(1, 0, count);
  modalFilter(circulant, modes.l, "inverseRoot")(responses, responses);
  const [c, shifted] = [new Float64Array(nt), new Float64Array(nt)];
  const moved = byMode(modes, 4, (mode) => {
    for (let k = 0; k < nt; k++) shifted[(k + 1) % nt] = c[k] = responses[k * count + mode];
    shifted[0] *= alpha;
    const R = [...triangularFactor(c, shifted, 1), ...triangularFactor(c, shifted, -1)];
    const small = tabulate(16, (index) => {
      const [a, b] = [R[index >> 2], R[index & 3]];
      const sign = index % 5 ? 0 : index < 8 ? 1 : -1;
      return sign - alpha * (modes.l[mode] * (a[0] * b[1] + a[1] * b[0]) - 2 * a[0] * b[0]);
    });
    return symmetricEigenvalues(small, 4);
  });
  return eigenvalueList([
    moved,
    [1, (Math.ceil(nt / 2) - 2) * levelSize(p)],
    [-1, (Math.floor(nt / 2) - 2) * levelSize(p)],
  ]);
}

function lemma8(p: WaveParams, values: Eigenvalues): { regions: Region[]; verdict: Verdict } {
  const bound = 54 * circulantOf(p).alpha * p.nt ** 2;
  const { minAbs, maxAbs } = spectrumStats(values);
  const measured = `They lie within ${roundedText(Math.max(1 - minAbs, maxAbs - 1), 2)} of ±1.`;
  if (needsDenseSolve(p))
    return { regions: [], verdict: { text: `${measured} Lemma 8 does not cover a variable coefficient.` } };
  if (bound >= 1) return { regions: [], verdict: { text: `${measured} Lemma 8 says nothing until 54αN_{t}² < 1.` } };
  const verdict = containment(
    values,
    `Lemma 8's ±1 ± ${roundedText(bound, 2)}`,
    (z) => Math.abs(Math.abs(z.re) - 1) <= bound + 1e-14,
  );
  return {
    regions: [-1, 1].map((centre) => ({
      kind: "interval",
      from: centre - bound,
      to: centre + bound,
      name: "Lemma 8",
      framed: true,
    })),
    verdict: { ...verdict, text: `${verdict.text} ${measured}` },
  };
}

export function spectrum(asked: WaveParams): Spectrum {
  const least = { nt: isPreconditioned(asked) ? 8 : asked.nt, nx: 4 };
  const p = needsDenseSolve(asked) ? coarsen(asked, least, (mesh) => denseOrder(mesh) <= DENSE_LIMIT) : asked;
  const note = coarseNote(asked, p, ["nt", "nx"]);
  const which = speedVaries(p) ? ` with the ${needsDenseSolve(p) ? "true" : "mean"} coefficient in A${note}` : "";
  const common = { exact: !note, real: true, centres: [-1, 1] };
  if (!isPreconditioned(p)) {
    const values = plainEigenvalues({ ...p, alpha: 1 });
    const { minAbs, maxAbs } = spectrumStats(values);
    const text = `They have both signs, and moduli from ${roundedText(minAbs)} to ${roundedText(maxAbs)}.`;
    return { ...common, values, description: `YA${which}`, regions: [], verdict: { text } };
  }
  if (isResonant(p)) return singularSpectrum(RESONANT);
  const values = needsDenseSolve(p) ? appliedEigenvalues(system(p)) : idealEigenvalues(p);
  return { ...common, values, description: `P^{−1}YA${which}`, ...lemma8(p, values) };
}
