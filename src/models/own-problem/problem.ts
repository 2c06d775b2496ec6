// Either kind of problem as M D u + K u = f.
import { allocate, allocateFrom, allocateIndices } from "../../runtime/workspace";
import { assembleSparse, type SparsePattern } from "../../numerics/sparse/matrix";
import { extent, row } from "../../numerics/dense/vector";
import { assembleEquation, gridOf, pointsAt, valuesOf, type Coupling } from "./grid";
import { isTyped, type OwnParams } from "./parameters";
import { unpackMatrix, unpackVector } from "./storedMatrix";

export interface Pencil {
  pattern: SparsePattern;
  stiffness: Float64Array;
  /** On the same pattern. Absent for the identity. */
  mass?: Float64Array;
  couplings: Coupling[];
}

function userPencil(p: OwnParams): Pencil {
  const [K, sign] = [unpackMatrix(p.stiffness), p.stiffnessSign === "minus" ? -1 : 1];
  if (!p.mass) {
    const [starts, columns, stiffness] = [
      allocateIndices(K.rows + 1),
      allocateIndices(K.columns.length),
      allocateFrom(K.values),
    ];
    starts.set(K.starts);
    columns.set(K.columns);
    for (let k = 0; sign < 0 && k < stiffness.length; k++) stiffness[k] *= -1;
    return {
      pattern: { order: K.rows, starts, columns, lower: K.rows - 1, upper: K.rows - 1 },
      stiffness,
      couplings: [],
    };
  }
  const M = unpackMatrix(p.mass);
  const { pattern, values } = assembleSparse(K.rows, 2, (i, add) => {
    for (let k = K.starts[i]; k < K.starts[i + 1]; k++) add(K.columns[k], sign * K.values[k]);
    for (let k = M.starts[i]; k < M.starts[i + 1]; k++) add(M.columns[k], M.values[k], 1);
  });
  return { pattern, stiffness: values[0], mass: values[1], couplings: [] };
}

export const pencilOf = (p: OwnParams): Pencil => (isTyped(p) ? assembleEquation(p) : userPencil(p));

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
  source(times: Float64Array): Float64Array;
  /** Dirichlet values at the nodes of `Pencil.couplings`, time after time. */
  boundary(times: Float64Array): Float64Array;
}

export function dataOf(p: OwnParams, { pattern: { order }, couplings }: Pencil): Data {
  if (isTyped(p)) {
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
  return {
    initial: p.initialVector ? allocateFrom(unpackVector(p.initialVector)) : allocate(order).fill(1),
    initialVelocity: allocate(order),
    source(times) {
      const levels = allocate(times.length * order);
      const f = p.sourceVector && unpackVector(p.sourceVector);
      for (let k = 0; f && k < times.length; k++) row(levels, k, order).set(f);
      return levels;
    },
    boundary: () => new Float64Array(),
  };
}
