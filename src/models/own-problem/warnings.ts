// Ways in which a problem that is solved to the tolerance may still not be the one that the user meant.
import { headerOf } from "../../formats/dataset";
import { placeIn } from "../../formats/equations/equations";
import { derivative } from "../../formats/formula/derivative";
import { addValues } from "../../formats/formula/evaluate";
import { parseFormula } from "../../formats/formula/parse";
import { COMPARISONS, FormulaError, firstUse, times, type Node } from "../../formats/formula/tree";
import { roundedText } from "../../formats/numberText";
import { isFormula, type Parameter } from "../../model/parameter";
import { row, tabulate } from "../../numerics/dense/vector";
import { largest, type Discretisation } from "./discretisation";
import { equationsOf } from "./equationsText";
import { derivedData } from "./formulas";
import { gridOf, pointsAt, valuesOf } from "./grid";
import { hasCoefficients, hasMatrices, isForced, parameters, type OwnParams } from "./parameters";
import { pecletText, zigzag } from "./sawTooth";
import { typedWarnings } from "./typed/warnings";

/** How each formula or file that could mean two things was read. */
export function inputWarnings(p: OwnParams, task: "solve" | "spectrum"): string[] {
  const warnings = new Map<string, string>();
  for (const [key, parameter] of Object.entries<Parameter<OwnParams>>(parameters)) {
    if ((parameter.only ?? task) !== task || parameter.when?.(p) === false) continue;
    const text = String(p[key as keyof OwnParams]);
    const caution = isFormula(parameter) ? parameter.formula.read(text).caution : headerOf(text)?.caution;
    // The data that are derived from `exact` repeat its text.
    if (caution && !warnings.has(text)) warnings.set(text, `${key}: ${caution}`);
  }
  const typed = equationsOf(p)?.cautions.map(
    ({ at, message }) => `equations, line ${placeIn(p.equations, at).line + 1}: ${message}`,
  );
  return [...warnings.values(), ...(typed ?? [])];
}

const PROBES = 7;
/** In grid intervals: the step of a difference quotient across the boundary. */
const NUDGE = 1e-4;

/** Only Dirichlet data can be derived from an exact solution. The other conditions it must meet by itself. */
function boundaryWarnings(p: OwnParams): string[] {
  if (!hasCoefficients(p) || !p.exact || p.boundary === "dirichlet") return [];
  const times = [0.37 * p.finalTime, p.finalTime];
  for (let axis = 0; axis < p.dimension; axis++) {
    const at = (index: number) =>
      valuesOf(
        p,
        "exact",
        pointsAt(p, PROBES, (k, along) => (along === axis ? index : (p.nx * (k + 0.4)) / PROBES)),
        times,
      );
    const step = NUDGE * Math.min(p.nx, 10);
    const [left, nearLeft, nearRight, right, inner] = [0, step, p.nx - step, p.nx, 0.31 * p.nx].map(at);
    const scale = Math.max(...[left, right, inner].flatMap((values) => [...values].map(Math.abs)));
    const fails = (k: number) => {
      const slopes = [nearLeft[k] - left[k], right[k] - nearRight[k]].map((rise) => (rise * p.nx) / step);
      const misses = p.boundary === "neumann" ? slopes : [100 * (left[k] - right[k]), slopes[0] - slopes[1]];
      return misses.some((miss) => Math.abs(miss) > 0.05 * scale);
    };
    if ([...left.keys()].some(fails)) {
      const condition = p.boundary === "neumann" ? "has a flux through the boundary" : "is not periodic";
      return [`The exact solution ${condition}, so it does not solve this problem and the error will not vanish.`];
    }
  }
  return [];
}

const BREAKS = [...COMPARISONS, "step", "sign", "floor", "mod", "abs", "min", "max"];
const SAMPLES = 2048;

/** Where f jumps along a variable: there it changes by more than its derivative accounts for. */
function jumpOf(p: OwnParams, f: Node, variable: string): number | undefined {
  const axis = ["x", "y"].indexOf(variable);
  const span = axis < 0 ? p.finalTime : p.length;
  const share = (k: number) => (k + 0.37) / SAMPLES;
  for (const across of [0.13, 0.41, 0.62, 0.89]) {
    const points = pointsAt(p, axis < 0 ? 1 : SAMPLES, (k, along) => p.nx * (along === axis ? share(k) : across));
    const instants = axis < 0 ? tabulate(SAMPLES, (k) => span * share(k)) : [across * p.finalTime];
    const [values, slopes] = [f, derivative(f, variable)].map((tree) => {
      const out = new Float64Array(SAMPLES);
      addValues(out, tree, points, instants, p.timeOrder);
      return out;
    });
    const smooth = (4 * span * largest(slopes)) / SAMPLES + 1e-6 * largest(values);
    const k = values.findIndex((value, i) => i > 0 && Math.abs(value - values[i - 1]) > smooth);
    if (k > 0) return span * share(k - 0.5);
  }
  return undefined;
}

/** The derived source is the classical derivative, which lacks the delta that a jump in the flux calls for. */
function jumpWarnings(p: OwnParams): string[] {
  if (!hasCoefficients(p) || !p.exact || p.source !== derivedData(p).source) return [];
  const [u, a] = [p.exact, p.diffusion].map(parseFormula);
  if (!BREAKS.some((name) => firstUse(u, name) ?? firstUse(a, name))) return [];
  try {
    for (const variable of ["t", "x", "y"].slice(0, 1 + p.dimension)) {
      const quantities: Record<string, Node> = { "exact solution": u };
      if (variable !== "t") quantities["flux a∇u of the exact solution"] = times(a, derivative(u, variable));
      else if (p.scheme === "leapfrog") quantities["velocity of the exact solution"] = derivative(u, "t");
      for (const [name, f] of Object.entries(quantities)) {
        const at = jumpOf(p, f, variable);
        if (at !== undefined)
          return [
            `The ${name} jumps near ${variable} = ${roundedText(at, 2)}. The derived source misses that jump, so the error will not vanish on any mesh.`,
          ];
      }
    }
  } catch (error) {
    if (!(error instanceof FormulaError)) throw error;
  }
  return [];
}

/** Central differences oscillate where |v|h/(2a) exceeds 1, unless a periodic solution stays smooth. */
function pecletWarnings(p: OwnParams, stepped: Float64Array): string[] {
  const keys = (["velocityX", "velocityY"] as const).slice(0, p.dimension).filter((key) => p[key] !== "0");
  if (!hasCoefficients(p) || keys.length === 0 || p.advection === "upwind") return [];
  const { size, strides, indexOf, nodes } = gridOf(p);
  // Where the scheme itself samples the diffusion, which may be singular at a node.
  const halfWay = pointsAt(p, size, (k, axis) => (axis ? indexOf(k, 1) : Math.abs(indexOf(k, 0) - 0.5)));
  const a = valuesOf(p, "diffusion", halfWay);
  const cell = (v: number, k: number) => (v ? (Math.abs(v) * p.length) / p.nx / (2 * a[k]) : 0);
  const peclet = Math.max(...keys.map((key) => largest(valuesOf(p, key, nodes).map(cell))));
  if (!(peclet > 1)) return [];
  const last = row(stepped, p.nt - 1, size);
  if (p.boundary === "periodic" && strides.every((stride) => zigzag(last, stride, 1e-3 * largest(last)) < 0)) return [];
  return [pecletText(peclet, p.nx)];
}

/** The first row that has no time derivative, and that the initial state does not satisfy. */
function brokenRow(p: OwnParams, { pencil, stepped, initial }: Discretisation): number {
  const { pattern, stiffness, mass } = pencil;
  const { starts, columns } = pattern;
  for (let i = 0; mass && i < pattern.order; i++) {
    if (mass.subarray(starts[i], starts[i + 1]).some(Boolean)) continue;
    // With constant f, a row that holds at the start has the same value after one step.
    let change = 0;
    let size = 0;
    for (let k = starts[i]; k < starts[i + 1]; k++) {
      change += stiffness[k] * (stepped[columns[k]] - initial[columns[k]]);
      size += Math.abs(stiffness[k]) * (Math.abs(stepped[columns[k]]) + Math.abs(initial[columns[k]]));
    }
    if (hasMatrices(p) && !isForced(p) && Math.abs(change) > 1e-8 * size) return i;
  }
  return -1;
}

/** Crank–Nicolson and leapfrog never damp a mode that is infinitely stiff, and hardly one that is very stiff. */
function ringingWarnings(p: OwnParams, problem: Discretisation): string[] {
  const { stencil, stepped, initial } = problem;
  if (!stencil.ofStiffness.slice(1).some(Boolean)) return [];
  const broken = brokenRow(p, problem);
  if (broken >= 0)
    return [
      `The initial state breaks row ${broken + 1}, which is algebraic: M is zero there. With ${p.scheme} the miss is never damped, and the solution oscillates around it. Start from a state that meets the row, or use backward-euler or bdf2.`,
    ];
  const lastLevels = stepped.subarray(Math.max(0, p.nt - 4) * initial.length);
  const ringing = stencil.ofStiffness.length === 2 ? zigzag(lastLevels, initial.length, 0.02 * largest(stepped)) : -1;
  if (ringing < 0) return [];
  return [
    `Unknown ${ringing + 1} alternates from step to step: ${p.scheme === "theta" ? "with θ near ½ or below, the scheme" : "Crank–Nicolson"} hardly damps a stiff mode. Raise nt, or use bdf2.`,
  ];
}

export const problemWarnings = (p: OwnParams, problem: Discretisation): string[] => [
  ...(problem.mesh ? typedWarnings(p, problem.mesh, problem) : []),
  ...boundaryWarnings(p),
  ...jumpWarnings(p),
  ...pecletWarnings(p, problem.stepped),
  ...ringingWarnings(p, problem),
];
