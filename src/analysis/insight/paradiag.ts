// How an α-circulant is inverted: scale and transform in time, solve each frequency alone, transform back.
import { InputError } from "../../formats/errors";
import { roundedText } from "../../formats/numberText";
import type { Chart } from "../../model/chart";
import { still, type Film } from "../../model/film";
import type { Model } from "../../model/model";
import type { Params } from "../../model/parameter";
import { orderOf, type LinearSystem } from "../../model/system";
import { meshWithin, MOST_PICTURED } from "../../model/systemTasks";
import { polar, type ComplexArray } from "../../numerics/dense/complex";
import { denseOf, matrixOf, productOf, transpose, type Operator } from "../../numerics/dense/matrix";
import { tabulate } from "../../numerics/dense/vector";
import { normalSource } from "../../numerics/functions/random";
import { trueResidual } from "../../numerics/krylov/types";
import { allocate, allocateFrom, quietly, withTemporaries } from "../../runtime/workspace";
import { signedMatrixChart } from "../matrixPicture";
import { SingularPreconditioner } from "../solve";
import { levelChart, levelRaster } from "./levelPicture";
import { meshNote } from "./reduction";

/** The matrix is drawn on a mesh whose blocks can be told apart. */
const PICTURED = 64;
const ALPHAS = Array.from({ length: 15 }, (_, k) => Number(`1e-${k}`));
const DECADES = 8;

/** FΓx, where Γ = diag(α^(k/levels)) and F is the unitary Fourier matrix, both along time. */
function toFrequencies(x: Float64Array, levels: number, alpha: number): ComplexArray {
  const size = x.length / levels;
  const root = (k: number) => polar(1 / Math.sqrt(levels), (-2 * Math.PI * (k % levels)) / levels);
  const [re, im] = (["re", "im"] as const).map((part) =>
    productOf(
      matrixOf(levels, levels, (j, k) => root(j * k)[part] * alpha ** (k / levels)),
      allocateFrom(x),
      levels,
    ).subarray(0, levels * size),
  );
  return { re, im };
}

/** |FΓ X Γ⁻¹Fᴴ| for a dense X, by rows. */
function transformedSizes(X: Float64Array, order: number, levels: number, alpha: number): Float64Array {
  const left = toFrequencies(X, levels, alpha);
  // The right factor is the same transform with 1/α, conjugated, on the transposed matrix.
  const [a, b] = [left.re, left.im].map((part) => toFrequencies(transpose(part, order), levels, 1 / alpha));
  return transpose(
    a.re.map((_, k) => Math.hypot(a.re[k] + b.im[k], b.re[k] - a.im[k])),
    order,
  );
}

function matrixFrames(system: LinearSystem, alpha: number, note: string): Chart[] {
  const order = orderOf(system);
  const levels = system.blocks.length;
  const [P, inverse] = [system.matrixP?.(), system.precondition].map((operator) =>
    denseOf(order, operator as Operator),
  );
  const levelOf = (index: number) => Math.floor((index * levels) / order);
  const scaled = P.map((value, k) => value * alpha ** ((levelOf(Math.floor(k / order)) - levelOf(k % order)) / levels));
  const frames: [Float64Array, string][] = [
    [P, "P: the corner, weighted by α, closes time into a circle"],
    [scaled, "ΓPΓ^{−1}: the scaling spreads α evenly, and leaves an ordinary block circulant"],
    [
      transformedSizes(P, order, levels, alpha),
      "In modulus, after the Fourier transform: one block for each frequency",
    ],
    [transformedSizes(inverse, order, levels, alpha), "In modulus: each block is inverted alone"],
    [inverse, "P^{−1}: back in time, every level depends on every other"],
  ];
  return frames.map(([entries, caption]) => signedMatrixChart(entries, system.blocks, `${caption}${note}.`));
}

function dataFrames(system: LinearSystem, alpha: number): Chart[] {
  const { blocks, b } = system;
  const levels = blocks.length;
  const z = allocate(b.length);
  system.precondition?.(b, z);
  const logarithmic = (label: string, size: (i: number) => number) => {
    const top = Math.ceil(Math.log10(b.reduce((largest, _, i) => Math.max(largest, size(i)), 0) || 1));
    return levelRaster(blocks, `log_{10} |${label}|`, (i) => Math.max(top - DECADES, Math.log10(size(i))), [
      top - DECADES,
      top,
    ]);
  };
  const inFrequency = (label: string, x: Float64Array, caption: string) => {
    const { re, im } = toFrequencies(x, levels, alpha);
    return levelChart(
      logarithmic(label, (i) => Math.hypot(re[i], im[i])),
      caption,
      "frequency",
    );
  };
  const weight = (i: number) => alpha ** (Math.floor(i / blocks[0]) / levels);
  return [
    levelChart(
      logarithmic("b", (i) => Math.abs(b[i])),
      "The right side b of this problem.",
    ),
    levelChart(
      logarithmic("Γb", (i) => Math.abs(weight(i) * b[i])),
      `Step 1: level k is scaled by α^{k/${levels}}…`,
    ),
    inFrequency("FΓb", b, "…and an FFT along time mixes the levels into frequencies."),
    inFrequency("FΓz", z, "Step 2: each row is one shifted problem in space, solved without the others."),
    levelChart(
      levelRaster(blocks, "z", (i) => z[i]),
      "Step 3: the inverse FFT and Γ^{−1} give z = P^{−1}b, which is nearly the solution.",
    ),
  ];
}

/** ‖v − PP⁻¹v‖/‖v‖ for a seeded v, as α falls. */
function roundOffChart(build: (alpha: number) => LinearSystem, alpha: number, note: string): Chart {
  const lossAt = (weight: number) =>
    withTemporaries(() => {
      try {
        const { b, precondition, matrixP } = build(weight);
        const v = allocateFrom(tabulate(b.length, normalSource(1)));
        const z = allocate(b.length);
        precondition?.(v, z);
        return trueResidual(matrixP?.() as Operator, z, v);
      } catch (error) {
        if (error instanceof SingularPreconditioner) return NaN;
        throw error;
      }
    });
  const now = lossAt(alpha);
  return {
    x: { label: "α", log: true },
    y: { label: "‖v − PP^{−1}v‖ / ‖v‖", log: true },
    series: [
      { name: "measured", x: ALPHAS, y: ALPHAS.map(lossAt), style: "linePoints", colour: 0 },
      { name: "ε/α", x: ALPHAS, y: ALPHAS.map((weight) => Number.EPSILON / weight), style: "dashed", colour: "guide" },
      { name: "current α", x: [alpha], y: [now], style: "ring", colour: 1 },
    ],
    caption: `Γ^{−1} magnifies the round-off of the steps before it by up to 1/α. Here it leaves ${roundedText(now, 2)}${note}.`,
  };
}

const MOST_TRANSFORMED = 5e4;

export function paradiagFilms(model: Model, build: (params: Params) => LinearSystem, params: Params): Film[] {
  const alpha = Number(params.alpha);
  const [mesh, small] = [MOST_TRANSFORMED, PICTURED].map((most) => meshWithin(model, params, most));
  const [note, smallNote] = [mesh, small].map((at) => meshNote(model, { mesh: at, exact: at === params }));
  const pictured = build(small);
  if (orderOf(pictured) > MOST_PICTURED / 4) throw new InputError("This system is too large to draw on any mesh.");
  const data = dataFrames(build(mesh), alpha).map((chart) => ({
    ...chart,
    caption: `${chart.caption}${note && ` It is drawn${note.slice(1)}.`}`,
  }));
  const steps = { label: "stage", values: data.map((_, k) => k) };
  const roundOff = roundOffChart((weight) => quietly(() => build({ ...mesh, alpha: weight })), alpha, note);
  return [
    { name: "Data", frames: data, steps },
    { name: "Matrix", frames: matrixFrames(pictured, alpha, smallNote), steps },
    still("Round-off", roundOff),
  ];
}
