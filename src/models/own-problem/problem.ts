// Each kind of problem as M D u + K u = f.
import { extent } from "../../numerics/dense/vector";
import { assembleSparse, type SparsePattern } from "../../numerics/sparse/matrix";
import { allocate } from "../../runtime/workspace";
import type { GridFunction } from "../../spacetime/evolution/gridFunction";
import { assembleEquation, gridOf, pointsAt, valuesOf, type Coupling } from "./grid";
import { stateMatrices } from "./matrices";
import { hasCoefficients, hasMatrices, type OwnParams } from "./parameters";
import type { Mesh } from "./typed/mesh";
import { stateEquations } from "./typed/problem";

export interface Pencil {
  pattern: SparsePattern;
  stiffness: Float64Array;
  /** On the same pattern. Absent for the identity. */
  mass?: Float64Array;
  couplings: Coupling[];
}

/** Equations whose sizes in a time step differ by more than this would hide one another in a residual. */
const BADLY_SCALED = 1e4;

function largestInRows({ order, starts }: SparsePattern, values: Float64Array): Float64Array {
  const sizes = new Float64Array(order);
  for (let i = 0; i < order; i++)
    for (let k = starts[i]; k < starts[i + 1]; k++) sizes[i] = Math.max(sizes[i], Math.abs(values[k]));
  return sizes;
}

function withExplicitMass(pencil: Pencil): Pencil & { mass: Float64Array } {
  if (pencil.mass) return { ...pencil, mass: pencil.mass };
  const { order, starts, columns } = pencil.pattern;
  const { pattern, values } = assembleSparse(order, 2, (i, add) => {
    for (let k = starts[i]; k < starts[i + 1]; k++) add(columns[k], pencil.stiffness[k]);
    add(i, 1, 1);
  });
  return { ...pencil, pattern, stiffness: values[0], mass: values[1] };
}

/**
 * Scales the equations so that a residual weighs them alike, whatever their units. Each is divided by its largest
 * entry of M, or of K where M has none. Where the rows of M + step·K still differ widely, as a penalty makes them,
 * each is divided by its size there. `scales` holds the factors, and is absent where nothing was done.
 */
export function balanceRows(given: Pencil, step: number): { pencil: Pencil; scales?: Float64Array } {
  const ofStiffness = largestInRows(given.pattern, given.stiffness);
  const ofMass = given.mass ? largestInRows(given.pattern, given.mass) : ofStiffness.map(() => 1);
  const units = ofMass.map((size, i) => size || ofStiffness[i] || 1);
  const inStep = ofMass.map((size, i) => Math.max(size, step * ofStiffness[i]) || 1);
  const [least, most] = extent(inStep.map((size, i) => size / units[i]));
  const isUneven = most > BADLY_SCALED * least;
  if (!given.mass && !isUneven) return { pencil: given };
  const scales = (isUneven ? inStep : units).map((size) => 1 / size);
  const pencil = withExplicitMass(given);
  const { order, starts } = pencil.pattern;
  for (let i = 0; i < order; i++) {
    for (let k = starts[i]; k < starts[i + 1]; k++) {
      pencil.stiffness[k] *= scales[i];
      pencil.mass[k] *= scales[i];
    }
  }
  return { pencil, scales };
}

export interface Data {
  initial: Float64Array;
  initialVelocity: Float64Array;
  /** f, time after time. */
  source?(times: Float64Array): Float64Array;
  /** Dirichlet values at the nodes of `Pencil.couplings`, time after time. */
  boundary?(times: Float64Array): Float64Array;
  /** Adds to `out` an f that includes boundary values, and so is weighted in time as K u is. */
  forcing?(t: number, out: Float64Array): void;
}

export interface Stated {
  pencil: Pencil;
  data(): Data;
  /** Where K alone does not describe the problem. */
  rate?: GridFunction;
  /** Of a typed system. */
  mesh?: Mesh;
}

function coefficientData(p: OwnParams, { pattern: { order }, couplings }: Pencil): Data {
  const { nodes, indexOf } = gridOf(p);
  const known = pointsAt(p, couplings.length, (k, axis) =>
    axis === couplings[k].axis ? couplings[k].index : indexOf(couplings[k].row, axis),
  );
  return {
    initial: valuesOf(p, "initial", nodes, [0]),
    initialVelocity: p.scheme === "leapfrog" ? valuesOf(p, "initialVelocity", nodes, [0]) : allocate(order),
    source: (times) => valuesOf(p, "source", nodes, times),
    boundary: (times) => valuesOf(p, "boundaryValue", known, times),
  };
}

export function stateProblem(p: OwnParams): Stated {
  if (!hasCoefficients(p)) return hasMatrices(p) ? stateMatrices(p) : stateEquations(p);
  const pencil = assembleEquation(p);
  return { pencil, data: () => coefficientData(p, pencil) };
}
