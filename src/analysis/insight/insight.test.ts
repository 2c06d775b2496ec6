import { describe, expect, test } from "vitest";
import { orderOf } from "../../model/system";
import { MODELS, findModel } from "../../models/registry";
import { complex, tabulateComplex } from "../../numerics/dense/complex";
import { denseOf } from "../../numerics/dense/matrix";
import { complexSchur } from "../../numerics/eigen/schur";
import { paramsOf, run, withKernels } from "../../testing/helpers";
import { systemCases } from "../../testing/systems";
import { solveSystem } from "../solve";
import { convergenceBounds } from "./bounds";
import { iteratedMatrix } from "./iterated";
import { krylovRun, residualRoots } from "./krylovRun";
import { sigmaMin, singularExtent } from "./pseudospectra";
import { EFFORTS, reductionOf } from "./reduction";

const POINTS = tabulateComplex(12, (k) => complex(1 + 0.6 ** k * Math.cos(k), 0.6 ** k * Math.sin(k)));
const inputOf = (model) => ({ ...systemCases(model)[0], ...(model.id === "rom-paradiag" && { method: "exact" }) });

async function withSystem(id, input, work) {
  const model = findModel(id);
  const { system } = await model.solver();
  const params = paramsOf(id, input);
  return withKernels(() => work(system(params), (effort) => reductionOf(model, system, params, effort)));
}

function expectAsDense(system, reduction) {
  const order = orderOf(system);
  const pieces = [{ order, re: denseOf(order, iteratedMatrix(system).M).slice() }];
  const dense = { pieces, triangles: pieces.map(complexSchur) };
  const norm = singularExtent(dense)[1];
  expect(singularExtent(reduction)[1] / norm).toBeCloseTo(1, 5);
  const expected = sigmaMin(dense, POINTS, 1e-10);
  sigmaMin(reduction, POINTS).forEach((sigma, k) => {
    if (expected[k] > 1e-12 * norm) expect(Math.abs(sigma / expected[k] - 1)).toBeLessThan(0.01);
  });
}

describe.each(MODELS.filter(({ id, system }) => system && id !== "workbench"))("$id", (model) => {
  test("no bound lies below the residual, and the reduced matrix has the dense one's pseudospectra", () =>
    withSystem(model.id, inputOf(model), (system, reduced) => {
      const reduction = reduced(EFFORTS.full);
      const iterated = iteratedMatrix(system);
      expect(reduction.exact).toBe(true);
      if (!iterated.weight) expectAsDense(system, reduction);
      const { residuals } = krylovRun(system, iterated);
      const { field, pseudospectra } = convergenceBounds(reduction, Math.min(residuals.length - 1, 20));
      for (const bound of [field, pseudospectra])
        bound?.forEach((value, k) => expect(Math.max(value, 1e-12)).toBeGreaterThanOrEqual(residuals[k]));
    }));

  test("its layers and pictures have finite numbers", async () => {
    const input = inputOf(model);
    const layers = await run(model.id, "quickLayers", input, {}, "pseudospectra,field,cloud");
    expect(layers.series.filter(({ x }) => x.some(Number.isFinite)).length).toBeGreaterThan(1);
    const { films } = await run(model.id, "steps", input);
    expect(new Set(films.map(({ frames }) => frames.length)).size).toBe(1);
    const { chart } = await run(model.id, "eigenvector", input);
    expect(Math.max(...chart.raster.values.filter(Number.isFinite))).toBeCloseTo(1, 8);
    expect([layers.caption, chart.caption, ...films.map(({ frames }) => frames.at(-1).caption)].join()).not.toMatch(
      /NaN|undefined/,
    );
  });
});

test.each([
  ["decoupled modes", "riesz-bdf2", { nt: 12, nx: 12, alpha: 0.3, spatialApproximation: "exact" }],
  ["identity plus low rank", "crank-nicolson-options", { nt: 10, nx: 6, nv: 3, alpha: 0.3 }],
])("%s keep a matrix exact above the dense order", (_, id, input) =>
  withSystem(id, input, (system, reduced) => {
    const reduction = reduced({ order: 80, modal: 1000, lowRank: 1000 });
    expect([reduction.exact, reduction.unknowns > 80]).toEqual([true, true]);
    expectAsDense(system, reduction);
  }),
);

test.each([
  ["riesz-bdf2", { nt: 16, nx: 16, alpha: 1 }],
  ["quasi-compact-bvm", { nt: 8, nx: 8 }],
  ["two-sided-subdiffusion", { nt: 4, nx: 5, solver: "normal-cg" }],
  ["optimal-control", { nt: 3, nx: 4, stopping: "preconditioned" }],
])("the run that %s shows step by step is the solve's own", (id, input) =>
  withSystem(id, input, (system) => {
    const { residuals } = krylovRun(system, iteratedMatrix(system));
    const own = solveSystem(system).run.residuals;
    own.slice(0, 6).forEach((value, k) => expect(residuals[k] / value).toBeCloseTo(1, 5));
  }),
);

test("the harmonic Ritz values catch the outlier, and an unpreconditioned solve gains a level a step", async () => {
  const outlier = (await run("riesz-bdf2", "applied", { nt: 16, nx: 16, alpha: 1 })).stats.maxAbs;
  await withSystem("riesz-bdf2", { nt: 16, nx: 16, alpha: 1 }, (system) =>
    expect(Math.max(...residualRoots(krylovRun(system, iteratedMatrix(system)), 8).re) / outlier).toBeCloseTo(1, 4),
  );
  const { films } = await run("own-problem", "steps", { method: "none", nt: 12, nx: 8, diffusion: "0.001" });
  const { values } = films[2].frames[4].raster;
  const atLevel = (level) => Math.max(...values.filter((_, k) => k % 12 === level));
  expect([atLevel(0) < 10 ** -0.5, atLevel(6) > 10 ** -0.1]).toEqual([true, true]);
});

test("a nonnormal matrix's eigenvalues promise too much, and the sentence says so", async () => {
  const { series, caption } = await run("legendre-time-space", "bounds", { nt: 16, nx: 8, bandwidth: 1 });
  expect(series[0].y[2]).toBeLessThan(1e-3);
  expect(caption).toMatch(/the eigenvalues promise/);
});

test("an eigenvalue of a symmetric matrix has condition number 1", async () => {
  const { chart } = await run("wave-minres", "eigenvector", { nt: 5, nx: 4, method: "none" }, {}, "3,0");
  expect(chart.caption).toMatch(/condition number is 1(\.00)?\./);
});

test("the transform in time leaves the α-circulant block diagonal, and round-off grows as α falls", async () => {
  const { films } = await run("riesz-bdf2", "paradiag", { nt: 6, nx: 5, alpha: 0.01 });
  const { values } = films[1].frames[2].raster;
  values.forEach((value, k) => Math.floor(k / 24 / 4) !== Math.floor((k % 24) / 4) && expect(value).toBeNaN());
  expect(values[0]).toBeGreaterThan(0);
  const [loss] = films[2].frames[0].series;
  expect(loss.y[12] / loss.y[1]).toBeGreaterThan(1e6);
});
