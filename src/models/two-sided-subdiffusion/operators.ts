import type { Operator } from "../../numerics/dense/matrix";
import { parallelLoop } from "../../runtime/parallel";
import { allocate, allocateFrom, threadLocal, timed } from "../../runtime/workspace";
import { lowerToeplitz, toeplitzProduct, transposeToeplitz } from "../../numerics/structured/toeplitz";
import { shiftedToeplitzInverse } from "../../numerics/structured/toeplitzInverse";
import { clear, combine, row } from "../../numerics/dense/vector";
import { levelsPerGroup, scaleModes, sineBasis } from "../../spacetime/modalBasis";
import { dimensionOf, levelSize, type TwoSidedParams } from "./parameters";
import { meanCoefficient, modesOf, timeFormula } from "./problem";
import { addStiffness, stiffnessOf, type Stiffness } from "./stiffness";

interface Levels {
  L: Stiffness;
  x: Float64Array;
  out: Float64Array;
  size: number;
}

function addOnLevels({ L, x, out, size }: Levels, from: number, to: number): void {
  for (let k = from; k < to; k++) addStiffness(L, row(out, k, size), row(x, k, size));
}

const addOnAllLevels = parallelLoop("subdiffusionLevels", addOnLevels);

/** A = T ⊗ I + I ⊗ L_a, or its transpose, with the history sum by FFTs. */
export function systemOperator(p: TwoSidedParams, transposed = false): Operator {
  const [L, size, lower] = [stiffnessOf(p), levelSize(p), lowerToeplitz(timeFormula(p).column)];
  const T = transposed ? transposeToeplitz(lower) : lower;
  return (x, out) => {
    toeplitzProduct(T, x, out, size);
    addOnAllLevels({ L, x, out, size }, p.nt, 14 * size);
  };
}

interface Coupling extends Levels {
  before: Float64Array;
  after: Float64Array;
  dimension: number;
  /** Unknowns that are worked on together, while they are in cache. */
  group: number;
}

const coupleGroups = parallelLoop("coupleModes", (data: Coupling, from, to) => {
  const { L, size, group } = data;
  const { toModes, fromModes } = sineBasis(L.m, data.dimension);
  const room = threadLocal(`coupling ${group}`, () => allocate(group));
  for (let g = from; g < to; g++) {
    const out = row(data.out, g, group);
    const x = room.subarray(0, out.length);
    scaleModes(row(data.x, g, group), x, data.before);
    fromModes(x, x);
    addOnLevels({ L, x, out: clear(out), size }, 0, out.length / size);
    toModes(out, out);
    scaleModes(out, out, data.after);
  }
});

/**
 * All that the preconditioner leaves out, in the sine basis: diag(after) Q (L_a − βL₁) Q diag(before) on any number
 * of levels. The two diagonals must be in the workspace. It works in place too.
 */
export function modeCoupling(p: TwoSidedParams) {
  const [L, size, dimension] = [stiffnessOf(p, meanCoefficient(p)), levelSize(p), dimensionOf(p)];
  const group = levelsPerGroup(p.nx, dimension) * size;
  return (x: Float64Array, out: Float64Array, before: Float64Array, after: Float64Array): void =>
    timed("transforms", () =>
      coupleGroups({ L, x, out, size, before, after, dimension, group }, Math.ceil(x.length / group), 100 * group),
    );
}

/**
 * The two-sided system in the sine basis, which is orthonormal and so changes no norm and no count. There P_r is the
 * diagonal S = (βΛ)^½ and P_l⁻¹ = S G with G = (T + βΛ)⁻¹, so that K = I + G S Q (L_a − βL₁) Q S⁻¹. A product with
 * it takes two sine transforms and one convolution, where the three factors in turn take four and two.
 */
export function twoSidedSystem(p: TwoSidedParams) {
  const modes = modesOf(p);
  const [S, inverseS] = [0.5, -0.5].map((power) => allocateFrom(modes.map((value) => value ** power)));
  const [basis, couple] = [sineBasis(p.nx, dimensionOf(p)), modeCoupling(p)];
  const inverse = timed("shiftedSolves", () => shiftedToeplitzInverse(timeFormula(p).column, modes));
  const G: typeof inverse = (...job) => timed("shiftedSolves", () => inverse(...job));
  return {
    /** Q P_l⁻¹ x */
    left(x, out) {
      basis.toModes(x, out);
      G(out, out);
      scaleModes(out, out, S);
    },
    /** P_r⁻¹ Q y */
    right(y, out) {
      scaleModes(y, out, inverseS);
      basis.fromModes(out, out);
    },
    K(y, out) {
      couple(y, out, inverseS, S);
      G(out, out);
      combine(out, [1, out], [1, y]);
    },
    transposedK(y, out) {
      G(y, out, true);
      couple(out, out, S, inverseS);
      combine(out, [1, out], [1, y]);
    },
  } satisfies Record<string, Operator>;
}
