import { formatCount } from "../../formats/numberText";
import type { Region } from "../../model/chart";
import {
  coarseNote,
  containment,
  countWhere,
  eigenvalueList,
  moduliText,
  type Part,
  type Spectrum,
} from "../../model/spectrum";
import { invert } from "../../numerics/dense/inverse";
import { multiply, productOf, transpose } from "../../numerics/dense/matrix";
import { combine, copy, row } from "../../numerics/dense/vector";
import { hermitianEigenvalues } from "../../numerics/eigen/hermitian";
import { allocate, allocateFrom, checkpoint, withTemporaries } from "../../runtime/workspace";
import { affordable } from "./cost";
import { hasWind, isEuler, isPreconditioned, showsSchur, type ControlParams } from "./parameters";
import { schemeOf, type Block, type Scheme, type TimeMatrix } from "./scheme";
import { heatSubspaces, windSubspaces, type Subspace } from "./symmetry";

type Entries = (i: number, j: number) => number;

/** The entries of time ⊗ space. */
function kronecker(time: TimeMatrix, space: Float64Array, order: number): Entries {
  return (i, j) => time(Math.floor(i / order), Math.floor(j / order)) * space[(i % order) * order + (j % order)];
}

const blockOf = ({ mass, operator }: Subspace, block: Block) =>
  allocateFrom(mass.map((m, q) => block.mass * m + block.operator * operator[q]));

/** The same as `whitening` for one sine mode, whose blocks are numbers. */
function scalarWhitening(scheme: Scheme, { mass: [mass], operator: [operator] }: Subspace) {
  const n = scheme.levels;
  const valueOf = (block: Block) => block.mass * mass + block.operator * operator;
  const below = valueOf(scheme.below);
  return (X: Float64Array) => {
    const previous = new Float64Array(n);
    for (let k = 0; k < n; k++) {
      const inverse = 1 / valueOf(scheme.diagonal(k));
      const weight = Math.sqrt(scheme.weight(k));
      for (let j = 0; j < n; j++) {
        previous[j] = inverse * (X[k * n + j] - below * previous[j]);
        X[k * n + j] = weight * previous[j];
      }
    }
    return X;
  };
}

/** Returns X ← W^½ H⁻¹ X, for a dense X with as many columns as rows, by block forward substitution. */
function whitening(scheme: Scheme, subspace: Subspace): (X: Float64Array) => Float64Array {
  const { order } = subspace;
  if (order === 1) return scalarWhitening(scheme, subspace);
  const columns = scheme.levels * order;
  const [below, work] = [blockOf(subspace, scheme.below), allocate(order * columns)];
  combine(below, [-1, below]);
  const inverses = new Map<number, Float64Array>();
  return (X) => {
    const level = (k: number) => row(X, k, order * columns);
    for (let k = 0; k < scheme.levels; k++) {
      const block = scheme.diagonal(k);
      if (!inverses.has(block.mass)) inverses.set(block.mass, invert(blockOf(subspace, block), order));
      copy(level(k), work);
      if (k > 0) multiply({ a: below, b: level(k - 1), c: work, depth: order, columns, accumulate: true });
      multiply({ a: inverses.get(block.mass) as Float64Array, b: work, c: level(k), depth: order, columns });
    }
    for (let k = 0; k < scheme.levels; k++) combine(level(k), [Math.sqrt(scheme.weight(k)), level(k)]);
    return X;
  };
}

/** The block tridiagonal matrix with these blocks, in full. */
function tridiagonal(
  { levels }: Scheme,
  order: number,
  block: (k: number, l: number) => Float64Array | undefined,
): Float64Array {
  const matrix = allocate((levels * order) ** 2);
  for (let k = 0; k < levels; k++) {
    for (let l = Math.max(0, k - 1); l <= Math.min(levels - 1, k + 1); l++) {
      block(k, l)?.forEach(
        (entry, q) => (matrix[(k * order + Math.floor(q / order)) * levels * order + l * order + (q % order)] = entry),
      );
    }
  }
  return matrix;
}

/** The three blocks of a symmetric saddle-point matrix, or only the last. */
interface Saddle {
  leading?: Entries;
  coupling?: Entries;
  last: Entries;
}

/** With G = W^½ H⁻¹ and M = I: GSGᵀ for S = C + ΛW⁻¹Λᵀ, or the blocks E, GΛW^(−½) and −GCGᵀ. */
function preconditionedBlocks(p: ControlParams, scheme: Scheme, subspace: Subspace): Saddle {
  const [{ order, mass }, { c, weight }, G] = [subspace, scheme, whitening(scheme, subspace)];
  const n = scheme.levels * order;
  const state = scheme.state.map((block) => blockOf(subspace, block));
  const entriesOf =
    (X: Float64Array, factor = 1): Entries =>
    (i, j) =>
      factor * X[i * n + j];
  const congruence = (X: Float64Array) => G(transpose(G(X), n));
  if (showsSchur(p)) {
    const products = state.map((left) => state.map((right) => productOf(left, transpose(right, order), order)));
    const term = (k: number, l: number, m: number, q: number) =>
      m >= 0 && products[k - m]?.[l - m] ? products[k - m][l - m][q] / weight(m) : 0;
    const S = tridiagonal(scheme, order, (k, l) =>
      mass.map((one, q) => c(k, l) * one + term(k, l, k, q) + term(k, l, k - 1, q)),
    );
    return { last: entriesOf(congruence(S)) };
  }
  const coupling = G(tridiagonal(scheme, order, (k, l) => state[k - l]?.map((entry) => entry / Math.sqrt(weight(l)))));
  const C = tridiagonal(scheme, order, (k, l) => mass.map((one) => c(k, l) * one));
  const leading: Entries = (i, j) => +(i === j && !(isEuler(p) && i >= n - order));
  return { leading, coupling: entriesOf(coupling), last: entriesOf(congruence(C), -1) };
}

function plainBlocks({ a, b, c, l }: Scheme, { order, mass, operator }: Subspace): Saddle {
  const [byMass, byOperator] = [kronecker(b, mass, order), kronecker(l, operator, order)];
  return {
    leading: kronecker(a, mass, order),
    coupling: (i, j) => byMass(i, j) + byOperator(i, j),
    last: kronecker((i, j) => -c(i, j), mass, order),
  };
}

function subspaceEigenvalues(p: ControlParams, scheme: Scheme, subspace: Subspace): Float64Array {
  const { leading, coupling, last } = isPreconditioned(p)
    ? preconditionedBlocks(p, scheme, subspace)
    : plainBlocks(scheme, subspace);
  const n = scheme.levels * subspace.order;
  const upper: Entries =
    leading && coupling ? (i, j) => (j < n ? leading(i, j) : i < n ? coupling(j - n, i) : last(i - n, j - n)) : last;
  const order = leading ? 2 * n : n;
  if (!subspace.isComplex) return hermitianEigenvalues(order, upper);
  return hermitianEigenvalues(
    order / 2,
    (i, j) => upper(2 * i, 2 * j),
    (i, j) => upper(2 * i + 1, 2 * j),
  );
}

const GOLDEN = (1 + Math.sqrt(5)) / 2;
const ROUNDING = 1e-9;

function claims(p: ControlParams): { intervals: [number, number][]; name: string; text: string } {
  if (!showsSchur(p)) {
    const intervals: [number, number][] = [
      [-1, 1 - Math.SQRT2],
      [1, GOLDEN],
    ];
    return {
      intervals,
      name: "bounds; 1 − √2 is observed",
      text: "[−1, 1 − √2] ∪ [1, 1.618], whose edge 1 − √2 is observed and not proved",
    };
  }
  if (isEuler(p))
    return { intervals: [[0.5, 1]], name: "[½, 1]", text: "[½, 1], which the paper proves for Crank–Nicolson" };
  return { intervals: [[0.5, 1]], name: "Theorem 4.3", text: "[½, 1], as Theorem 4.3 says" };
}

export function spectrum(asked: ControlParams): Spectrum {
  const p = affordable(asked);
  const [scheme, { example, nx, diffusion, stabilization }] = [schemeOf(p), p];
  const subspaces = (hasWind(p) ? windSubspaces : heatSubspaces)(
    { example, nx, diffusion, stabilization },
    isPreconditioned(p),
  );
  const parts = subspaces.map((subspace, k): Part => {
    checkpoint({ fraction: k / subspaces.length });
    return [withTemporaries(() => subspaceEigenvalues(p, scheme, subspace)), subspace.times];
  });
  const [values, note] = [eigenvalueList(parts), coarseNote(asked, p, ["nx", "nt"])];
  const common = { values, exact: !note, real: true };
  if (!isPreconditioned(p)) {
    const verdict = {
      text: `${formatCount(countWhere(values, ({ re }) => re < 0))} eigenvalues are negative. ${moduliText(values)}`,
    };
    return { ...common, description: `the symmetrised matrix${note}`, centres: [0], regions: [], verdict };
  }
  const { intervals, name, text } = claims(p);
  return {
    ...common,
    description: `${showsSchur(p) ? "Ŝ^{−1}S" : "the preconditioned system"} with exact block solves${note}`,
    centres: showsSchur(p) ? [1] : [-1, 1],
    regions: intervals.map(([from, to]): Region => ({ kind: "interval", from, to, name, framed: true })),
    verdict: containment(values, text, ({ re }) =>
      intervals.some(([from, to]) => re > from - ROUNDING && re < to + ROUNDING),
    ),
  };
}
