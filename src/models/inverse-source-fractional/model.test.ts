import { describe, expect, test } from "vitest";
import { denseOf, transpose } from "../../numerics/dense/matrix";
import { eigenvalues } from "../../numerics/eigen/general";
import { symmetricEigenvalues } from "../../numerics/eigen/symmetric";
import { invert } from "../../numerics/dense/inverse";
import { gamma } from "../../numerics/functions/special";
import { PATHS, expectClose, expectSameSpectrum, identity, matrix, paramsOf, run, times } from "../../testing/helpers";
import { measurementFile } from "../inverse/measurementFile";
import { nodesOf } from "../inverse/measurements";
import { discretise } from "./blocks";
import { inverseOf, productWith } from "./operators";
import { orderOf } from "./parameters";

const ID = "inverse-source-fractional";
const MESHES = [
  { nt: 1, nx: 2 },
  { nt: 5, nx: 7, timeOrder: 0.83, spaceOrder: 1.21, finalTime: 1.7, regularization: 0.02 },
  { nt: 6, nx: 4, timeOrder: 0.07, spaceOrder: 2, finalTime: 0.4 },
];
const measured = (values) => measurementFile.read(new TextEncoder().encode(values.join("\n")), "data.csv");

/** A, or P, entry by entry from the scheme. */
function dense(p, name) {
  const { nt, nx, timeOrder: beta, spaceOrder: omega, finalTime } = p;
  const b = (m) => (m < 0 ? 0 : (m + 1) ** (1 - beta) - m ** (1 - beta));
  const a = (l) => (l ? (1 - (omega + 1) / (omega / 2 + l)) * a(l - 1) : gamma(omega + 1) / gamma(omega / 2 + 1) ** 2);
  const [h, eta] = [Math.PI / (nx + 1), (finalTime / nt) ** beta * gamma(2 - beta)];
  return matrix(orderOf(p), (row, column) => {
    const [s, i, m, j] = [Math.floor(row / nx), row % nx, Math.floor(column / nx), column % nx];
    const [t, x, L] = [((s + 1) * finalTime) / nt, (i + 1) * h, a(Math.abs(i - j)) / h ** omega];
    if (s === nt) return m === nt ? p.regularization * finalTime ** 2 * x * L : +(m === nt - 1 && i === j);
    if (m === nt) return name === "A" && i === j ? -eta * t * t : 0;
    return (i === j) * t * Math.exp(x) * (b(s - m) - b(s - m - 1)) + (s === m) * eta * t * t * x * L;
  });
}

describe.each(PATHS)("%s", (_, inPath) => {
  test.each(MESHES)("the fast operators are the dense ones for %o", (input) =>
    inPath(() => {
      const p = paramsOf(ID, input);
      const [problem, n] = [discretise(p), orderOf(p)];
      for (const name of ["A", "P"]) {
        for (const transposed of [false, true]) {
          const which = { problem, lambda: p.regularization, matrix: name, transposed };
          const expected = transposed ? transpose(dense(p, name), n) : dense(p, name);
          expectClose(denseOf(n, productWith(which)), expected, 1e-13);
          expectClose(times(denseOf(n, inverseOf(which)), expected), identity(n), 1e-10);
        }
      }
    }),
  );
});

describe.each(["block-triangular", "none"])("%s", (method) => {
  test.each(MESHES)("the spectrum and the condition number are the dense ones for %o", async (mesh) => {
    const input = { ...mesh, method, condition: "yes" };
    const p = paramsOf(ID, input);
    const n = orderOf(p);
    const system = method === "none" ? dense(p, "A") : times(invert(dense(p, "P"), n), dense(p, "A"));
    const squares = symmetricEigenvalues(times(transpose(system, n), system), n);
    const { conditionNumber } = (await run(ID, "solve", input)).metrics;
    expect(conditionNumber / Math.sqrt(squares[n - 1] / squares[0])).toBeCloseTo(1, 6);
    expectSameSpectrum((await run(ID, "spectrum", input)).values, eigenvalues(system, n), 1e-8);
  });
});

test("all methods, and the mark on the L-curve, agree", async () => {
  const input = { ...MESHES[1], nx: 19, tol: 1e-13, seed: 5 };
  const numbers = async (method) => {
    const { misfit, sourceNorm } = (await run(ID, "solve", { ...input, method })).metrics;
    return [misfit, sourceNorm];
  };
  const [mark] = (await run(ID, "lCurve", input)).chart.series;
  for (const method of ["block-triangular", "none", "direct"])
    expectClose(await numbers(method), [...mark.x, ...mark.y], 1e-10);
});

test("GMRES ends within n + 1 steps, as the rank of A − P promises", async () => {
  const { metrics } = await run(ID, "solve", { nt: 40, nx: 5, regularization: 1e-4, tol: 1e-12 });
  expect(metrics.converged).toBe(1);
  expect(metrics.iterations).toBeLessThanOrEqual(6);
});

test("measurements of sin x give a source of norm 40.3606, whose largest value is 8.83504 at node 34", async () => {
  const input = { measurements: measured([...nodesOf(50)].map(Math.sin)) };
  const { metrics, warnings } = await run(ID, "solve", input);
  const lines = (await run(ID, "source.csv", input)).pieces.join("").trim().split("\n");
  const source = lines.slice(1).map((line) => Number(line.split(",")[1]));
  expect(metrics.sourceNorm).toBeCloseTo(40.3606, 4);
  expect(Math.max(...source)).toBeCloseTo(8.83504, 5);
  expect(source.indexOf(Math.max(...source)) + 1).toBe(34);
  expect(metrics).not.toHaveProperty("error");
  expect(warnings).toEqual([]);
});

test("zero data give a zero source in no iterations", async () => {
  const input = { measurements: measured([0, 0, 0]) };
  expect((await run(ID, "solve", input)).metrics).toMatchObject({ iterations: 0, sourceNorm: 0, misfit: 0 });
  expect((await run(ID, "lCurve", input)).chart.series).toEqual([]);
});
