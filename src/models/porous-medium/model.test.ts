import { expect, test } from "vitest";
import { tanhSinh } from "../../numerics/functions/quadrature";
import { gamma } from "../../numerics/functions/special";
import { expectClose, paramsOf, run, withKernels } from "../../testing/helpers";
import { diffusionShape, frontPower, kernelAt, kernelOf, similarity, singularity } from "./kernel";
import { forEachRow } from "./moments";
import { classicalFront, rowSum } from "./volterra";

const ID = "porous-medium";
const metricsOf = async (input) => (await run(ID, "solve", input)).metrics;

const FINE = tanhSinh(1 / 64, 260);
/** ∫₀¹ f(x, 1 − x) dx */
const integral = (f) =>
  FINE.weights.reduce((sum, weight, k) => sum + weight * f(FINE.nodes[k], FINE.complements[k]), 0);

function momentsOf(p) {
  const rows = [];
  withKernels(() => forEachRow(p, p.nx, (n, moments) => (rows[n] = moments.slice(0, 2 * n))));
  return rows;
}

test("the kernel has the values that incomplete beta functions give", () => {
  const kernel = kernelOf(paramsOf(ID));
  expectClose([kernelAt(kernel, 0.7, 0.2), kernelAt(kernel, 1, 0.2)], [1.4609891723, 2.1269446211], 1e-10);
});

test.each([1e-9, 0.01, 0.4])("the kernel's series keep their digits at β = %f", (timeOrder) => {
  const p = paramsOf(ID, { example: "neumann", timeOrder, exponent: 3 });
  const { a, b } = similarity(p);
  for (const mu of [1e-12, 0.01, 0.69, 0.7, 3, 20]) {
    // The difference of the two beta integrals, written so that every term is positive.
    const integrand = (x, rest) =>
      (-Math.expm1(-mu * x)) ** -timeOrder *
      Math.exp(-(a + 2 * b + 1) * mu * x) *
      (b - (a + b + 1 - timeOrder) * Math.expm1(-b * mu * rest));
    expectClose([diffusionShape(p)(Math.expm1(b * mu))], [(mu * integral(integrand)) / gamma(1 - timeOrder)], 2e-14);
  }
});

test.each([
  { timeOrder: 0.01, exponent: 1 },
  { timeOrder: 0.5, exponent: 100 },
  { example: "neumann", timeOrder: 0.99, exponent: 7 },
  { example: "robin", timeOrder: 1, exponent: 1.5 },
])("every moment is good to 1e-12 at %o", (input) => {
  const p = paramsOf(ID, { ...input, nx: 131 });
  const [rows, shape, N] = [momentsOf(p), diffusionShape(p), p.nx];
  for (const n of [1, 2, 3, 64, 130, 131]) {
    for (const c of [0, 1, n >> 1, n - 2, n - 1].filter((c) => c >= 0 && c < n)) {
      const f = (x, rest) =>
        (p.exponent + 1) * (1 - (c + x) / N) * shape((n - 1 - c + rest) / (N - n)) * ((c + x) / n) ** frontPower(p);
      const scale = (N / n) ** (singularity(p) + 1) / N;
      const exact = [integral(f), integral((x, rest) => x * f(x, rest))].map((value) => scale * value);
      expectClose(rows[n].subarray(2 * c, 2 * c + 2), exact, 1e-12);
    }
  }
});

test("the trapezoidal rule pairs the cells from the right, and never reads v_n", () => {
  const rows = momentsOf(paramsOf(ID, { nx: 10 }));
  const unit = (i) => Float64Array.from({ length: 11 }, (_, k) => +(k === i));
  const weights = (n) =>
    Array.from({ length: n + 1 }, (_, i) => rowSum("trapezoidal", rows[n], unit(i), n) * (n / 10) ** 1.5);
  expectClose(weights(3), [0.00876191, 0.02201305, 0.05823235, 0], 1e-7);
  expectClose(weights(4), [-0.01351508, 0.07986808, 0.01166178, 0.05920882, 0], 1e-7);
});

test("the exact results hold on odd grids", async () => {
  const power = await metricsOf({ example: "power-kernel", kernelPower: 2.3, exponent: 1.7, nx: 37 });
  expect(power.error).toBeLessThan(1e-14);
  expect((await metricsOf({ example: "neumann", timeOrder: 0.37, nx: 3 })).mass).toBeCloseTo(1 / gamma(1.37), 13);
  const robin = await metricsOf({ example: "robin", timeOrder: 1, exponent: 4.5, nx: 21, start: "limit" });
  expectClose([robin.wettingFront, robin.endValue], [1, 4.5 ** (1 / 4.5)], 1e-13);
  expect(classicalFront(2)).toBeCloseTo(1.0903200288378, 12);
});

test.each([1, 3.5, 40])("from the exact first value, the front has orders 2 and 1 at m = %f", async (exponent) => {
  for (const [method, order] of Object.entries({ trapezoidal: 2, rectangle: 1 })) {
    const [coarse, fine] = await Promise.all(
      [150, 300].map((nx) => metricsOf({ timeOrder: 1, exponent, method, nx, start: "limit" })),
    );
    expect(Math.abs(Math.log2(coarse.error / fine.error) - order)).toBeLessThan(0.1);
  }
});

test("no order is claimed where the scheme is exact", async () => {
  const input = { example: "power-kernel", estimateOrder: "yes" };
  const { metrics, warnings, converged } = await run(ID, "solve", input);
  expect([metrics.order, warnings.length, converged]).toEqual([undefined, 1, true]);
  expect((await run(ID, "convergence", input)).chart.caption).toMatch(/round-off/);
});

test("finite differences agree with the self-similar solution, and warn when they cannot", async () => {
  const [equation, method] = [{ timeOrder: 0.8, exponent: 1.5 }, "finite-difference"];
  const grid = await run(ID, "solve", { ...equation, method, nx: 101, nt: 601, domainLength: 2 });
  const exact = await metricsOf(equation);
  expect(grid.warnings).toEqual([]);
  expect(grid.metrics.mass).toBeCloseTo(exact.mass, 2);
  expect(grid.metrics.wettingFront).toBeCloseTo(exact.wettingFront, 1);
  expect((await run(ID, "solve", { method, nx: 400, nt: 50 })).warnings[0]).toMatch(/one cell a step/);
  expect((await run(ID, "solve", { method, domainLength: 0.5 })).warnings[0]).toMatch(/end of the domain/);
});

test("the picture in physical time holds the mass that has flowed in", async () => {
  const { films } = await run(ID, "solve", { example: "neumann", timeOrder: 0.6 });
  const { frames, steps } = films.solution[0];
  for (const k of [0, 10, 50]) {
    const { x, y } = frames[k].series[0];
    const mass = x.reduce((sum, at, i) => sum + (i && ((at - x[i - 1]) * (y[i] + y[i - 1])) / 2), 0);
    expect(mass).toBeCloseTo(steps.values[k] ** 0.6 / gamma(1.6), 3);
  }
});
