// σ_min(zI − M), the field of values and perturbed eigenvalues, for a direct sum.
import type { Range } from "../../model/chart";
import { eigenvalueList, type Part } from "../../model/spectrum";
import { complex, div, entry, mapComplex, mul, tabulateComplex, type ComplexArray } from "../../numerics/dense/complex";
import { productOf, transpose } from "../../numerics/dense/matrix";
import { extent, norm, tabulate } from "../../numerics/dense/vector";
import { enclosingPolygon, supportOf } from "../../numerics/eigen/fieldOfValues";
import { realForm } from "../../numerics/eigen/general";
import { hermitianEigenvalues } from "../../numerics/eigen/hermitian";
import { smallestSingularValues } from "../../numerics/eigen/resolvent";
import { complexSchur, diagonalOf, type ComplexMatrix, type DenseMatrix } from "../../numerics/eigen/schur";
import type { Grid } from "../../numerics/functions/contour";
import { normalSource } from "../../numerics/functions/random";
import { allocateFrom, checkpoint, withTemporaries } from "../../runtime/workspace";
import type { Reduction } from "./reduction";

type Sum = Pick<Reduction, "pieces" | "triangles">;

export interface PlaneWindow {
  re: Range;
  im: Range;
}

const DIRECTIONS = 64;

export function sigmaMin({ pieces, triangles }: Sum, points: ComplexArray, tolerance?: number): Float64Array {
  // For a real matrix, a point and its mirror image are one.
  const isReal = pieces.every((piece) => !piece.im);
  const height = Math.max(...extent(points.im).map(Math.abs)) || 1;
  const places = new Map<string, number>();
  const firsts: number[] = [];
  const placeOf = Array.from(points.re, (re, k) => {
    const key = isReal ? `${re} ${Math.round((1e14 * Math.abs(points.im[k])) / height)}` : String(k);
    if (!places.has(key)) places.set(key, firsts.push(k) - 1);
    return places.get(key) as number;
  });
  const distinct = tabulateComplex(firsts.length, (k) => entry(points, firsts[k]));
  const least = new Float64Array(firsts.length).fill(Infinity);
  triangles.forEach((T, k) => {
    if (k % 16 === 0) checkpoint({ fraction: k / triangles.length });
    smallestSingularValues(T, distinct, tolerance).forEach((value, i) => (least[i] = Math.min(least[i], value)));
  });
  return Float64Array.from(placeOf, (place) => least[place]);
}

export const evenlySpaced = ([from, to]: Range, count: number): Float64Array =>
  tabulate(count, (k) => (count > 1 ? (from * (count - 1 - k) + to * k) / (count - 1) : from));

/** log₁₀ σ_min on `count` × `count` points. */
export function sigmaGrid(sum: Sum, area: PlaneWindow, count: number): Grid {
  const [x, y] = [area.re, area.im].map((range) => evenlySpaced(range, count));
  const points = tabulateComplex(count * count, (k) => complex(x[Math.floor(k / count)], y[k % count]));
  return { x, y, values: sigmaMin(sum, points, 1e-3).map((sigma) => Math.log10(Math.max(sigma, 1e-300))) };
}

export const fieldBoundary = ({ pieces }: Sum): ComplexArray => enclosingPolygon(supportOf(pieces, DIRECTIONS));

/** A square round these points, with this share of their extent to spare on each side. */
export function windowAround({ re, im }: ComplexArray, margin: number): PlaneWindow {
  const [x, y] = [re, im].map(extent);
  const half = Math.max((0.5 + margin) * Math.max(x[1] - x[0], y[1] - y[0]), 1e-12 * Math.abs(x[0]), 1e-100);
  const around = ([low, high]: Range): Range => {
    const centre = Math.abs(low + high) < 1e-9 * half ? 0 : (low + high) / 2;
    return [centre - half, centre + half];
  };
  return { re: around(x), im: around(y) };
}

/** Up to `most` powers of ten that the grid resolves, in ascending order, and no lower than round-off. */
export function levelsOf({ values }: Grid, noise: number, most: number): number[] {
  const sorted = values.slice().sort();
  const low = Math.ceil(Math.max(sorted[Math.min(3, sorted.length - 1)], Math.log10(noise)));
  const high = Math.floor(sorted[Math.floor(0.7 * sorted.length)]);
  if (high <= low) {
    // Less than a decade: halves of one.
    const top = Math.floor(2 * sorted[Math.floor(0.7 * sorted.length)]) / 2;
    return [top - 1, top - 0.5, top].filter((level) => level > Math.max(sorted[0], Math.log10(noise)));
  }
  const step = Math.ceil((high - low + 1) / most);
  return Array.from({ length: Math.floor((high - low) / step) + 1 }, (_, k) => high - k * step).reverse();
}

/** The eigenvalues of M + E for random complex E of rank one and norm ε, as many times as `work` operations allow. */
export function perturbedEigenvalues({ triangles }: Sum, epsilon: number, work: number): ComplexArray {
  const random = normalSource(4);
  const unit = (n: number) => {
    const v = tabulateComplex(n, () => complex(random(), random()));
    const length = Math.hypot(norm(v.re), norm(v.im));
    return mapComplex(v, (z) => div(z, length));
  };
  const cost = triangles.reduce((sum, { order }) => sum + 70 * order ** 3 + 2e4, 0);
  const count = triangles.reduce((sum, { order }) => sum + order, 0);
  const samples = Math.max(1, Math.min(Math.floor(work / cost), Math.floor(3000 / count)));
  const once = ({ order: n, re, im }: ComplexMatrix): Part => {
    const [u, v] = [unit(n), unit(n)];
    const E = tabulateComplex(n * n, (k) => mul(entry(u, Math.floor(k / n)), entry(v, k % n)));
    const moved = (part: Float64Array, change: Float64Array) => part.map((value, k) => value + epsilon * change[k]);
    return [diagonalOf(complexSchur({ order: n, re: moved(re, E.re), im: moved(im, E.im) }))];
  };
  return eigenvalueList(Array.from({ length: samples }, () => triangles.map(once)).flat());
}

/** The least and the greatest singular value, from MᴴM. The least loses two digits for each in their ratio. */
export function singularExtent({ pieces }: Sum): [number, number] {
  const ofPiece = ({ order, re, im }: DenseMatrix) => {
    if (order === 1) return Math.hypot(re[0], im?.[0] ?? 0);
    const form = im ? realForm(order, (i, j) => complex(re[i * order + j], im[i * order + j])) : re;
    const n = im ? 2 * order : order;
    return withTemporaries(() => {
      const gram = productOf(transpose(form, n), allocateFrom(form), n);
      return extent(hermitianEigenvalues(n, (i, j) => gram[i * n + j])).map((square) => Math.sqrt(Math.max(0, square)));
    });
  };
  return extent(pieces.flatMap(ofPiece));
}
