import { describe, expect, test } from "vitest";
import { chebyshevDerivative } from "../../numerics/functions/chebyshev";
import { allocateFrom } from "../../runtime/workspace";
import { row } from "../../numerics/dense/vector";
import { PATHS, expectClose, matrix, paramsOf, randomVector, run, times, withKernels } from "../../testing/helpers";
import { collocation, implicitStep } from "../../spacetime/chebyshevDiffusion";
import { columnNorm, errorColumns, powerNorms, stiffnesses } from "./factor";
import { parareal } from "./parareal";
import { problemOf } from "./problem";
import { crossing, extendPath, propagatorOf, startPath, stepSerially } from "./propagator";

const ID = "parareal-subdiffusion";
const SMALL = { nt: 7, fineSteps: 5, nx: 9, timeOrder: 0.4, finalTime: 0.7 };
const metricsOf = async (input) => (await run(ID, "solve", input)).metrics;

describe.each(PATHS)("with the %s kernels", (_, within) => {
  test.each([2, 3, 9, 24])("a step of degree %i inverts shift·I − D diag(1 + κw) D", (N) =>
    within(() => {
      const [size, kappa, shift, D] = [N - 1, 3, 2.5, chebyshevDerivative(N)];
      const [w, b] = [randomVector(size, 1).map(Math.abs), randomVector(size, 2)];
      const scaled = D.map((entry, k) => entry * (1 + kappa * (w[Math.floor(k / (N + 1)) - 1] ?? 0)));
      const full = times(D, scaled);
      const system = matrix(size, (i, j) => shift * (i === j) - full[(i + 1) * (N + 1) + j + 1]);
      const u = allocateFrom(b);
      implicitStep(collocation(N), kappa, shift)(w, u);
      expectClose(times(system, u), b, 1e-11);
    }),
  );

  test("after k sweeps the first k slices are those of two-level stepping, and the next is not", () =>
    within(() => {
      const problem = problemOf(paramsOf(ID, { ...SMALL, example: "manufactured", nonlinearity: 10, tol: 0 }));
      const [{ filmed, stop }, limit] = [parareal(problem), stepSerially(problem, "sequential-two-level")];
      expect([stop, filmed.length]).toEqual(["converged", 8]);
      filmed.forEach(({ levels }, k) => {
        expect([...levels.subarray(0, 8 * (k + 1))]).toEqual([...limit.subarray(0, 8 * (k + 1))]);
        if (k < 7) expect([...row(levels, k + 1, 8)]).not.toEqual([...row(limit, k + 1, 8)]);
      });
    }));
});

test("the column of E is what a sweep does to an error at one slice end", () =>
  withKernels(() => {
    // Degree 2 has one unknown, and so one mode.
    const p = paramsOf(ID, { ...SMALL, nx: 2, nonlinearity: 0 });
    const problem = { ...problemOf(p), sine: allocateFrom([0]), initial: allocateFrom([0]) };
    const [fine, coarse] = [p.fineSteps, 1].map((steps) => crossing(propagatorOf(problem, p.nt, steps)));
    const [before, after] = [startPath(problem), startPath(problem)];
    for (let n = 0; n < p.nt; n++) extendPath(before, n, Float64Array.of(+(n === 0)));
    for (let n = 0; n < p.nt; n++) {
      extendPath(after, n, Float64Array.of(fine(before, n).at(-1) + coarse(after, n)[0] - coarse(before, n)[0]));
    }
    expectClose(errorColumns(p)(stiffnesses(p)[0]), after.levels.subarray(1), 1e-13);
  }));

test("the norms of the powers of E are those of the dense matrix, and end in zero", () => {
  const column = errorColumns(paramsOf(ID, SMALL))(1.3);
  const E = matrix(7, (i, j) => column[i - j] ?? 0);
  const norms = powerNorms(column, 8);
  expectClose(norms.subarray(0, 3), [1, columnNorm(column), columnNorm(row(times(E, E), 6, 7))], 1e-15);
  expect(norms[7]).toBe(0);
});

test("the factor stays below 0.3 for backward Euler, and the first mode is π²", async () => {
  const { chart } = await run(ID, "factor", { timeOrder: 1, nt: 64, fineSteps: 256 });
  expect(Math.max(...chart.series[1].y)).toBeGreaterThan(0.29);
  expect(Math.max(...chart.series[1].y)).toBeLessThan(0.3);
  expect(64 * chart.series[0].x[0]).toBeCloseTo(Math.PI ** 2, 9);
});

test("the references agree where no memory is coarsened", async () => {
  for (const input of [{ timeOrder: 1 }, { fineSteps: 1 }, { nt: 1 }]) {
    expect((await metricsOf({ ...SMALL, ...input, method: "sequential-two-level" })).maxError).toBeLessThan(1e-15);
  }
});

test("the scheme is of first order in time", async () => {
  const [coarse, fine] = await Promise.all(
    [21, 42].map((nt) => metricsOf({ example: "manufactured", timeOrder: 0.7, nx: 13, fineSteps: 3, nt })),
  );
  expect(Math.log2(coarse.exactError / fine.exactError)).toBeCloseTo(1, 1);
});

test("iterates that blow up on the way still end in the two-level solution, and can be drawn", async () => {
  const input = { example: "manufactured", nonlinearity: 20, finalTime: 10, compareWith: "two-level" };
  const { metrics, history, films, warnings } = await run(ID, "solve", input);
  expect(Math.max(...history.values)).toBeGreaterThan(1e4);
  expect([metrics.iterations, metrics.maxError, warnings.length]).toEqual([32, 0, 1]);
  for (const { frames } of films.sweeps) {
    expect(frames).toHaveLength(33);
    expect(frames[0].y.range.every(Number.isFinite)).toBe(true);
  }
});

test("the sums of Theorem 1 lie under their bounds", async () => {
  const [double, above, single, bound] = (await run(ID, "sums")).chart.series.map(({ y }) => y);
  expectClose([double[0], double[9], above[0]], [10.05, 1521.3, 4208.2], 2e-5);
  expect([single[3].toFixed(2), bound[3].toFixed(2), single[9]]).toEqual(["126.50", "126.63", 0]);
  expect(single.every((value, k) => value <= bound[k] * (1 + 1e-14))).toBe(true);
});
