// A system as files for MATLAB, Octave and SciPy.
import { columnOf, columnsText, type Columns } from "../formats/columns";
import { InputError } from "../formats/errors";
import { matPieces } from "../formats/matWriter";
import { npzPieces } from "../formats/npy";
import type { ExportedSystem } from "../model/job";
import { isSolved, STOP_TEXT } from "../model/solution";
import { orderOf, unknownsIn, type LinearSystem } from "../model/system";
import type { Operator } from "../numerics/dense/matrix";
import { separated } from "../numerics/sparse/columns";
import { complexColumns } from "./complexSystem";
import { denseColumns, sparseColumns } from "./explicit";
import { solveSystem } from "./solve";

const MEANINGS: Record<string, string> = {
  A: "the matrix",
  b: "the right side",
  x: "the solution as computed",
  Pinv: "the inverse of the preconditioner, as applied",
  P: "the preconditioner",
};

/** @param only The one variable that is wanted. */
export function exportSystem(system: LinearSystem, isLinear: boolean, only?: string): ExportedSystem {
  const { label, ordering, side, A, precondition, matrixP } = system;
  const order = orderOf(system);
  if (order === 0) throw new InputError(`There is nothing to write: ${label} has no unknowns.`);
  const wants = (name: string) => (only ?? name) === name;
  const variables: Record<string, Columns> = {};
  const unknowns = unknownsIn(system);
  const vector = (x: Float64Array) =>
    system.isComplex ? { rows: unknowns, width: 1, ...separated(x) } : columnOf(Float64Array.from(x));
  const matrix = (operator: Operator, isSparse: boolean) =>
    system.isComplex
      ? complexColumns(operator, order, isSparse)
      : (isSparse ? sparseColumns : denseColumns)(operator, order);
  if (wants("A")) variables.A = matrix(A, true);
  if (wants("b")) variables.b = vector(system.b);
  const solved = wants("x") ? solveSystem(system) : undefined;
  if (solved) variables.x = vector(solved.x);
  if (wants("Pinv") && precondition && isLinear) variables.Pinv = matrix(precondition, false);
  if (wants("P") && precondition && matrixP) variables.P = matrix(matrixP(), true);
  if (only && !variables[only])
    throw new InputError(
      precondition ? "This model applies P⁻¹ without forming P. Take Pinv.mtx." : "This method has no preconditioner.",
    );
  const { stop = "direct", doubts = [] } = solved?.outcome ?? {};
  const warnings = isSolved(stop) ? doubts : [`x is no solution: the method ${STOP_TEXT[stop]}.`];
  return { label, ordering, side, unknowns, variables, warnings };
}

/** The pieces of each file, by its name. They are made as they are read. */
export function systemFiles(
  model: string,
  exported: ExportedSystem,
): Record<string, () => Iterable<string | Uint8Array>> {
  const { label, ordering, side, variables, warnings } = exported;
  const text = (name: string) => () =>
    columnsText(variables[name], [
      `${name}: ${MEANINGS[name]}, for ${label} of ${model}. Preconditioning side: ${side}.`,
      `Ordering and basis: ${ordering}`,
      ...(name === "x" ? warnings.map((warning) => `Warning: ${warning}`) : []),
    ]);
  return {
    ...Object.fromEntries(Object.keys(variables).map((name) => [`${name}.mtx`, text(name)])),
    "system.mat": () => matPieces(variables),
    "system.npz": () => npzPieces(variables),
  };
}
