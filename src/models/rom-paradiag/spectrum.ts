import {
  abs,
  add,
  complexArray,
  div,
  mapComplex,
  mul,
  power,
  sub,
  type ComplexArray,
} from "../../numerics/dense/complex";
import { eigenvalues } from "../../numerics/eigen/general";
import { symmetricEigenvalues } from "../../numerics/eigen/symmetric";
import { memoize } from "../../runtime/memo";
import { sparseToDense } from "../../numerics/sparse/matrix";
import { tabulate } from "../../numerics/dense/vector";
import { kroneckerSum } from "../../spacetime/modalBasis";
import { roundedText } from "../../formats/numberText";
import { coarseNote, coarsen, containment, eigenvalueList, spectrumStats, type Spectrum } from "../../model/spectrum";
import { exampleOf } from "./examples";
import { DENSE_LIMITS, dimensionOf, isPreconditioned, levelSize, type RomParams } from "./parameters";
import { discretise, neighbourWeights, type Space } from "./problem";

/** The eigenvalues of K with constant coefficients. A dense solve would miss them by far where the wind is strong. */
function toeplitzModes(p: Space): Float64Array {
  const axes = Array.from({ length: dimensionOf(p) }, (_, axis) => {
    const [lower, upper] = neighbourWeights(p, exampleOf(p), axis, 0, 0).map(Math.sqrt);
    return tabulate(
      p.nx - 1,
      (j) => (lower - upper) ** 2 + 4 * lower * upper * Math.sin((Math.PI * (j + 1)) / (2 * p.nx)) ** 2,
    );
  });
  return kroneckerSum(axes);
}

const modesOf = memoize((p: Space): ComplexArray => {
  const n = levelSize(p);
  if (!DENSE_LIMITS[p.example]) return { ...complexArray(n), re: toeplitzModes(p) };
  const { pattern, values } = discretise(p);
  const K = sparseToDense(pattern, values);
  return p.example === "boundary-layer" ? eigenvalues(K, n) : { ...complexArray(n), re: symmetricEigenvalues(K, n) };
});

export function spectrum(asked: RomParams): Spectrum {
  const p = coarsen(asked, { nx: 4 }, (mesh) => levelSize(mesh) <= (DENSE_LIMITS[asked.example] ?? Infinity));
  const { example, nx, diffusion, velocityScale, domain, alpha, nt } = p;
  const modes = modesOf({ example, nx, diffusion, velocityScale, domain, decayRate: 0 });
  const [note, tau] = [coarseNote(asked, p, ["nx"]), p.finalTime / nt];
  const common = { exact: !note, centres: [1] };
  if (!isPreconditioned(p)) {
    const values = eigenvalueList([[mapComplex(modes, (mode) => add(1 / tau, mode)), nt]]);
    const { minAbs, maxAbs } = spectrumStats(values);
    const text = `Their moduli run from ${roundedText(minAbs)} to ${roundedText(maxAbs)}. That looks harmless, but each is in a Jordan block as long as the run.`;
    return { ...common, values, description: `A${note}`, regions: [], verdict: { text } };
  }
  const moved = mapComplex(modes, (mode) => div(1, sub(1, mul(alpha, power(div(1, add(1, mul(tau, mode))), nt)))));
  const values = eigenvalueList([[moved], [1, (nt - 1) * levelSize(p)]]);
  const radius = alpha / (1 - alpha);
  return {
    ...common,
    values,
    description: `P^{−1}A with exact solves${note}`,
    regions: [{ kind: "disc", centre: 1, radius, name: "|λ − 1| ≤ α/(1 − α)", framed: true }],
    verdict: containment(values, "the disc", (z) => abs(sub(z, 1)) <= radius * (1 + 1e-9) + 4 * Number.EPSILON),
  };
}
