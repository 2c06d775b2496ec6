// Either kind of problem as M D u + K u = f.
import { allocate, allocateFrom, allocateIndices } from "../../numerics/runtime/workspace";
import { assembleSparse, type SparsePattern } from "../../numerics/sparse";
import { row } from "../../numerics/vector";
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

/**
 * Divides each equation by its largest entry of M, or of K where M has none, and returns the factors. A residual then
 * weighs all equations alike, whatever their units.
 */
export function balanceRows({ pattern: { order, starts }, stiffness, mass }: Pencil): Float64Array | undefined {
  if (!mass) return undefined;
  const scales = new Float64Array(order);
  for (let i = 0; i < order; i++) {
    const largest = (values: Float64Array) =>
      values.subarray(starts[i], starts[i + 1]).reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    scales[i] = 1 / (largest(mass) || largest(stiffness) || 1);
    for (let k = starts[i]; k < starts[i + 1]; k++) {
      stiffness[k] *= scales[i];
      mass[k] *= scales[i];
    }
  }
  return scales;
}

export interface Data {
  initial: Float64Array;
  initialVelocity: Float64Array;
  /** f, time after time. */
  source(times: Float64Array): Float64Array;
  /** Dirichlet values at the nodes of `Pencil.couplings`, time after time. */
  boundary(times: Float64Array): Float64Array;
}

export function dataOf(p: OwnParams, { pattern: { order }, couplings }: Pencil, scales?: Float64Array): Data {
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
      const f = p.sourceVector && unpackVector(p.sourceVector).map((value, i) => value * (scales?.[i] ?? 1));
      for (let k = 0; f && k < times.length; k++) row(levels, k, order).set(f);
      return levels;
    },
    boundary: () => new Float64Array(),
  };
}
