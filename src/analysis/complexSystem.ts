// The entries and eigenvalues of an operator on interleaved complex vectors. `length` is that of such a vector.
import type { Columns } from "../formats/columns";
import { abs, complex, div, mul, sub, entry, type Complex, type ComplexArray } from "../numerics/dense/complex";
import type { Operator } from "../numerics/dense/matrix";
import { norm, tabulate } from "../numerics/dense/vector";
import { complexSchur, diagonalOf, type ComplexMatrix } from "../numerics/eigen/schur";
import { normalSource } from "../numerics/functions/random";
import { orthonormalise } from "../numerics/krylov/complex";
import { separated } from "../numerics/sparse/columns";
import { allocate, allocateFrom, checkpoint } from "../runtime/workspace";

function eachColumn(operator: Operator, length: number, take: (column: Float64Array, j: number) => void): void {
  const [unit, column] = [0, 1].map(() => allocate(length));
  for (let j = 0; 2 * j < length; j++) {
    checkpoint({ fraction: (2 * j) / length });
    unit.fill(0)[2 * j] = 1;
    operator(unit, column);
    take(column, j);
  }
}

export function complexMatrixOf(operator: Operator, length: number): ComplexMatrix {
  const order = length / 2;
  const [re, im] = [0, 1].map(() => new Float64Array(order * order));
  eachColumn(operator, length, (column, j) => {
    for (let i = 0; i < order; i++) {
      re[i * order + j] = column[2 * i];
      im[i * order + j] = column[2 * i + 1];
    }
  });
  return { order, re, im };
}

export function complexColumns(operator: Operator, length: number, isSparse: boolean): Columns {
  const order = length / 2;
  const parts = new Float64Array(order * length);
  const indices = new Int32Array(isSparse ? order * order : 0);
  const starts = new Int32Array(order + 1);
  let count = 0;
  eachColumn(operator, length, (column, j) => {
    for (let i = 0; i < order; i++) {
      if (isSparse && column[2 * i] === 0 && column[2 * i + 1] === 0) continue;
      if (isSparse) indices[count] = i;
      parts[2 * count] = column[2 * i];
      parts[2 * count++ + 1] = column[2 * i + 1];
    }
    starts[j + 1] = count;
  });
  const sparse = isSparse ? { starts, indices: indices.slice(0, count) } : undefined;
  return { rows: order, width: order, ...separated(parts.subarray(0, 2 * count)), sparse };
}

export const complexEigenvalues = (operator: Operator, length: number): ComplexArray =>
  diagonalOf(complexSchur(complexMatrixOf(operator, length)));

/** ‖Mv − θv‖ for the unit Ritz vector v, whose coordinates follow from the Hessenberg rows, last to first. */
function ritzResidual(columns: Complex[][], theta: Complex): number {
  const last = columns.length - 1;
  const y = columns.map(() => complex(1));
  for (let i = last; i > 0; i--) {
    let sum = mul(theta, y[i]);
    for (let j = i; j <= last; j++) sum = sub(sum, mul(columns[j][i], y[j]));
    y[i - 1] = div(sum, columns[i - 1][i]);
  }
  return abs(columns[last][last + 1]) / Math.hypot(...y.map(abs)) || 0;
}

/** Arnoldi's method from a seeded random vector. */
export function complexRitzValues(operator: Operator, length: number, steps: number) {
  const basis = [allocateFrom(tabulate(length, normalSource(1)))];
  orthonormalise(basis[0], []);
  const columns: Complex[][] = [];
  for (let k = 0; k < steps; k++) {
    checkpoint({ fraction: k / steps });
    const w = allocate(length);
    operator(basis[k], w);
    const size = norm(w);
    columns.push(orthonormalise(w, basis, 2));
    if (!(columns[k][k + 1].re > 1e-14 * size)) break;
    basis.push(w);
  }
  const order = columns.length;
  const part = (name: keyof Complex) =>
    tabulate(order * order, (k) => columns[k % order][Math.floor(k / order)]?.[name] ?? 0);
  const values = diagonalOf(complexSchur({ order, re: part("re"), im: part("im") }));
  return { ...values, residuals: tabulate(order, (k) => ritzResidual(columns, entry(values, k))) };
}
