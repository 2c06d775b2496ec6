// What `pintlab analyse` and the library's `analyse` give.
import type { Analysis } from "../../model/job";
import type { Model } from "../../model/model";
import { complexArray, type ComplexArray } from "../../numerics/dense/complex";
import { extent } from "../../numerics/dense/vector";
import { extentAlong, supportOf } from "../../numerics/eigen/fieldOfValues";
import { sigmaMin, singularExtent } from "./pseudospectra";
import { meshNote, type Reduction } from "./reduction";

/** Few points can be afforded to many digits. */
const FEW_POINTS = 200;
/** Up to this condition number, the least singular value has ten digits without an iteration. */
const WELL_CONDITIONED = 1e3;

export function analysisOf(model: Model, reduction: Reduction, points: ComplexArray): Omit<Analysis, "seconds"> {
  const { pieces, symbol, label, unknowns, exact } = reduction;
  const [rough, norm] = singularExtent(reduction);
  const [least] = rough > norm / WELL_CONDITIONED ? [rough] : sigmaMin(reduction, complexArray(1), 1e-9);
  const extents = pieces.map((piece) => extentAlong(piece, 0));
  const [minRe, maxRe] = extent(extents.flat());
  // The field of a real matrix is convex and symmetric, and so meets the real axis all along its extent.
  const containsZero = pieces.some(({ im }) => im)
    ? supportOf(pieces, 256).every((reach) => reach >= 0)
    : minRe <= 0 && maxRe >= 0;
  return {
    kind: "analysis",
    description: `${symbol}, for ${label}${meshNote(model, reduction)}`,
    unknowns,
    exact,
    norm,
    condition: norm / least,
    fieldOfValues: { minRe, maxRe, containsZero },
    points,
    sigmaMin: sigmaMin(reduction, points, points.re.length > FEW_POINTS ? undefined : 1e-10),
    warnings:
      least > 1e-15 * norm
        ? []
        : ["The matrix is singular to working precision, so its condition number means nothing."],
  };
}
