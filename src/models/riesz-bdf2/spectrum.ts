import { appliedEigenvalues } from "../../analysis/eigenvalues";
import { roundedText } from "../../formats/numberText";
import { coarseNote, coarsen, containment, eigenvalueList, spectrumStats, type Spectrum } from "../../model/spectrum";
import {
  abs,
  add,
  complexArray,
  div,
  mapComplex,
  power,
  sqrt,
  sub,
  type ComplexArray,
} from "../../numerics/dense/complex";
import { toeplitzEigenvalues } from "../../numerics/eigen/toeplitz";
import { memoize } from "../../runtime/memo";
import { centredDifferenceWeights } from "../../spacetime/fractional";
import { kroneckerSum } from "../../spacetime/modalBasis";
import { circulantOf } from "./operators";
import { DENSE_LIMIT, MODAL_LIMIT, isPreconditioned, levelSize, modesAreCoupled, type RieszParams } from "./parameters";
import { ordersOf, stiffnessScale } from "./problem";
import { system } from "./system";

const differenceEigenvalues = memoize((order: number, n: number) =>
  toeplitzEigenvalues(centredDifferenceWeights(order, n)),
);

/** The eigenvalues s of τK, and the last three terms g_nt, g_(nt−1), g_(nt−2) of each mode's impulse response. */
const modesOf = memoize((axes: [order: number, scale: number][], n: number, nt: number) => {
  const s = kroneckerSum(axes.map(([order, scale]) => differenceEigenvalues(order, n).map((value) => scale * value)));
  const g = [0, 1, 2].map(() => new Float64Array(s.length));
  s.forEach((value, i) => {
    const inverse = 1 / (1.5 + value);
    let older = 0,
      old = 0,
      last = inverse;
    // Past 1e-100 the response no longer counts, and subnormal numbers would be slow.
    for (let k = 1; k < nt && Math.abs(last) + Math.abs(old) > 1e-100; k++) {
      older = old;
      old = last;
      last = (2 * old - 0.5 * older) * inverse;
    }
    [g[0][i], g[1][i], g[2][i]] = [last, old, older];
  });
  return { s, g };
});

const modes = (p: RieszParams) =>
  modesOf(
    ordersOf(p).map((order) => [order, stiffnessScale(p, order)]),
    p.nx - 1,
    p.nt,
  );

/** P − A has rank 2 in each mode, so A⁻¹P = I + W there with a 2 × 2 matrix W: one square root a mode. */
function idealPairs(p: RieszParams): ComplexArray {
  const { alpha } = circulantOf(p);
  const { s, g } = modes(p);
  const pairs = complexArray(2 * s.length);
  for (let i = 0; i < s.length; i++) {
    const d = 1.5 + s[i];
    const w11 = (0.5 + alpha * d * (0.5 * g[1][i] - 2 * g[0][i])) / (1 + s[i]);
    const w12 = alpha * (0.5 * g[2][i] - 2 * g[1][i]);
    const w21 = (0.5 * alpha * d * g[0][i]) / (1 + s[i]);
    const w22 = 0.5 * alpha * g[1][i];
    const [centre, root] = [1 + (w11 + w22) / 2, sqrt((w11 - w22) ** 2 / 4 + w12 * w21)];
    ({ re: pairs.re[2 * i], im: pairs.im[2 * i] } = div(1, add(centre, root)));
    ({ re: pairs.re[2 * i + 1], im: pairs.im[2 * i + 1] } = div(1, sub(centre, root)));
  }
  return p.polynomialDegree ? mapComplex(pairs, (z) => sub(1, power(sub(1, z), p.polynomialDegree + 1))) : pairs;
}

export function spectrum(asked: RieszParams): Spectrum {
  const coupled = modesAreCoupled(asked);
  const p = coupled
    ? coarsen(asked, { nt: 3, nx: 3 }, (mesh) => mesh.nt * levelSize(mesh) <= DENSE_LIMIT)
    : { ...asked, nx: Math.min(asked.nx, MODAL_LIMIT) };
  const note = coarseNote(asked, p, ["nt", "nx"]);

  if (!isPreconditioned(p)) {
    const { s } = modes(p);
    const values = eigenvalueList([[s.map((value) => 1 + value)], [s.map((value) => 1.5 + value), p.nt - 1]]);
    const { minRe, maxRe } = spectrumStats(values);
    const text = `They fill [${roundedText(minRe)}, ${roundedText(maxRe)}], but long Jordan blocks make GMRES slow all the same.`;
    return { values, exact: !note, description: `A${note}`, centres: [1], regions: [], verdict: { text } };
  }

  const values = coupled
    ? appliedEigenvalues(system(p))
    : eigenvalueList([[idealPairs(p)], [1, (p.nt - 2) * levelSize(p)]]);
  const low = 1 - 3 ** -(p.polynomialDegree + 1);
  const limit = p.polynomialDegree ? `[${roundedText(low, 4)}, 1]` : "[2/3, 1]";
  const { holds, text } = containment(values, limit, (z) => abs(sub(z, Math.min(1, Math.max(low, z.re)))) < 1e-9);
  return {
    values,
    exact: !note,
    description: `P^{−1}A with the ${coupled ? "τ-matrix" : "true spatial matrix"} in P${note}`,
    centres: [1],
    regions: [{ kind: "interval", from: low, to: 1, name: `${limit}, the limit as α → 0`, framed: true }],
    verdict: { holds: holds || undefined, text: `${text} The paper proves a rank, not a region.` },
  };
}
