// The user's matrices as M Du + K u = f. A complex unknown is two real ones, side by side. With damping,
// M u″ + C u′ + K u = f becomes a system of first order in u and then v = u′.
import { headerOf } from "../../formats/dataset";
import { InputError } from "../../formats/errors";
import { addValues } from "../../formats/formula/evaluate";
import { parseFormula } from "../../formats/formula/parse";
import { FormulaError } from "../../formats/formula/tree";
import type { Matrix } from "../../formats/matrixMarket";
import { sampleField, type Coordinate, type Field } from "../../model/solution";
import { combine, row, tabulate, type Term } from "../../numerics/dense/vector";
import { assembleSparse, indicesFrom } from "../../numerics/sparse/matrix";
import { allocate, allocateFrom } from "../../runtime/workspace";
import { forcingFormulas } from "./formulas";
import { matrixParts, type OwnParams } from "./parameters";
import type { Pencil, Stated } from "./problem";
import { unpackColumns, unpackMatrix } from "./storedMatrix";

function realPencil(K: Matrix, sign: number): Pencil {
  const stiffness = allocateFrom(K.values);
  for (let k = 0; sign < 0 && k < stiffness.length; k++) stiffness[k] *= -1;
  const pattern = {
    order: K.rows,
    starts: indicesFrom(K.starts),
    columns: indicesFrom(K.columns),
    lower: K.rows - 1,
    upper: K.rows - 1,
  };
  return { pattern, stiffness, couplings: [] };
}

function userPencil(p: OwnParams): Pencil {
  const [K, sign] = [unpackMatrix(p.stiffness), p.stiffnessSign === "minus" ? -1 : 1];
  const parts = matrixParts(p);
  if (!p.mass && !p.damping && parts === 1) return realPencil(K, sign);
  const [M, C] = [p.mass, p.damping].map((value) => (value ? unpackMatrix(value) : undefined));
  const half = parts * K.rows;
  const { pattern, values } = assembleSparse(C ? 2 * half : half, M ? 2 : 1, (row, add) => {
    const i = Math.floor((row % half) / parts);
    const part = row % parts;
    const addRow = (
      { rows, starts, columns, values, isComplex }: Matrix,
      factor: number,
      offset: number,
      into: number,
    ) => {
      for (let k = starts[i]; k < starts[i + 1]; k++) add(offset + parts * columns[k] + part, factor * values[k], into);
      for (let k = starts[rows + i]; isComplex && k < starts[rows + i + 1]; k++)
        add(offset + 2 * columns[k] + 1 - part, (part ? factor : -factor) * values[k], into);
    };
    if (C && row < half) {
      add(half + row, -1);
      return M && add(row, 1, 1);
    }
    addRow(K, sign, 0, 0);
    if (C) addRow(C, 1, half, 0);
    if (M) addRow(M, 1, C ? half : 0, 1);
  });
  return { pattern, stiffness: values[0], mass: values[1], couplings: [] };
}

/** g at these times, one input after another: from formulas, or linearly between the rows of a table. */
function inputsAt(p: OwnParams, times: Float64Array): Float64Array[] {
  if (p.forcingTable) {
    const [known, ...columns] = unpackColumns(p.forcingTable).map(({ re }) => re);
    let k = 0;
    const places = Array.from(times, (t) => {
      while (k < known.length - 2 && known[k + 1] < t) k++;
      return { k, share: (t - known[k]) / (known[k + 1] - known[k]) };
    });
    return columns.map((g) => Float64Array.from(places, ({ k, share }) => g[k] + share * (g[k + 1] - g[k])));
  }
  return forcingFormulas(p.forcing).map((text) => {
    const values = new Float64Array(times.length);
    try {
      addValues(values, parseFormula(text), { x: Float64Array.of(NaN), y: Float64Array.of(NaN) }, times, NaN);
    } catch (error) {
      throw error instanceof FormulaError
        ? new InputError(`forcing, at position ${error.position + 1}: ${error.message}`)
        : error;
    }
    return values;
  });
}

export function stateMatrices(p: OwnParams): Stated {
  const pencil = userPencil(p);
  const { order } = pencil.pattern;
  const parts = matrixParts(p);
  const second = p.damping ? order / 2 : 0;
  const columnsOf = (value: string, offset: number) =>
    (value ? unpackColumns(value) : []).map(({ re, im }) => {
      const vector = allocate(order);
      re.forEach((entry, i) => (vector[offset + parts * i] = entry));
      im?.forEach((entry, i) => (vector[offset + 2 * i + 1] = entry));
      return vector;
    });

  function source(times: Float64Array): Float64Array {
    const levels = allocate(times.length * order);
    const g = inputsAt(p, times);
    const constant = columnsOf(p.sourceVector, second);
    // Without B, the one input multiplies the source vector.
    const B = p.inputMatrix || g.length === 0 ? columnsOf(p.inputMatrix, second) : constant.splice(0);
    for (let n = 0; n < times.length && constant.length + B.length > 0; n++)
      combine(
        row(levels, n, order),
        ...constant.map((f): Term => [1, f]),
        ...B.map((column, k): Term => [g[k][n], column]),
      );
    return levels;
  }

  return {
    pencil,
    data() {
      const [initial = allocate(order).map((_, i) => Number(i < order - second && i % parts === 0))] = columnsOf(
        p.initialVector,
        0,
      );
      const [initialVelocity = allocate(order)] = columnsOf(p.velocityVector, second);
      if (p.damping) combine(initial, [1, initial], [1, initialVelocity]);
      return { initial: allocateFrom(initial), initialVelocity, source };
    },
  };
}

export function matrixFields(
  p: OwnParams,
  time: Coordinate,
  value: (level: number, unknown: number) => number,
): Field[] {
  const space = [{ label: "unknown", values: tabulate(headerOf(p.stiffness)?.rows ?? 0, (k) => k + 1) }];
  if (matrixParts(p) === 1) return [sampleField({ name: "Solution", label: "u", time, space }, value)];
  const views: [string, (re: number, im: number) => number][] = [
    ["|u|", Math.hypot],
    ["Re u", (re) => re],
    ["arg u", (re, im) => Math.atan2(im, re)],
  ];
  return views.map(([name, f]) =>
    sampleField({ name, label: name, time, space }, (n, k) => f(value(n, 2 * k), value(n, 2 * k + 1))),
  );
}
