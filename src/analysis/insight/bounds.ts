// What three sets in the plane say of GMRES. Embree, "How descriptive are GMRES convergence bounds?" (1999).
import { InputError } from "../../formats/errors";
import type { Numbers, Series } from "../../model/chart";
import type { Overlay } from "../../model/job";
import type { Model } from "../../model/model";
import type { LinearSystem } from "../../model/system";
import {
  abs,
  add,
  complex,
  entry,
  mul,
  tabulateComplex,
  type Complex,
  type ComplexArray,
} from "../../numerics/dense/complex";
import { extent } from "../../numerics/dense/vector";
import { enclosingPolygon, supportOf } from "../../numerics/eigen/fieldOfValues";
import { contour, type Polyline } from "../../numerics/functions/contour";
import { minimaxValues } from "../../numerics/functions/minimax";
import { iteratedMatrix } from "./iterated";
import { fieldBoundary, sigmaGrid, sigmaMin, windowAround } from "./pseudospectra";
import { eigenvaluesOf, meshNote, type Reduction } from "./reduction";
import { steppedRun } from "./steppedRun";

type Sum = Pick<Reduction, "pieces" | "triangles">;

/** ‖p(M)‖ ≤ (1 + √2) max |p| on W(M). Crouzeix and Palencia, SIAM J. Matrix Anal. Appl. 38 (2017). */
const CROUZEIX = 1 + Math.SQRT2;
const MOST_DEGREE = 64;
const MOST_EIGENVALUES = 5000;
/** Points on a curve for each degree, so that |p| cannot rise much between them. */
const SAMPLES_PER_DEGREE = 10;

const lengthOf = ({ x, y }: Polyline) =>
  x.reduce((sum, value, k) => sum + (k ? Math.hypot(value - x[k - 1], y[k] - y[k - 1]) : 0), 0);

/** The corners, with more points between those that are far apart, crowded towards the corners as a polynomial's extrema are. */
function sampled(lines: Polyline[], count: number): ComplexArray {
  const spacing = lines.reduce((sum, line) => sum + lengthOf(line), 0) / count || 1;
  const points = lines.flatMap(({ x, y }) =>
    x.slice(1).flatMap((_, k) => {
      const step = complex(x[k + 1] - x[k], y[k + 1] - y[k]);
      const parts = Math.max(1, Math.ceil(abs(step) / spacing));
      const at = (j: number) => add(complex(x[k], y[k]), mul(Math.sin((Math.PI * j) / (2 * parts)) ** 2, step));
      return Array.from({ length: parts }, (_, j) => at(j));
    }),
  );
  return tabulateComplex(points.length, (k) => points[k]);
}

function isInside(lines: Polyline[], { re, im }: Complex): boolean {
  let crossings = 0;
  for (const { x, y } of lines) {
    for (let k = 1; k < x.length; k++)
      if (y[k] > im !== y[k - 1] > im && re < x[k] + ((im - y[k]) * (x[k - 1] - x[k])) / (y[k - 1] - y[k])) crossings++;
  }
  return crossings % 2 === 1;
}

function fieldBound(sum: Sum, degree: number): Float64Array | undefined {
  const support = supportOf(sum.pieces, 64);
  if (support.every((reach) => reach >= 0)) return undefined;
  const { re, im } = enclosingPolygon(support);
  const points = sampled([{ x: [...re], y: [...im] }], SAMPLES_PER_DEGREE * degree);
  return minimaxValues(points, degree).map((value) => CROUZEIX * value);
}

/**
 * Cauchy's integral over a curve Γ round the eigenvalues gives ‖p(M)‖ ≤ |Γ| max |p| / (2π min σ_min). The curves are
 * contours of σ_min, but σ_min is measured on them afresh, so that a coarse grid cannot spoil the bound.
 */
function pseudospectralBound(sum: Sum, values: ComplexArray, degree: number): Float64Array | undefined {
  const grid = sigmaGrid(sum, windowAround(fieldBoundary(sum), 0.15), 71);
  const [low, high] = extent(grid.values);
  let best: Float64Array | undefined;
  for (let level = high - 0.3, tried = 0; level > Math.max(low, high - 13) && tried < 6; level -= 0.4 + 0.4 * tried) {
    const lines = contour(grid, level);
    const isClosed = lines.every(({ x, y }) => x[0] === x.at(-1) && y[0] === y.at(-1));
    if (!isClosed || isInside(lines, complex(0))) continue;
    if (!values.re.every((_, k) => isInside(lines, entry(values, k)))) break;
    tried++;
    const points = sampled(lines, SAMPLES_PER_DEGREE * degree);
    const factor =
      lines.reduce((total, line) => total + lengthOf(line), 0) / (2 * Math.PI * extent(sigmaMin(sum, points, 1e-3))[0]);
    best = minimaxValues(points, degree).map((value, k) => Math.min(factor * value, best?.[k] ?? Infinity));
  }
  return best;
}

/**
 * Each is relative, from step 0. A bound is absent where its set surrounds the origin.
 * @param exact The eigenvalues, where they are known better than a Schur form has those of a Jordan block.
 */
export function convergenceBounds(sum: Sum, steps: number, exact?: ComplexArray) {
  const degree = Math.min(steps, MOST_DEGREE);
  const values = eigenvaluesOf(sum);
  // Below round-off, no bound on the exact iteration says anything of the computed one.
  const floored = (bound?: Float64Array) => bound?.map((value) => Math.max(value, 1e-14));
  return {
    eigenvalues: floored(
      minimaxValues(exact && exact.re.length <= MOST_EIGENVALUES ? exact : values, degree),
    ) as Float64Array,
    field: floored(fieldBound(sum, degree)),
    pseudospectra: floored(pseudospectralBound(sum, values, degree)),
  };
}

/** The step at which a curve reaches a level, with its last slope carried on where it ends too soon. */
function stepsTo(curve: ArrayLike<number> | undefined, level: number): number {
  if (!curve) return Infinity;
  const reached = Array.from(curve).findIndex((value) => value <= level);
  const last = curve.length - 1;
  const rate = Math.log(curve[Math.floor(last / 2)] / curve[last]) / Math.ceil(last / 2);
  return reached >= 0 ? reached : rate > 1e-3 ? Math.ceil(last + Math.log(curve[last] / level) / rate) : Infinity;
}

function explanation(bounds: ReturnType<typeof convergenceBounds>, residuals: number[], tolerance: number): string {
  const level = Math.max(tolerance, residuals[residuals.length - 1], 1e-13);
  const taken = stepsTo(residuals, level);
  const predicted = stepsTo(bounds.eigenvalues, level);
  const isNear = (steps: number, factor: number) => steps <= factor * taken + 1 && factor * steps + 1 >= taken;
  if (level > 0.1) return "This run gains less than a digit, so there is little to explain.";
  if (isNear(predicted, 1.4))
    return `The eigenvalues alone explain this run: they predict ${predicted} steps, and it takes ${taken}.`;
  const [name, steps] = (
    [
      ["field of values", bounds.field],
      ["pseudospectral bound", bounds.pseudospectra],
    ] as const
  )
    .map(([title, curve]) => [title, stepsTo(curve, level)] as const)
    .reduce((a, b) => (b[1] < a[1] ? b : a));
  const miss =
    predicted < taken ? `the eigenvalues promise ${predicted}` : "the eigenvalues alone would need many more";
  if (isNear(steps, 2))
    return `The ${name} explains this run best: it allows ${steps} steps for the ${taken} taken, where ${miss}.`;
  const cause = predicted < taken ? "and no bound comes near" : "since the right side excites few of them";
  return `None of the three explains this run: it takes ${taken} steps, where ${miss}, ${cause}.`;
}

export function boundsLayer(model: Model, reduction: Reduction, system: LinearSystem, exact?: ComplexArray): Overlay {
  const run = steppedRun(system, iteratedMatrix(system));
  if (run.name === "CG")
    throw new InputError(
      "These bounds are for GMRES and MINRES, which minimise the residual. CG on the normal equations does not.",
    );
  const steps = run.residuals.length - 1;
  const bounds = convergenceBounds(reduction, Math.max(steps + 2, Math.ceil(1.3 * steps)), exact);
  const line = (name: string, y: Numbers | undefined, style: Series["style"], colour: Series["colour"]): Series[] =>
    y ? [{ name, x: Array.from(y, (_, k) => k), y, style, colour }] : [];
  const isDrawn = reduction.exact && run.isOwn && run.name === "GMRES";
  const subject = run.name === "MINRES" ? "MINRES in its own norm" : "unrestarted GMRES";
  const absent = [
    !bounds.field && "the field of values",
    !bounds.pseudospectra && "any resolved pseudospectrum",
  ].filter(Boolean);
  return {
    kind: "overlay",
    series: [
      ...line("eigenvalues alone (no bound)", bounds.eigenvalues, "dashed", "guide"),
      ...line("field-of-values bound", bounds.field, "dashed", { ramp: 0.25 }),
      ...line("pseudospectral bound", bounds.pseudospectra, "dashed", { ramp: 0.7 }),
      ...line(
        `${run.name}${reduction.exact ? " that they bound" : " on the coarser mesh"}`,
        isDrawn ? undefined : run.residuals,
        "line",
        "ink",
      ),
    ],
    exact: reduction.exact,
    caption: [
      explanation(bounds, run.residuals, run.tolerance),
      !isDrawn && `The bounds are for ${subject}${meshNote(model, reduction)}.`,
      absent.length > 0 && `No bound comes from ${absent.join(" or ")}.`,
    ]
      .filter(Boolean)
      .join(" "),
  };
}
