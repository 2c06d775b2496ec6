import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { eigenvalues } from "../../numerics/eigen/general";
import { PATHS, expectClose, expectSameSpectrum, matrix, paramsOf, run, withKernels } from "../../testing/helpers";
import { measurementFile } from "../inverse/measurementFile";
import { nodesOf } from "../inverse/measurements";
import { solveByDiagonalization } from "./diagonalization";
import { solveByModes } from "./modal";
import { discretise } from "./problem";
import { solveBySparseLu } from "./sparseSystem";
import { spectrum } from "./spectrum";

const ID = "inverse-source-direct";
const measured = (rows) => measurementFile.read(new TextEncoder().encode(rows.join("\n")), "data.csv");

async function sourceOf(input) {
  const lines = (await run(ID, "source.csv", input)).pieces.join("").trim().split("\n");
  return lines.slice(1).map((line) => Number(line.split(",").at(-1)));
}

describe.each(PATHS)("%s", (_, inPath) => {
  test.each([
    { nt: 2, nx: 2 },
    { example: "hat-1d", nt: 37, nx: 11, finalTime: 0.3 },
    { example: "step-1d", nt: 20, nx: 14, regularization: 1e-7 },
    { example: "time-factor-1d", nt: 21, nx: 9, finalTime: 3, shift: 5 },
    { example: "smooth-2d", nt: 9, nx: 6, method: "mqbvm" },
    { example: "smooth-2d", nt: 4, nx: 5, method: "qbvm" },
  ])("the fast solvers solve the assembled system for %o", (input) =>
    inPath(() => {
      const p = paramsOf(ID, input);
      const problem = discretise(p);
      const expected = solveBySparseLu(p, problem);
      for (const solver of p.method === "qbvm" ? [solveByModes] : [solveByModes, solveByDiagonalization]) {
        const { source, fitted } = solver(p, problem);
        expectClose(source, expected.source, 1e-11);
        expectClose(fitted, expected.fitted, 1e-11);
      }
    }),
  );
});

test.each([{}, { regularization: 1e-5 }, { method: "mqbvm" }, { example: "time-factor-1d", shift: 3 }])(
  "the spectrum is that of the dense B for %o",
  (input) =>
    withKernels(() => {
      const p = paramsOf(ID, { nt: 13, nx: 8, ...input });
      const { tau, q, alpha, beta } = discretise(p);
      const top = (j) => (j === 0 ? alpha : j === p.nt ? 1 / beta : 0);
      const B = matrix(p.nt + 1, (i, j) =>
        i === 0 ? top(j) : j === 0 ? -q[i - 1] : ((i === j) - (i === j + 1)) / tau,
      );
      expectSameSpectrum(spectrum(p).values, eigenvalues(B, p.nt + 1), 1e-9);
    }),
);

test("under the assumptions of Lemma 3.2 the eigenvalues lie in its annulus, and otherwise nothing is claimed", () => {
  const holds = (nt, c) =>
    withKernels(() => spectrum(paramsOf(ID, { nt, nx: 4, regularization: c / nt ** 2 }))).verdict.holds;
  const inside = fc.property(fc.integer({ min: 2, max: 200 }), fc.double({ min: 1.01, max: 1e4, noNaN: true }), holds);
  fc.assert(inside, { seed: 1, numRuns: 40 });
  expect(holds(30, 0.9)).toBeUndefined();
});

test("without noise, the error of PQBVM is of first order in the time step", async () => {
  const error = async (nt) =>
    (await run(ID, "solve", { nt, noise: 0, noiseBound: 1e-16, solver: "modal" })).metrics.error;
  expect(Math.log2((await error(4096)) / (await error(8192)))).toBeCloseTo(1, 1);
});

test("a seed fixes the draw, and the rules' values repeat the run", async () => {
  const [first, other] = [await run(ID, "solve"), await run(ID, "solve", { seed: 2 })];
  expect(other.metrics.error).not.toBe(first.metrics.error);
  expect(Object.keys(first.resolved)).toEqual(["noiseBound", "regularization", "shift"]);
  expect((await run(ID, "solve", first.resolved)).metrics).toEqual(first.metrics);
});

test("lost digits get a warning", async () => {
  expect((await run(ID, "solve", { regularization: 1e-300 })).warnings).toEqual([expect.stringMatching(/^Round-off/)]);
});

describe("the user's measurements", () => {
  const sine = [...nodesOf(64)].map(Math.sin);

  test("sin x gives 1.541710 sin x, and no error", async () => {
    const input = { measurements: measured(sine), noiseBound: 1e-4, nx: 10 };
    expectClose(
      await sourceOf(input),
      sine.map((value) => 1.54171 * value),
      5e-7,
    );
    const { metrics, warnings } = await run(ID, "solve", input);
    expect(metrics).not.toHaveProperty("error");
    expect(metrics.sourceNorm).toBeCloseTo(1.54171 * Math.sqrt(Math.PI / 2), 5);
    expect(warnings).toEqual([]);
  });

  test("a table has a row for each x", async () => {
    const [nodes, shape] = [[...nodesOf(9)], (x, y) => Math.sin(x) * Math.sin(2 * y)];
    const measurements = measured(nodes.map((x) => nodes.map((y) => shape(x, y))));
    const source = await sourceOf({ example: "smooth-2d", measurements, regularization: 1e-3 });
    const expected = nodes.flatMap((x) => nodes.map((y) => (shape(x, y) * source[0]) / shape(nodes[0], nodes[0])));
    expectClose(source, expected, 1e-12);
    expect(() => paramsOf(ID, { measurements })).toThrow(/9 rows of 9.*smooth-2d/);
  });

  test.each([
    ["smooth-1d", 256, Math.sqrt(Math.PI)],
    ["smooth-2d", 40, Math.PI],
  ])("the noise in the sample file of %s is estimated", async (example, nx, factor) => {
    const measurements = measured([measurementFile.sample({ example, nx })]);
    const { metrics, warnings } = await run(ID, "solve", { example, nx, measurements });
    // Some hundred coefficients give the standard deviation, 1e-4, to about 6%.
    expect(Math.abs(metrics.noiseBoundUsed / (1e-4 * factor) - 1)).toBeLessThan(0.15);
    expect(warnings).toEqual([expect.stringMatching(/estimated from the data\. /)]);
  });

  test("zero data give a zero source", async () => {
    expect((await run(ID, "solve", { measurements: measured([0, 0, 0]) })).metrics.sourceNorm).toBe(0);
  });
});
