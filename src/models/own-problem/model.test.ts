import { describe, expect, test } from "vitest";
import { expectClose, paramsOf, run } from "../../testing/helpers";
import { withDataRead } from "../../model/data";
import model from "./model";

const ID = "own-problem";
const solve = async (params) => run(ID, "solve", await withDataRead(model, params));
const matrix = (rows) =>
  `%%MatrixMarket matrix array real general\n${rows.length} ${rows.length}\n${rows.flatMap((_, j) => rows.map((row) => row[j])).join("\n")}`;

const SHAPES = {
  dirichlet: (v) => `cos(2${v} + 1)`,
  neumann: (v) => `cos(pi ${v})`,
  periodic: (v) => `sin(2 pi ${v} + 1)`,
};
const ORDERS = { "backward-euler": 1, "crank-nicolson": 2, bdf2: 2, l1: 1.5, leapfrog: 2 };
const EQUATION = {
  diffusion: "0.1(2 + sin(2 pi x))",
  velocityX: "0.3cos(2 pi x)",
  velocityY: "0.2",
  reaction: "1 + x(1 - x)",
};

async function observed(params, coarse, fine) {
  const [first, second] = [
    await solve({ ...EQUATION, ...params, ...coarse }),
    await solve({ ...EQUATION, ...params, ...fine }),
  ];
  expect([first.warnings, second.warnings]).toEqual([[], []]);
  return Math.log2(first.metrics.error / second.metrics.error);
}

describe.each(Object.entries(SHAPES))("%s", (boundary, shape) => {
  test.each(Object.entries(ORDERS))("%s has order %f in time", async (scheme, order) => {
    const params = { scheme, boundary, nx: 1024, exact: `(2 + ${shape("x")}) sin(4t + 1)`, method: "sequential" };
    expect(await observed(params, { nt: 40 }, { nt: 80 })).toBeCloseTo(order, 0.6);
  });

  test.each(Object.keys(ORDERS))("%s has order 2 in the plane", async (scheme) => {
    const params = {
      scheme,
      boundary,
      dimension: 2,
      nt: scheme === "leapfrog" ? 64 : 4,
      exact: `(1 + t) ${shape("x")} ${shape("y")}`,
    };
    expect(await observed(params, { nx: 16 }, { nx: 32 })).toBeCloseTo(2, 0.6);
  });
});

test.each([
  { method: "alpha-circulant", solver: "stationary", scheme: "l1" },
  { method: "alpha-circulant", scheme: "leapfrog", nt: 13 },
  { method: "parareal", scheme: "crank-nicolson", nt: 23, slices: 5 },
  { method: "parareal", slices: 99, nt: 3 },
  { method: "none", scheme: "bdf2", nt: 5, nx: 8 },
])("%j gives the stepping solution", async (params) => {
  const { converged, metrics } = await solve({ ...EQUATION, exact: "cos(x + t)", ...params });
  expect(converged).toBe(true);
  expect(Math.max(metrics.distance, metrics.residual)).toBeLessThan(1e-8);
});

test("on advection parareal stalls and the α-circulant does not; on diffusion its factor stays below 0.3", async () => {
  const { params } = model.presets.find(({ name }) => name === "Advection");
  expect((await solve({ ...params, method: "parareal" })).metrics.iterations).toBeGreaterThanOrEqual(params.slices - 1);
  expect((await solve(params)).metrics.iterations).toBeLessThan(7);
  const { pararealFactor } = await import("./charts");
  const rho = pararealFactor(paramsOf(ID, { slices: 64, nt: 4096 }));
  expect(Math.max(...[0.1, 1, 1.8, 3, 10, 1e3].map((re) => rho({ re, im: 0 })))).toBeCloseTo(0.295, 2);
});

test("the α that is recommended meets the tolerance, and no other that does takes fewer iterations", async () => {
  const { advice, series } = (await run(ID, "findAlpha", { diffusion: "0.01" })).chart;
  const { metrics } = await solve({ diffusion: "0.01", ...advice.params });
  expect(metrics.residual).toBeLessThanOrEqual(1e-10);
  expect(Math.min(...series[0].y.filter((_, k) => series[1].y[k] >= 10))).toBe(metrics.iterations);
  expect(series[1].y[0]).toBeLessThan(6);
});

test("the convergence study reads off each order", async () => {
  const { series } = (await run(ID, "order", { exact: "e^-t sin(pi x)", diffusion: "0.1" })).chart;
  expect(series.slice(1).map(({ name }) => Math.round(10 * parseFloat(name.split("order")[1])))).toEqual([10, 20]);
});

test("Ritz values are labelled, and find the eigenvalue that is farthest from 1", async () => {
  const [nx, diffusion] = [40, 0.02];
  const { exact, description, stats } = await run(ID, "spectrum", { dimension: 2, nx, diffusion, alpha: 0.5 });
  const slowest = 8 * diffusion * (nx * Math.sin(Math.PI / (2 * nx))) ** 2;
  expect([exact, description]).toEqual([false, expect.stringContaining("Ritz")]);
  expect(stats.maxAbs).toBeCloseTo(1 / (1 - 0.5 * (1 + slowest / 32) ** -32), 8);
});

describe("a user's matrices", () => {
  test("order 1 follows the recurrence", async () => {
    const { metrics } = await solve({
      stiffness: matrix([[3]]),
      mass: matrix([[2]]),
      initialVector: [5],
      sourceVector: "6",
    });
    expect(metrics.finalNorm).toBeCloseTo(2 + 3 * (1 + 1.5 / 32) ** -32, 10);
  });

  test("the scale of the equations does not matter, nor do zeros on the diagonal", async () => {
    const [K, M] = [
      [
        [0, 2, 0],
        [-2, 0, 1],
        [0, -1, -0.5],
      ],
      [
        [0, 1, 0],
        [1, 0, 0.2],
        [0, 0.1, 1],
      ],
    ];
    const scaled = (rows) => matrix(rows.map((row, i) => row.map((value) => value * 1e12 ** (i - 1))));
    const [plain, wild] = [
      await solve({ stiffness: matrix(K), mass: matrix(M) }),
      await solve({ stiffness: scaled(K), mass: scaled(M) }),
    ];
    expectClose(wild.fields[0].values, plain.fields[0].values, 1e-10);
    expect(wild.metrics.distance).toBeLessThan(1e-9);
  });

  test("the exported K and M pose the same problem", async () => {
    const typed = { ...EQUATION, dimension: 2, nx: 6, initial: "1" };
    const [stiffness, mass] = await Promise.all(
      model.files.map(async (name) => (await run(ID, name, typed)).pieces.join("")),
    );
    expect((await solve({ stiffness, mass })).metrics.finalNorm).toBeCloseTo(
      (await solve(typed)).metrics.finalNorm,
      10,
    );
  });

  test.each([
    [{ stiffness: matrix([[-32]]) }, "breakdown", /time step.*singular/],
    [{ stiffness: matrix([[-31.999999999]]) }, "diverged", /unstable.*overflows/],
    [{ stiffness: matrix([[0]]), alpha: 1 }, "singular", /shifted systems is singular/],
    [{ boundary: "neumann", diffusion: "1 + x", alpha: 1 }, "singular", /shifted systems is singular/],
    [{ boundary: "neumann", exact: "sin(pi x)" }, "converged", /flux through the boundary/],
  ])("trouble %# is explained", async (params, stop, reason) => {
    expect(await solve(params)).toMatchObject({ stop, warnings: [expect.stringMatching(reason)] });
  });

  test.each([
    [{ operator: "matrices" }, /stiffness is missing/],
    [{ stiffness: matrix([[1]]), initialVector: [1, 2] }, /initialVector .* has 2 rows, but stiffness .* has 1/],
    [{ diffusion: "1 + t" }, /diffusion, at position 5/],
    [{ initial: "x y" }, /initial, at position 3: there is no y/],
    [{ source: "1/(x - 0.5)" }, /source, at position 2: the value is not finite at x = 0.5/],
    [{ diffusion: "x - 0.5" }, /must not be negative/],
    [{ method: "parareal", scheme: "bdf2" }, /parareal needs/],
  ])("bad input %# is named", (params, message) => expect(solve(params)).rejects.toThrow(message));
});
