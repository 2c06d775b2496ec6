import { headerOf } from "../../formats/dataset";
import type { Model } from "../../model/model";
import { optionsOf, type DataParameter, type FormulaParameter } from "../../model/parameter";
import {
  cornerWeight,
  count,
  iterationCap,
  linear,
  log,
  log2,
  positive,
  tolerance,
  timeOrder,
} from "../../model/common";
import { COEFFICIENT, DATUM, OPTIONAL, SOURCE, derivedData, positionOf, type Derived } from "./formulas";
import { LARGEST_FILE } from "./limits";

export interface OwnParams extends Omit<Derived, "problem"> {
  operator: "coefficients" | "matrices";
  method: "alpha-circulant" | "parareal" | "sequential" | "none";
  scheme: "backward-euler" | "crank-nicolson" | "bdf2" | "l1" | "leapfrog";
  solver: "gmres" | "stationary";
  boundary: "dirichlet" | "neumann" | "periodic";
  stiffnessSign: "plus" | "minus";
  alpha: number;
  slices: number;
  dimension: number;
  length: number;
  nx: number;
  nt: number;
  finalTime: number;
  timeOrder: number;
  tol: number;
  maxIterations: number;
  diffusion: string;
  velocityX: string;
  velocityY: string;
  reaction: string;
  exact: string;
  stiffness: string;
  mass: string;
  initialVector: string;
  sourceVector: string;
}

export const isTyped = (p: OwnParams): boolean => p.operator === "coefficients";
export const hasMatrices = (p: OwnParams): boolean => !isTyped(p);
export const isOneStep = ({ scheme }: OwnParams): boolean => scheme === "backward-euler" || scheme === "crank-nicolson";
const isCirculant = (p: OwnParams) => p.method === "alpha-circulant";
const iterates = (p: OwnParams) => p.method !== "sequential";

/** The unknowns along one direction: Dirichlet nodes are known, and a periodic grid has its two ends once. */
export const lineSize = ({ nx, boundary }: OwnParams): number =>
  nx + { dirichlet: -1, periodic: 0, neumann: 1 }[boundary];
export const levelSize = (p: OwnParams): number =>
  isTyped(p) ? lineSize(p) ** p.dimension : (headerOf(p.stiffness)?.rows ?? 1);

/** The largest orders for which all eigenvalues of (K, M) are computed, and the number of Ritz values beyond them. */
export const DENSE_LIMIT = { symmetric: 1100, general: 520 };
export const RITZ_VALUES = 60;

const coefficient = (symbol: string, label: string, value: string): FormulaParameter<OwnParams> => ({
  symbol,
  label,
  main: true,
  default: value,
  formula: COEFFICIENT,
  when: isTyped,
});

const datum = (key: Exclude<keyof Derived, "problem">, symbol: string, label: string): FormulaParameter<OwnParams> => ({
  symbol,
  label,
  main: true,
  only: "solve",
  default: "auto",
  formula: key === "source" ? SOURCE : DATUM,
  auto: {
    rule: `from the exact solution, and otherwise ${key === "initial" ? "a bump" : "zero"}`,
    value: (p) => derivedData(p)[key],
  },
  when: isTyped,
});

const file = (label: string, kind: "matrix" | "vector", content: string): DataParameter<OwnParams> => ({
  label,
  main: true,
  default: "",
  when: hasMatrices,
  file: {
    content,
    kinds: [kind],
    extension: "mtx",
    largest: LARGEST_FILE,
    implies: { operator: "matrices" },
    codec: async () => (await import("./files")).CODECS[kind],
  },
});

const VECTOR = "a Matrix Market array, or one column or row of numbers";

export const parameters: Model<OwnParams>["parameters"] = {
  method: {
    label: "Method",
    default: "alpha-circulant",
    options: optionsOf({
      "alpha-circulant": "α-circulant P_{α}",
      parareal: "Parareal",
      none: "No preconditioner",
      sequential: "Time stepping",
    }),
  },
  alpha: { ...cornerWeight, default: 0.01, when: isCirculant },
  operator: {
    label: "Given by",
    main: true,
    default: "coefficients",
    options: optionsOf({ coefficients: "A typed equation", matrices: "Your matrices" }),
  },
  stiffness: { ...file("Stiffness K", "matrix", "a real square matrix in Matrix Market format"), when: undefined },
  stiffnessSign: {
    label: "It holds",
    main: true,
    default: "plus",
    options: optionsOf({ plus: "K in Mu′ + Ku = f", minus: "A = −K in Mu′ = Au + f" }),
    when: hasMatrices,
  },
  mass: file("Mass M", "matrix", "a matrix of the same size as K; the default is the identity"),
  initialVector: { ...file("Initial state", "vector", `${VECTOR}; the default is all ones`), only: "solve" },
  sourceVector: { ...file("Source f", "vector", `${VECTOR}; the default is zero`), only: "solve" },
  scheme: {
    label: "Scheme",
    main: true,
    default: "backward-euler",
    options: optionsOf({
      "backward-euler": "Backward Euler",
      "crank-nicolson": "Crank–Nicolson",
      bdf2: "BDF2",
      l1: "L1, for a Caputo derivative",
      leapfrog: "Leapfrog, for a wave equation",
    }),
  },
  timeOrder: { ...timeOrder, when: (p) => p.scheme === "l1" },
  diffusion: coefficient("a", "Diffusion", "1"),
  velocityX: coefficient("v_x", "Velocity", "0"),
  velocityY: { ...coefficient("v_y", "Velocity in y", "0"), when: (p) => isTyped(p) && p.dimension === 2 },
  reaction: coefficient("c", "Reaction", "0"),
  exact: { ...coefficient("u", "Exact solution", ""), formula: OPTIONAL, only: "solve" },
  source: datum("source", "f", "Source"),
  initial: datum("initial", "u_0", "At t = 0"),
  initialVelocity: {
    ...datum("initialVelocity", "\\dot u_0", "Velocity at t = 0"),
    when: (p) => isTyped(p) && p.scheme === "leapfrog",
  },
  boundary: {
    label: "Boundary",
    main: true,
    default: "dirichlet",
    options: optionsOf({ dirichlet: "Dirichlet", neumann: "Zero flux", periodic: "Periodic" }),
    when: isTyped,
  },
  boundaryValue: {
    ...datum("boundaryValue", "g", "On the boundary"),
    when: (p) => isTyped(p) && p.boundary === "dirichlet",
  },
  nt: { ...count("N_t", "Time steps", 32, 2, log2(4, 1024)), main: true },
  nx: {
    ...count("N_x", "Intervals a direction", 64, 2, log2(8, 1024)),
    sliderFor: (p) => (p.dimension === 2 ? { max: 192 } : {}),
    main: true,
    when: isTyped,
  },
  dimension: {
    ...count("d", "Dimension", 1, 1, linear(1, 2, 1)),
    valid: { integer: true, min: 1, max: 2 },
    main: true,
    when: isTyped,
  },
  finalTime: { ...positive("T", "Final time", 1, log(0.01, 100)), main: true },
  length: { ...positive("L", "Side of the box", 1, log(0.1, 10)), when: isTyped },
  slices: { ...count("N_p", "Parareal’s time slices", 8, 1, log2(2, 64)), when: (p) => p.method === "parareal" },
  solver: {
    label: "Solver",
    only: "solve",
    default: "gmres",
    options: optionsOf({ gmres: "GMRES", stationary: "Stationary iteration" }),
    when: isCirculant,
  },
  tol: { ...tolerance(1e-10, log(1e-14, 1e-2)), when: iterates },
  maxIterations: { ...iterationCap(200, 2000), when: iterates },
};

const FORMULA_KEYS = [
  "exact",
  "diffusion",
  "velocityX",
  "reaction",
  "source",
  "initial",
  "initialVelocity",
  "boundaryValue",
] as const;

function formulaConflict(p: OwnParams) {
  for (const key of FORMULA_KEYS.filter((name) => p.dimension === 1 && parameters[name].when?.(p))) {
    const position = positionOf(p[key], "y");
    if (position)
      return { key, message: `${key}, at position ${position}: there is no y in one dimension. Set dimension to 2.` };
  }
  const caputo = p.scheme === "l1" ? 0 : positionOf(p.source, "caputo");
  if (caputo) return { key: "source", message: `source, at position ${caputo}: caputo needs the scheme l1.` };
  const { problem, source } = derivedData(p);
  return problem && p.source === source ? { key: "exact", message: problem } : undefined;
}

function sizeConflict(p: OwnParams) {
  const stiffness = headerOf(p.stiffness);
  if (!stiffness)
    return {
      key: "stiffness",
      message: "stiffness is missing: drop or choose a Matrix Market file, or use --set stiffness=@K.mtx.",
    };
  for (const key of ["mass", "initialVector", "sourceVector"] as const) {
    const other = headerOf(p[key]);
    if (other && other.rows !== stiffness.rows)
      return {
        key,
        message: `${key} (${other.name}) has ${other.rows} rows, but stiffness (${stiffness.name}) has ${stiffness.rows}.`,
      };
  }
  return undefined;
}

export function conflict(p: OwnParams): { key: string; message: string } | undefined {
  if (p.method === "parareal" && !isOneStep(p))
    return {
      key: "method",
      message: `method parareal needs the scheme backward-euler or crank-nicolson, but it is ${p.scheme}.`,
    };
  return isTyped(p) ? formulaConflict(p) : sizeConflict(p);
}

/** What K, M and their eigenvalues depend on. */
// prettier-ignore
export const OPERATOR_KEYS = [
  "operator", "dimension", "length", "nx", "boundary", "diffusion", "velocityX", "velocityY", "reaction",
  "stiffness", "stiffnessSign", "mass", "finalTime",
] as const;

/** A scheme with memory costs a dense eigenvalue solve for each mode, and takes only as many as fit this time. */
export const MEMORY_SECONDS = 1.5;

/** What "Find α" tries, and how long it lets each run. */
export const ALPHAS = [...Array.from({ length: 14 }, (_, k) => Number(`1e${k - 14}`)), 0.3, 1];
export const SWEEP_ITERATIONS = 30;

/** The meshes of the convergence study: from a quarter of the present one to twice it, and in 1D to four times. */
export const orderMeshes = ({ nt, nx, dimension }: OwnParams): { nt: number; nx: number }[] =>
  [1, 2, 4, 8, 16].slice(0, 6 - dimension).map((factor) => ({
    nt: factor * Math.max(4, Math.round(nt / 4)),
    nx: factor * Math.max(4, Math.round(nx / 4)),
  }));
