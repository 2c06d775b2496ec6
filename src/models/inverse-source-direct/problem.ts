// The heat equation on (0, π) or its square, its data, and the penalty. In 2D, y runs fastest.
import { allocateFrom } from "../../runtime/workspace";
import { norm, tabulate } from "../../numerics/dense/vector";
import { secondDifferenceEigenvalues } from "../../spacetime/fivePoint";
import { kroneckerProduct, kroneckerSum, sineBasis } from "../../spacetime/modalBasis";
import { noiseDraw } from "../inverse/figures";
import { isSynthetic } from "../inverse/parameters";
import { measuredValues, type Measured, nodesOf } from "../inverse/measurements";
import { roundedText } from "../../formats/numberText";
import type { Params } from "../../model/parameter";
import { InputError } from "../../model/validation";
import { dimensionOf, ruledBeta, ruledShift, type SourceParams } from "./parameters";

export interface Mesh {
  tau: number;
  /** q(t₁) … q(t_n) */
  q: Float64Array;
  /** The eigenvalues κ of −Δ_h, in the order of the sine transform. */
  modes: Float64Array;
  /** The sine transform, which is its own inverse, into a new array. */
  transform(values: Float64Array): Float64Array;
  /** h^(dimension/2), which turns the Euclidean norm into the discrete L² norm. */
  weight: number;
}

export interface Problem extends Mesh {
  data: Float64Array;
  points?: Measured["points"];
  truth?: { source: Float64Array; data: Float64Array };
  delta: number;
  beta: number;
  /** It is zero for MQBVM, and QBVM has none. */
  alpha: number;
  warnings: string[];
}

const { PI, sin, cos } = Math;

function trueSource({ example, nx }: SourceParams): Float64Array {
  const along = (f: (x: number, i: number) => number) => nodesOf(nx).map((x, k) => f(x, k + 1));
  if (example === "hat-1d") return along((x) => 2 * Math.min(x, PI - x));
  // By the index, so that a node on a jump is inside whatever the rounding.
  if (example === "step-1d") return along((_, i) => (nx + 1 <= 3 * i && 3 * i <= 2 * (nx + 1) ? 1 : 0));
  if (example !== "smooth-2d") return along((x) => x * (PI - x) * sin(4 * x));
  return kroneckerProduct([along((x) => x * (PI - x) * sin(2 * x)), along((y) => y * (PI - y) * cos(y))]);
}

function meshOf(p: SourceParams): Mesh {
  const [dimension, h, tau] = [dimensionOf(p), PI / (p.nx + 1), p.finalTime / p.nt];
  const factor = (t: number) => (p.example === "time-factor-1d" ? Math.exp(-t) + Math.log1p(t) + t * t : 1);
  const basis = sineBasis(p.nx, dimension);
  return {
    tau,
    q: tabulate(p.nt, (j) => factor((j + 1) * tau)),
    modes: kroneckerSum(new Array<Float64Array>(dimension).fill(secondDifferenceEigenvalues(p.nx, h))),
    transform(values) {
      const out = allocateFrom(values);
      basis.toModes(out, out);
      return out;
    },
    weight: h ** (dimension / 2),
  };
}

/**
 * The final value of each mode for a unit source, by (1 + θτκ) uʲ = (1 − (1 − θ)τκ) uʲ⁻¹ + τq_j. Backward Euler has
 * θ = 1, and Crank-Nicolson θ = ½.
 */
export function finalResponse({ tau, q, modes }: Mesh, theta: number): Float64Array {
  const isConstant = q.every((value) => value === 1);
  return modes.map((kappa) => {
    const gain = tau / (1 + theta * tau * kappa);
    const loss = gain * kappa;
    if (isConstant) return (loss < 1 ? -Math.expm1(q.length * Math.log1p(-loss)) : 1 - (1 - loss) ** q.length) / kappa;
    let u = 0;
    for (let j = 0; j < q.length; j++) u = (1 - loss) * u + gain * q[j];
    return u;
  });
}

type Data = Pick<Problem, "data" | "points" | "truth" | "delta" | "warnings">;

/** The data come from Crank-Nicolson, so that they are not made by the scheme that is inverted. */
function syntheticData(p: SourceParams, mesh: Mesh): Data {
  const [source, response] = [trueSource(p), finalResponse(mesh, 0.5)];
  const clean = mesh.transform(mesh.transform(source).map((value, k) => value * response[k]));
  const noise = noiseDraw(p.seed, clean.length).map((xi, i) => p.noise * xi * clean[i]);
  const data = allocateFrom(clean.map((value, i) => value + noise[i]));
  return { data, truth: { source, data: clean }, delta: mesh.weight * norm(noise), warnings: [] };
}

/** An estimate below this share of the data is round-off or interpolation, and not noise. */
const LEAST_NOISE = 1e-8;

/** Heat leaves next to nothing in the upper half of the modes, so what is there is white noise: δ = σ π^(dimension/2). */
function measuredData(p: SourceParams, mesh: Mesh): Data {
  const measured = measuredValues(p.measurements, p.nx, dimensionOf(p));
  const [{ values, interpolated }, warnings] = [measured, [...measured.warnings]];
  const isUpper = (index: number) => 2 * (index % p.nx) >= p.nx - 1;
  const upper = mesh
    .transform(values)
    .filter((_, k) => isUpper(k) && (dimensionOf(p) === 1 || isUpper(Math.floor(k / p.nx))));
  const estimate = (PI ** (dimensionOf(p) / 2) * norm(upper)) / Math.sqrt(upper.length);
  const delta = Math.max(estimate, LEAST_NOISE * (mesh.weight * norm(values) || 1));
  if (p.regularization === "auto") {
    const isSound = !interpolated && upper.length >= 16 && delta === estimate;
    const doubt = isSound ? "" : ", which is unreliable for interpolated, noise-free or very few values";
    warnings.push(
      `δ = ${roundedText(delta, 2)} is estimated from the data${doubt}. If you know the standard deviation σ of a value, set the noise bound (noiseBound) to ${dimensionOf(p) === 1 ? "σ√π" : "σπ"}.`,
    );
  }
  return { data: allocateFrom(values), points: measured.points, delta, warnings };
}

export function discretise(p: SourceParams): Problem {
  const mesh = meshOf(p);
  const data = isSynthetic(p) ? syntheticData(p, mesh) : measuredData(p, mesh);
  const delta = p.noiseBound === "auto" ? data.delta : p.noiseBound;
  const beta = p.regularization === "auto" ? ruledBeta(p, delta) : p.regularization;
  if (!(beta > 0 && beta < Infinity))
    throw new InputError(`The rule gives β = ${beta} from δ = ${delta}. Give a number for regularization.`);
  const alpha = p.method !== "pqbvm" ? 0 : p.shift === "auto" ? ruledShift(p, beta) : p.shift;
  return { ...mesh, ...data, delta, beta, alpha };
}

/** What the rules made of the parameters that follow from δ. */
export function resolvedRules(p: SourceParams, { delta, beta }: Problem): Params {
  const ruled = { noiseBound: delta, regularization: beta, shift: ruledShift(p, beta) };
  return Object.fromEntries(
    Object.entries(ruled).filter(([key, value]) => p[key as keyof typeof ruled] === "auto" && value > 0),
  );
}

/** What a solver finds: the source, and the final state of the regularised solution. */
export interface Recovered {
  source: Float64Array;
  fitted: Float64Array;
}
