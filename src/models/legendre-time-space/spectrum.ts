import { isUnitTriangular } from "../../analysis/eigenvalues";
import { roundedText } from "../../formats/numberText";
import { eigenvalueList, spectrumStats, type Part, type Spectrum } from "../../model/spectrum";
import { matrixOf, productOf, transpose } from "../../numerics/dense/matrix";
import { extent } from "../../numerics/dense/vector";
import { symmetricEigenvalues } from "../../numerics/eigen/symmetric";
import { allocate, checkpoint, withTemporaries } from "../../runtime/workspace";
import { discretise, stepModes, type Discretisation } from "./operators";
import { keptDiagonals, sampledModes, withZeroAsNone, type LegendreParams } from "./parameters";
import { system } from "./system";

/** The singular values of (B_L + λI)⁻¹(B + λI). Over all modes they are those of P_L⁻¹A in the L² inner product. */
function singularValuesOfMode({ nt, B }: Discretisation, kept: number, shift: number): Float64Array {
  return withTemporaries(() => {
    const Y = matrixOf(nt, nt, (i, j) => B[i * nt + j] + (i === j ? shift : 0));
    stepModes({ B, lambda: allocate(nt).fill(shift), Y, kept, inverse: true });
    return symmetricEigenvalues(productOf(transpose(Y, nt), Y, nt), nt).map((square) => Math.sqrt(Math.max(square, 0)));
  });
}

function preconditionedSpectrum(p: LegendreParams): Spectrum {
  const [count, steps] = [sampledModes(p), Math.ceil(p.nt / keptDiagonals(p))];
  const common = { values: eigenvalueList([[1, p.nt * (p.nx - 1)]]), exact: true, real: true, centres: [1] };
  // The structure in time is that of every degree.
  const holds = isUnitTriangular(system({ ...p, nx: 4 }), keptDiagonals(p));
  const theorem = holds
    ? `Every eigenvalue is exactly 1, and GMRES ends within ⌈N_{t}/L⌉ = ${steps} ${steps > 1 ? "steps" : "step"}.`
    : "Every eigenvalue should be 1, but round-off has spoilt the triangular form that makes it so.";
  if (count === 0) return { ...common, description: "P_{L}^{−1}A", regions: [], verdict: { holds, text: theorem } };

  // The smoothest modes come first, and their singular values stray farthest.
  const d = discretise(p);
  const singularValues = new Float64Array(count * p.nt);
  Array.from(d.lambda)
    .sort((a, b) => Math.abs(a) - Math.abs(b))
    .slice(0, count)
    .forEach((shift, k) => {
      checkpoint({ fraction: k / count });
      singularValues.set(singularValuesOfMode(d, keptDiagonals(p), shift), k * p.nt);
    });
  const [least, greatest] = extent(singularValues);
  // They come from the squares, so the least is lost once it is below about 1e-8 of the greatest.
  const range =
    least > 1e-7 * greatest
      ? `fill [${roundedText(least, 4)}, ${roundedText(greatest, 4)}]`
      : `reach ${roundedText(greatest)}, and the small ones are lost to rounding`;
  return {
    ...common,
    singularValues,
    description: `P_{L}^{−1}A never move, so its singular values are drawn${count < d.n ? `, for the ${count} smoothest of ${d.n} modes` : ""}`,
    regions: [{ kind: "horizontal", at: 1, name: "every eigenvalue", framed: true }],
    verdict: { holds, text: `${theorem} The singular values ${range}.` },
  };
}

export function spectrum(asked: LegendreParams): Spectrum {
  const p = withZeroAsNone(asked);
  if (p.method === "block-banded") return preconditionedSpectrum(p);
  const { nt, n, B, K, mass } = discretise(p);
  // A is block triangular, so its eigenvalues are those of its diagonal blocks.
  const blocks = Array.from({ length: nt }, (_, k): Part => {
    checkpoint({ fraction: k / nt });
    return [
      symmetricEigenvalues(
        K.map((entry, i) => entry + B[k * nt + k] * mass[i]),
        n,
      ),
    ];
  });
  const values = eigenvalueList(blocks);
  const { minRe, maxRe } = spectrumStats(values);
  const text = `They are real, and fill [${roundedText(minRe)}, ${roundedText(maxRe)}].`;
  return { values, exact: true, real: true, description: "A", centres: [1], regions: [], verdict: { text } };
}
