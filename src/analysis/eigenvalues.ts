// The eigenvalues of P⁻¹A for any system, from its dense form and whatever structure that turns out to have.
import { eigenvalueList, type Eigenvalues } from "../model/spectrum";
import { orderOf, type LinearSystem } from "../model/system";
import { denseOf, matrixOf, productOf, transpose, type Operator } from "../numerics/dense/matrix";
import { extent } from "../numerics/dense/vector";
import { eigenvalues } from "../numerics/eigen/general";
import { cholesky } from "../numerics/eigen/pencil";
import { symmetricEigenvalues } from "../numerics/eigen/symmetric";
import { normalSource } from "../numerics/functions/random";
import { spreadIndices } from "../numerics/functions/sampling";
import { allocate, withTemporaries } from "../runtime/workspace";
import { complexEigenvalues } from "./complexSystem";

/** An entry this small beside the largest is round-off from a fast transform. */
const NOISE = 1e-13;

/** P⁻¹A, or A where there is no preconditioner. */
export function preconditionedOperator(system: LinearSystem): Operator {
  const { A, precondition } = system;
  if (!precondition) return A;
  const work = allocate(orderOf(system));
  return (x, out) => {
    A(x, work);
    precondition(work, out);
  };
}

interface Square {
  entries: Float64Array;
  order: number;
}

const noiseOf = ({ entries }: Square) => NOISE * Math.max(...extent(entries).map(Math.abs));

function everyEntry({ entries, order }: Square, test: (entry: number, i: number, j: number) => boolean): boolean {
  for (let i = 0; i < order; i++) for (let j = 0; j < order; j++) if (!test(entries[i * order + j], i, j)) return false;
  return true;
}

function isSymmetric(matrix: Square, slack = 1): boolean {
  const noise = slack * noiseOf(matrix);
  return everyEntry(matrix, (entry, i, j) => Math.abs(entry - matrix.entries[j * matrix.order + i]) <= noise);
}

const squareOf = (order: number, entry: (i: number, j: number) => number): Square => ({
  entries: matrixOf(order, order, entry),
  order,
});

/** Each block as [first, end). */
function spansOf(blocks: readonly number[]): [number, number][] {
  let end = 0;
  return blocks.filter(Boolean).map((size) => [end, (end += size)]);
}

/** The diagonal blocks of a block lower triangular matrix. Its Jordan chains would ruin a solve of the whole. */
function triangularPieces(matrix: Square, blocks: readonly number[]): Square[] | undefined {
  const { entries, order } = matrix;
  const spans = spansOf(blocks);
  const ends = spans.flatMap(([first, end]) => new Array<number>(end - first).fill(end));
  const noise = noiseOf(matrix);
  if (!everyEntry(matrix, (entry, i, j) => j < ends[i] || Math.abs(entry) <= noise)) return undefined;
  return spans.map(([first, end]) => squareOf(end - first, (i, j) => entries[(first + i) * order + first + j]));
}

/** The even and the odd part of a matrix that is unchanged when every block is reversed: a quarter of the work. */
function mirroredPieces(matrix: Square, blocks: readonly number[]): Square[] | undefined {
  const { entries, order } = matrix;
  const mirror = spansOf(blocks).flatMap(([first, end]) => Array.from({ length: end - first }, (_, k) => end - 1 - k));
  const noise = noiseOf(matrix);
  if (!everyEntry(matrix, (entry, i, j) => Math.abs(entry - entries[mirror[i] * order + mirror[j]]) <= noise))
    return undefined;
  return [1, -1].map((sign) => {
    const kept = [...mirror.keys()].filter((i) => i < mirror[i] || (i === mirror[i] && sign > 0));
    const weights = kept.map((i) => (i === mirror[i] ? Math.SQRT1_2 : 1));
    return squareOf(kept.length, (i, j) => {
      const start = kept[i] * order;
      return weights[i] * weights[j] * (entries[start + kept[j]] + sign * entries[start + mirror[kept[j]]]);
    });
  });
}

/** For symmetric A and P⁻¹ = LLᵀ, the symmetric matrix LᵀAL has the eigenvalues of P⁻¹A. */
function symmetricForm({ A, precondition }: LinearSystem, order: number): Square | undefined {
  const inverse = precondition && { entries: denseOf(order, precondition), order };
  const L = inverse && isSymmetric(inverse, 1e3) ? cholesky(inverse.entries, order) : undefined;
  if (!L) return undefined;
  const product = productOf(transpose(L, order), productOf(denseOf(order, A), L, order), order);
  return squareOf(order, (i, j) => (product[i * order + j] + product[j * order + i]) / 2);
}

/** All eigenvalues of P⁻¹A as it is applied, in n products and at most 10n³ operations. */
export function appliedEigenvalues(system: LinearSystem): Eigenvalues {
  return withTemporaries(() => {
    const order = orderOf(system);
    if (order === 0) return eigenvalueList([]);
    if (system.isComplex) return eigenvalueList([[complexEigenvalues(preconditionedOperator(system), order)]]);
    const symmetric = system.method.name === "minres" ? symmetricForm(system, order) : undefined;
    const matrix = symmetric ?? { entries: denseOf(order, preconditionedOperator(system)), order };
    const pieces = triangularPieces(matrix, system.blocks) ?? mirroredPieces(matrix, system.blocks) ?? [matrix];
    return eigenvalueList(
      pieces
        .filter((piece) => piece.order > 0)
        .map((piece) => [(isSymmetric(piece) ? symmetricEigenvalues : eigenvalues)(piece.entries, piece.order)]),
    );
  });
}

/**
 * Whether P⁻¹A − I carries every block at least `delay` blocks forward, which makes each eigenvalue 1. It is tried on
 * a random vector from each of up to eight blocks on.
 */
export function isUnitTriangular(system: LinearSystem, delay: number): boolean {
  const spans = spansOf(system.blocks);
  const product = preconditionedOperator(system);
  const random = normalSource(1);
  const [x, y] = [0, 1].map(() => allocate(orderOf(system)));
  return spreadIndices(spans.length, 8).every((k) => {
    x.forEach((_, i) => (x[i] = i < spans[k][0] ? 0 : random()));
    product(x, y);
    const end = spans[Math.min(k + delay, spans.length) - 1][1];
    return x.subarray(0, end).every((value, i) => Math.abs(y[i] - value) < 1e-6);
  });
}
