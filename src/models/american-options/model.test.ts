import { describe, expect, test } from "vitest";
import { denseOf } from "../../numerics/dense/matrix";
import { eigenvalues } from "../../numerics/eigen/general";
import { invert } from "../../numerics/dense/inverse";
import { uniformSource } from "../../numerics/functions/random";
import { sparseToDense } from "../../numerics/sparse/matrix";
import {
  PATHS,
  circulant,
  expectClose,
  expectSameSpectrum,
  identity,
  kron,
  matrix,
  paramsOf,
  plus,
  run,
  times,
  withKernels,
} from "../../testing/helpers";
import { fullSystem, preconditioners } from "./operators";
import { discretise } from "./problem";
import { cleanPolicy } from "./system";

const ID = "american-options";
const SMALL = [
  { example: "black-scholes", nx: 24, nt: 4, volatility: 0.7, rate: 0.1, finalTime: 2, alpha: 0.2 },
  { example: "heston", nx: 8, nv: 3, nt: 3, alpha: 0.2 },
];

/** The matrices of the paper, entry by entry. */
function dense(p) {
  const problem = discretise(p);
  const [policy, n] = [cleanPolicy(problem), problem.payoff.length];
  const order = n * p.nt;
  const K = kron(identity(p.nt), sparseToDense(problem.K.pattern, problem.K.values));
  const [M, C] = [0, p.alpha].map((alpha) =>
    plus(K, kron(circulant(p.nt, [1, -1], alpha), identity(n)), 1 / problem.tau),
  );
  const theta = Array.from({ length: order }, (_, node) => +!policy.includes(node));
  const mean = theta.map((_, i) => theta.filter((held, j) => held && j % n === i % n).length / p.nt);
  const blend = (weights, A) => matrix(order, (i, j) => weights[i] * A[i * order + j] + (i === j ? 1 - weights[i] : 0));
  const held = theta.flatMap((isHeld, node) => (isHeld ? node : []));
  const restrict = (A) => matrix(held.length, (i, j) => A[held[i] * order + held[j]]);
  const P = blend(p.method === "nkpa" ? mean : mean.map((share) => +(share > 0.5)), C);
  const preconditioned =
    p.method === "projected"
      ? times(restrict(invert(C, order)), restrict(M))
      : times(invert(P, order), blend(theta, M));
  return { problem, policy, order, n, mean, A: blend(theta, M), P, preconditioned };
}

describe.each(PATHS)("%s", (_, inPath) => {
  test.each(SMALL)("the fast operators are the dense ones for $example", (input) =>
    inPath(() => {
      const p = paramsOf(ID, { ...input, method: "nkpa" });
      const { problem, policy, order, mean, A, P } = dense(p);
      expect(mean.some((share) => share > 0 && share < 1)).toBe(true);
      expectClose(denseOf(order, fullSystem(problem, policy).A), A, 1e-14);
      expectClose(times(denseOf(order, preconditioners(p, problem)(policy)), P), identity(order), 1e-11);
    }),
  );
});

describe.each(SMALL)("$example", (size) => {
  test.each(["nkpa", "nkpa-mode", "projected", "none"])(
    "the spectrum for %s is that of the dense matrix",
    async (method) => {
      const { values } = await run(ID, "spectrum", { ...size, method });
      withKernels(() => {
        const { A, n, order, preconditioned } = dense(paramsOf(ID, { ...size, method }));
        const blocks = matrix(order, (i, j) => (Math.floor(i / n) === Math.floor(j / n) ? A[i * order + j] : 0));
        const wanted = method === "none" ? blocks : preconditioned;
        // The eigenvalue 1 is defective, so a dense solve scatters it by a root of the round-off.
        expectSameSpectrum(values, eigenvalues(wanted, Math.sqrt(wanted.length)), method === "none" ? 1e-9 : 1e-4);
      });
    },
  );
});

test("all seven methods solve the same obstacle problem", async () => {
  const contract = { example: "spread", nx: 12, nt: 5, strike: 40, correlation: -0.3, rate: 0.08, policyTol: 1e-9 };
  const { price } = (await run(ID, "solve", { ...contract, method: "sequential" })).metrics;
  for (const method of ["nkpa", "nkpa-mode", "projected", "projected-multigrid", "direct", "none"]) {
    const { metrics, converged } = await run(ID, "solve", { ...contract, method });
    expect([converged, metrics.error]).toEqual([true, undefined]);
    expect(metrics.price, method).toBeCloseTo(price, 6);
  }
});

/** Cox, Ross and Rubinstein's tree, averaged over an even and an odd number of steps. */
function binomialPut({ spot, strike, rate, volatility, finalTime }) {
  const [even, odd] = [600, 601].map((steps) => {
    const [up, growth] = [Math.exp(volatility * Math.sqrt(finalTime / steps)), Math.exp((rate * finalTime) / steps)];
    const chance = (growth - 1 / up) / (up - 1 / up);
    const values = new Float64Array(steps + 2);
    for (let k = steps; k >= 0; k--) {
      for (let i = 0, s = spot / up ** k; i <= k; i++, s *= up * up) {
        values[i] = Math.max(strike - s, (chance * values[i + 1] + (1 - chance) * values[i]) / growth);
      }
    }
    return values[0];
  });
  return (even + odd) / 2;
}

test.each([
  { spot: 36, strike: 40, rate: 0.06, volatility: 0.2, finalTime: 1, sMax: 100 },
  { spot: 110, strike: 95, rate: 0.01, volatility: 0.4, finalTime: 0.5, sMax: 350 },
  { spot: 100, strike: 120, rate: 0.05, volatility: 0.25, finalTime: 2, sMax: 400 },
  { spot: 1.3, strike: 1.25, rate: 0, volatility: 0.12, finalTime: 0.75, sMax: 2.5 },
])("the price agrees with a binomial tree for %o", async (contract) => {
  const [coarse, fine] = await Promise.all(
    [40, 80].map((nt) => run(ID, "solve", { ...contract, nt, nx: 200, initialGuess: "european", method: "projected" })),
  );
  expect(fine.warnings).toEqual([]);
  // Extrapolation takes out the first order in time, and leaves the second in space.
  expect(Math.abs((2 * fine.metrics.price - coarse.metrics.price) / binomialPut(contract) - 1)).toBeLessThan(2e-3);
});

test("Heston's price becomes that of Black and Scholes as the variance stops moving", async () => {
  const contract = {
    spot: 9.5,
    strike: 10,
    rate: 0.06,
    finalTime: 0.5,
    sMax: 25,
    nx: 50,
    nt: 10,
    method: "sequential",
  };
  const still = { example: "heston", nv: 4, volOfVol: 1e-3, longRunVariance: 0.25, spotVariance: 0.25 };
  const [heston, plain] = await Promise.all(
    [still, { volatility: 0.5 }].map((own) => run(ID, "solve", { ...contract, ...own })),
  );
  expect(heston.metrics.price).toBeCloseTo(plain.metrics.price, 3);
});

test("on the default mesh, a contract near the money is priced within 3%, or else there is a warning", async () => {
  const random = uniformSource(7);
  let warned = 0;
  for (let trial = 0; trial < 60; trial++) {
    const [strike, volatility, finalTime] = [15 + 165 * random(), 0.03 + 0.9 * random() ** 2, 0.05 + 2.95 * random()];
    const spot = strike * Math.exp(Math.min(0.3, 0.3 * volatility * Math.sqrt(finalTime)) * (2 * random() - 1));
    const contract = { strike, volatility, finalTime, spot, rate: 0.15 * random() };
    const { metrics, warnings } = await run(ID, "solve", { ...contract, method: "sequential" });
    if (warnings.length > 0) warned++;
    else expect(Math.abs(metrics.price / binomialPut(contract) - 1), JSON.stringify(contract)).toBeLessThan(0.03);
  }
  expect(warned).toBeLessThan(40);
});

test.each([
  [{ volatility: 0.8, finalTime: 3 }, /domain is too small.*sMax/],
  [{ strike: 10, spot: 10 }, /grid is too coarse.*nx/],
  [{ example: "heston", spotVariance: 0.9, nx: 24 }, /vMax/],
  [{ method: "none" }, /GMRES stopped short/],
  [{ maxPolicyIterations: 2 }, /had not settled/],
])("%o gets its warning", async (input, message) => {
  expect((await run(ID, "solve", input)).warnings.join(" ")).toMatch(message);
});

test("the boundary falls as the expiry recedes, and stays above that of the perpetual put", async () => {
  const { films, metrics } = await run(ID, "solve", {});
  const edge = films.solution[1].frames[0].series[0].x;
  edge.slice(1).forEach((s, k) => expect(s).toBeLessThanOrEqual(edge[k]));
  expect(edge.at(-1)).toBeGreaterThan((100 * 0.06) / (0.06 + 0.15 ** 2));
  expect(edge.at(-1)).toBeLessThan(0.9 * edge[0]);
  expect(films.policy[0].frames).toHaveLength(metrics.policyIterations);
});

test("without interest, round-off in the ties does not make anyone exercise", async () => {
  const { metrics } = await run(ID, "solve", { rate: 0, strike: 133.3, nx: 300 });
  expect(metrics.policyIterations).toBe(1);
});

test("a strike outside the domain is refused by name", () => {
  expect(() => paramsOf(ID, { strike: 400 })).toThrow(/strike must be below sMax = 300/);
});

test("without projection the spectrum is within α/(1 − α) of 1, and projection leaves out the exercised nodes", async () => {
  const settings = { nx: 20, nt: 6, alpha: 0.1 };
  const cloud = async (view) => (await run("american-options", "projection", settings, {}, view)).chart.series[0];
  const count = ({ multiplicity }) => multiplicity.reduce((sum, times) => sum + times);
  const whole = await cloud("whole-preconditioned");
  expect(Math.max(...whole.x.map((re, k) => Math.hypot(re - 1, whole.y[k])))).toBeLessThan(0.1 / 0.9);
  expect([count(whole), count(await cloud("whole"))]).toEqual([114, 114]);
  const held = count(await cloud("held"));
  expect(held).toBeLessThan(114);
  expect(count(await cloud("held-preconditioned"))).toBe(held);
});
