import { formatCount } from "../../formats/numberText";
import { eigenSeconds } from "../../model/common";
import { containment, eigenvalueList, singularSpectrum, type Part, type Spectrum } from "../../model/spectrum";
import {
  abs,
  add,
  complex,
  div,
  entry,
  mapComplex,
  mul,
  power,
  sqrt,
  sub,
  tabulateComplex,
  upperHalf,
  type Complex,
  type ComplexArray,
} from "../../numerics/dense/complex";
import { pairedEigenvalues } from "../../numerics/eigen/general";
import { memoize } from "../../runtime/memo";
import { checkpoint } from "../../runtime/workspace";
import type { Stencil } from "../../spacetime/evolution/pencil";
import { modesOf } from "./modes";
import { MEMORY_SECONDS, isVarying, type OwnParams } from "./parameters";
import { stencilOf } from "./schemes";
import { inputWarnings } from "./warnings";

/** The scheme's coefficients for one eigenvalue of (K, M). */
export const symbolOf = ({ ofMass, ofStiffness }: Stencil, lambda: Complex): Complex[] =>
  ofMass.map((weight, j) => add(weight, mul(ofStiffness[j] ?? 0, lambda)));

/** The factors by which a scheme of one or two steps multiplies a mode. */
export function amplifications([a, b, c]: Complex[]): Complex[] {
  if (!c) return [div(mul(-1, b), a)];
  const root = sqrt(sub(mul(b, b), mul(4, mul(a, c))));
  return [1, -1].map((sign) => div(sub(mul(sign, root), b), mul(2, a)));
}

/**
 * With memory, a mode's α-circulant is T + αW for triangular Toeplitz matrices T and Wᵀ. These are the eigenvalues of
 * −T⁻¹W, which take the place of r^nt. A complex mode gives those of its conjugate too.
 */
const wrapEigenvalues = memoize((stencil: Stencil, modes: Complex[]): ComplexArray[] => {
  const { ofMass: column, ofStiffness } = stencil;
  const n = column.length;
  return modes.map((lambda, k) => {
    checkpoint({ fraction: k / modes.length });
    const inverse = div(-1, add(column[0], mul(ofStiffness[0], lambda)));
    const [re, im] = [new Float64Array(n * n), new Float64Array(n * n)];
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < n; j++) {
        let x = j > i ? column[n + i - j] : 0,
          y = 0;
        for (let l = 0; l < i; l++) {
          x += column[i - l] * re[j * n + l];
          y += column[i - l] * im[j * n + l];
        }
        re[j * n + i] = x * inverse.re - y * inverse.im;
        im[j * n + i] = x * inverse.im + y * inverse.re;
      }
    }
    return pairedEigenvalues(n, lambda.im === 0, (i, j) => complex(re[j * n + i], im[j * n + i]));
  });
}, 2);

/** The slowest modes, and then ever more thinly the rest. */
function affordable(modes: Complex[], nt: number): Complex[] {
  const count = Math.max(
    2,
    Math.floor(MEMORY_SECONDS / eigenSeconds(modes.some((z) => z.im) ? 2 * nt : nt, "general")),
  );
  if (count >= modes.length) return modes;
  const sorted = modes.toSorted((a, b) => abs(a) - abs(b));
  return Array.from(
    { length: count },
    (_, k) => sorted[k + Math.round((modes.length - count) * (k / (count - 1)) ** 3)],
  );
}

/** What each mode is multiplied by over the whole interval, and whether that covers all the modes given. */
function growthFactors(p: OwnParams, values: ComplexArray): { lists: ComplexArray[]; whole: boolean } {
  const stencil = stencilOf(p);
  if (p.scheme === "l1") {
    const modes = upperHalf(values);
    const taken = affordable(modes, p.nt);
    return { lists: wrapEigenvalues(stencil, taken), whole: taken.length === modes.length };
  }
  const roots = Array.from(values.re, (_, k) => amplifications(symbolOf(stencil, entry(values, k)))).flat();
  const overInterval = (r: Complex) => (p.nt * Math.log(abs(r)) < 600 ? power(r, p.nt) : complex(1e260));
  return { lists: [tabulateComplex(roots.length, (k) => overInterval(roots[k]))], whole: true };
}

/** It is that of the whole interval, whatever the windows. */
export const spectrum = (p: OwnParams): Spectrum => ({
  ...wholeSpectrum(p),
  ...(p.windows === "auto" && { resolved: { windows: 1 } }),
});

function wholeSpectrum(p: OwnParams): Spectrum {
  const modes = modesOf(p);
  const [count, size] = [modes.values.re.length, modes.order];
  const pending = modes.unconverged ? ` (${modes.unconverged} unconverged)` : "";
  const frozen = isVarying(p) ? ", with the first Jacobian averaged over time in A too" : "";
  const ritz =
    frozen + (modes.exact ? "" : `, from ${count} Ritz values${pending} of the ${formatCount(size)} modes of (K, M)`);
  const warnings = inputWarnings(p, "spectrum");
  if (modes.unconverged)
    warnings.push(
      `${modes.unconverged} of the ${count} Ritz values are unconverged, and may be far from any eigenvalue.`,
    );
  if (p.method !== "alpha-circulant") {
    const stencil = stencilOf(p);
    return {
      values: eigenvalueList([[mapComplex(modes.values, (lambda) => symbolOf(stencil, lambda)[0]), p.nt]]),
      exact: modes.exact,
      warnings,
      description: `A${p.mass && p.operator === "matrices" ? ", with M⁻¹ applied to each level" : ""}${ritz}`,
      centres: [0],
      regions: [],
      verdict: {
        text: "Without a preconditioner the eigenvalues are those of one time step, each repeated at every level.",
      },
    };
  }

  const { lists, whole } = growthFactors(p, modes.values);
  const parts = lists.map((list): Part => [mapComplex(list, (growth) => div(1, sub(1, mul(p.alpha, growth))))]);
  const listed = lists.reduce((sum, list) => sum + list.re.length, 0);
  const values = eigenvalueList([...parts, [1, p.scheme === "l1" ? 0 : count * p.nt - listed]]);
  if (!values.re.every((re, k) => Math.hypot(re, values.im[k]) < 1e12))
    return singularSpectrum("The α-circulant is singular: a mode grows by 1/α over the interval. Change α.");
  const [inner, outer] = [1 / (1 + p.alpha), 1 / (1 - p.alpha)];
  const region = "the annulus 1/(1 + α) ≤ |λ| ≤ 1/(1 − α)";
  const verdict = containment(values, region, (z) => abs(z) >= inner - 1e-9 && abs(z) <= outer + 1e-9);
  if (!verdict.holds) verdict.text += " It holds only where no mode grows.";
  if (!modes.exact) verdict.text = `Judged by Ritz values: ${verdict.text}`;
  return {
    values,
    exact: modes.exact && whole,
    warnings,
    description: `P_{α}^{−1}A${ritz}${whole ? "" : `, for ${lists.length} modes only`}`,
    centres: [1],
    regions:
      p.alpha < 1
        ? [
            { kind: "annulus", centre: 0, inner, outer, name: "annulus" },
            { kind: "circle", centre: (inner + outer) / 2, radius: (outer - inner) / 2, name: "|r| = 1", framed: true },
          ]
        : [],
    verdict: modes.unconverged
      ? { text: "No verdict: unconverged Ritz values may be far from any eigenvalue." }
      : verdict,
  };
}
