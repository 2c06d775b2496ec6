// The eigenvector that belongs to a point of the spectrum, and how sensitive its eigenvalue is.
import { InputError } from "../../formats/errors";
import { roundedText } from "../../formats/numberText";
import type { Chart } from "../../model/chart";
import type { Model } from "../../model/model";
import type { Params } from "../../model/parameter";
import { orderOf, type LinearSystem } from "../../model/system";
import {
  abs,
  add,
  complex,
  entry,
  sub,
  tabulateComplex,
  type Complex,
  type ComplexArray,
} from "../../numerics/dense/complex";
import { invert } from "../../numerics/dense/inverse";
import { productOf, transpose } from "../../numerics/dense/matrix";
import { combine, dot, norm, tabulate } from "../../numerics/dense/vector";
import { eigenvalues, realForm } from "../../numerics/eigen/general";
import { complexSchur, diagonalOf, type DenseMatrix } from "../../numerics/eigen/schur";
import { normalSource } from "../../numerics/functions/random";
import { allocateFrom, quietly, withTemporaries } from "../../runtime/workspace";
import { preconditionedOperator } from "../eigenvalues";
import { complexMatrixOf } from "../complexSystem";
import { levelChart, levelRaster, levelSizes } from "./levelPicture";
import { atBestMesh, EFFORTS, meshNote } from "./reduction";
import { decoupledModes, oneBlock, type Blocks } from "./structure";

const MOST_DENSE = 400;

/** Two steps of inverse iteration, in the real form. Those with the transposed matrix give the left eigenvector. */
function nullVectors({ order: n, re, im }: DenseMatrix, value: Complex): ComplexArray[] {
  const shift = add(value, 1e-11 * (abs(value) || 1));
  const shifted = (i: number, j: number) => sub(complex(re[i * n + j], im?.[i * n + j] ?? 0), i === j ? shift : 0);
  const inverse = invert(realForm(n, shifted), 2 * n);
  return [transpose(inverse, 2 * n), inverse].map((matrix) => {
    let x: Float64Array = allocateFrom(tabulate(2 * n, normalSource(1)));
    for (let step = 0; step < 2; step++) {
      x = productOf(x, matrix, 2 * n);
      combine(x, [1 / norm(x), x]);
    }
    return tabulateComplex(n, (i) => complex(x[2 * i], x[2 * i + 1]));
  });
}

const complexText = ({ re, im }: Complex) =>
  `${roundedText(re, 5)}${Math.abs(im) > 1e-12 * Math.abs(re) ? ` ${im < 0 ? "−" : "+"} ${roundedText(Math.abs(im))}i` : ""}`;

/** @param view The point, as `re,im`. Without one, the eigenvalue farthest from 1 is taken. */
export function eigenvectorChart(
  model: Model,
  build: (params: Params) => LinearSystem,
  params: Params,
  view = "",
): Chart {
  const [re, im] = view.split(",").map(Number);
  const isGiven = Number.isFinite(re + im);
  return atBestMesh(model, params, { tried: EFFORTS.sharp.modal, most: MOST_DENSE }, (mesh) =>
    withTemporaries(() => {
      const system = quietly(() => build(mesh));
      const order = orderOf(system);
      if (order === 0) throw new InputError("This system has no unknowns.");
      // Its eigenvectors are functions of space and time on whichever side P stands.
      const M = preconditionedOperator(system);
      const modes = system.isComplex ? undefined : decoupledModes(system, M);
      const isAffordable = modes && modes.blocks.length * modes.blocks[0].order ** 3 < 2 * MOST_DENSE ** 3;
      const whole = (): Blocks =>
        system.isComplex ? { blocks: [complexMatrixOf(M, order)], lift: (_, vector) => vector } : oneBlock(M, order);
      const found = isAffordable
        ? modes
        : order <= (system.isComplex ? 2 : 1) * EFFORTS.full.order
          ? whole()
          : undefined;
      if (!found) return undefined;
      const candidates = found.blocks.flatMap((block, k) => {
        const values = block.im ? diagonalOf(complexSchur(block)) : eigenvalues(block.re, block.order);
        return Array.from(values.re, (_, i) => ({ k, value: entry(values, i) }));
      });
      const gap = ({ value }: { value: Complex }, to: Complex) => abs(sub(value, to));
      const rank = (candidate: { value: Complex }) =>
        isGiven ? gap(candidate, complex(re, im)) : -gap(candidate, complex(1));
      const { k, value } = candidates.reduce((a, b) => (rank(b) < rank(a) ? b : a));
      const [right, left] = nullVectors(found.blocks[k], value);
      const overlap = Math.hypot(
        dot(left.re, right.re) + dot(left.im, right.im),
        dot(left.re, right.im) - dot(left.im, right.re),
      );
      const isSimple = candidates.filter((other) => other.k === k && gap(other, value) < 1e-9 * abs(value)).length < 2;
      const [x, y] = [right.re, right.im].map((part) => found.lift(k, part));
      // The phase that makes the largest entry real and positive.
      const peak = x.reduce((best, _, i) => (Math.hypot(x[i], y[i]) > Math.hypot(x[best], y[best]) ? i : best), 0);
      const turned = (i: number) => (x[i] * x[peak] + y[i] * y[peak]) / (x[peak] ** 2 + y[peak] ** 2);
      const condition = isSimple
        ? `Its condition number is ${roundedText(1 / overlap)}.`
        : "It is a multiple eigenvalue, so this is one eigenvector of many, and it has no condition number.";
      const matrix = `${system.precondition ? "P^{−1}A" : "A"}${meshNote(model, { mesh, exact: mesh === params })}`;
      return levelChart(
        levelRaster(levelSizes(system), value.im || system.isComplex ? "Re v" : "v", turned),
        `λ = ${complexText(value)} is the eigenvalue of ${matrix}${isGiven ? ", nearest to your click" : ", farthest from 1"}. ${condition}`,
      );
    }),
  );
}
