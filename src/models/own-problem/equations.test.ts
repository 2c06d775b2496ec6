import { describe, expect, it } from "vitest";
import { expectClose, paramsOf, run } from "../../testing/helpers";
import { EXAMPLES } from "./examples";

const solve = (equations, more = {}) => run("own-problem", "solve", { equations, ...more });
const LINE = "x in [0, 1]\n";
const SQUARE = "x in [0, 1]; y in [0, 2]\n";
const RING = "x in [0, 2 pi] periodic\n";
const WAVE = "exact u = e^-t sin(x + 1)";

describe("every kind of term and condition shows its order", () => {
  it.each([
    ["Dirichlet data from exact", `${LINE}u_t = u_xx; ${WAVE}`],
    ["a flux", `${LINE}u_t = u_xx; ${WAVE}; u_x(x=0) = e^-t cos(1)`],
    ["Robin, as typed", `${LINE}u_t = u_xx; ${WAVE}; 2 u_x(x=1) + 3 u(x=1) = e^-t (2 cos(2) + 3 sin(2))`],
    ["a nonlinear flux", `${LINE}u_t = u_xx; ${WAVE}; u_x(x=1) = e^-t cos(2) + (e^-t sin(2))^4 - u^4`],
    ["Burgers", `${LINE}u_t = 0.2 u_xx - u u_x; exact u = 1 - tanh((x - t)/0.4)`],
    [
      "conservative Burgers",
      `${LINE}u_t = dx(0.2 u_x - u^2/2); exact u = 1 - tanh((x - t)/0.4); u_x(x=1) = -sech((1 - t)/0.4)^2/0.4`,
    ],
    ["a flux through lap(u²)", `${LINE}u_t = lap(u^2); exact u = (x + 1)^2 / (30 - 12 t); u_x(x=1) = u`],
    ["a coefficient in t", `${RING}u_t = 2 t u_xx; exact u = exp(-t^2) sin(x)`],
    ["transport with one condition", `${LINE}u_t = -u_x; exact u = sin(x - t); u(x=0) = -sin(t)`],
    ["a third derivative", `${RING}u_t = -u_xxx; exact u = sin(x + t)`],
    ["a clamped end", `${LINE}u_t = -u_xxxx; ${WAVE}; u_x(x=0) = e^-t cos(1); u_xx(x=1) = -e^-t sin(2)`],
    [
      "two species",
      `${RING}u_t = u_xx - v; v_t = v_xx + u; exact u = e^-t cos(t) sin(x); exact v = e^-t sin(t) sin(x)`,
    ],
    ["Schrödinger", `${RING}u_t = i u_xx + i u conj(u) u + i |u|^2 u; exact u = exp(i (x + t))`],
    ["a complex Robin condition", `${LINE}u_t = i u_xx; exact u = exp(i (x - t)); u_x(x=1) = i u`],
    ["a damped wave", `${LINE}u_tt = 2 u_xx - 3 u_t; ${WAVE}`],
    ["an absorbing end", `${LINE}u_tt = u_xx; exact u = sin(x - t); u_x(x=1) = -u_t`],
    ["leapfrog", `${LINE}u_tt = u_xx; exact u = sin(x - t)`, { scheme: "leapfrog" }],
    [
      "nonlinear leapfrog",
      `${LINE}u_tt = u_xx - sin(u); exact u = 4 atan(exp((x - 0.6 t)/0.8))`,
      { scheme: "leapfrog" },
    ],
    ["nonlinear BDF2", "u_t = -u^2; exact u = 1/(1 + t)", { scheme: "bdf2" }],
    ["θ = ½", `${LINE}u_t = u_xx; ${WAVE}`, { scheme: "theta" }],
    ["θ = 0.8", "u_t = -u^2; exact u = 1/(1 + t)", { scheme: "theta", theta: 0.8 }, 1],
    ["upwinding", `${RING}u_t = u_x - dx(2 u); exact u = sin(x - t)`, { advection: "upwind" }, 1],
    ["caputo", "caputo(u, 0.5) = t^4 - u^2 + 2 t^1.5/gamma(2.5); exact u = t^2", { scheme: "l1" }, 1.5],
    [
      "riesz",
      "x in [-1, 1]; u_t = riesz(u, 1) + e^t (w + 35 (1 - 6 x^2 + 8 x^4 - 3.2 x^6) / 16); w = |1 - x^2|^3.5; exact u = e^t w",
    ],
    [
      "2D, with a flux",
      `${SQUARE}u_t = lap(u); exact u = e^(-2t) sin(x + 1) cos(y); u_y(y=0) = 0; u_x(x=1) = u / tan(2)`,
    ],
    [
      "a mixed derivative",
      `${SQUARE}u_t = dx(u_x) + dy(u_y) + u_xy; exact u = e^(-3t) sin(x + y); u_x(x=0) = e^(-3t) cos(y)`,
    ],
  ])("%s", async (name, equations, more = {}, order = 2) => {
    const errors = [];
    for (const n of equations.includes("y in") ? [12, 24] : [32, 64]) {
      const result = await solve(equations, {
        scheme: "crank-nicolson",
        method: "sequential",
        finalTime: 0.7,
        nx: n,
        nt: n,
        ...more,
      });
      expect(result.warnings.filter((warning) => !warning.includes("read as"))).toEqual([]);
      errors.push(result.metrics.error);
    }
    expect(Math.abs(Math.log2(errors[0] / errors[1]) - order)).toBeLessThan(0.2);
  });
});

const BURGERS = EXAMPLES[0].params.equations;

describe("every method reaches the stepping solution", () => {
  const sliced = [
    { method: "parareal" },
    { method: "alpha-parareal" },
    { method: "mgrit" },
    { method: "mgrit", levels: 4, relaxation: "f" },
    { method: "mgrit", coarsening: 3 },
  ];
  const whole = [{}, { windows: 3 }, { solver: "stationary" }, { method: "none" }];
  it.each([
    ["nonlinear", BURGERS, "backward-euler"],
    ["nonlinear", BURGERS, "theta"],
    ["nonlinear", BURGERS, "bdf2"],
    ["nonlinear", BURGERS.replace("u_t", "caputo(u, 0.6)"), "l1"],
    ["nonlinear", `${LINE}u_tt = 0.1 u_xx - u^3; exact u = sin(pi x)`, "leapfrog"],
    ["time-varying", `${LINE}u_t = 0.01 (1 + t) u_xx + t; exact u = x^2 + t`, "crank-nicolson"],
    ["linear", `${LINE}u_t = 0.01 u_xx + t; exact u = x^2 + t`, "crank-nicolson"],
  ])("%s, %#", async (kind, equations, scheme) => {
    for (const method of [...whole, ...(["bdf2", "l1", "leapfrog"].includes(scheme) ? [] : sliced)]) {
      const { converged, metrics, doubts } = await solve(equations, { scheme, theta: 0.7, nx: 16, nt: 20, ...method });
      expect([method, converged, doubts]).toEqual([method, true, []]);
      expect(metrics.distance).toBeLessThan(1e-8);
      expect(metrics.newtonIterations > 0).toBe(kind !== "linear");
    }
  });

  it.each(EXAMPLES.map(({ name, params }) => [name, params]))("in the example %s", async (_, params) => {
    const { converged, metrics, warnings } = await run("own-problem", "solve", params);
    expect([converged, warnings]).toEqual([true, []]);
    expect(metrics.distance).toBeLessThan(1e-6);
  });
});

it("two-level MGRIT with F-relaxation repeats parareal's iterates, which are the textbook's", async () => {
  // A backward Euler step of u′ = −u², in closed form.
  const step = (u, tau) => (Math.sqrt(1 + 4 * tau * u) - 1) / (2 * tau);
  const fine = (u) => [1, 2, 3, 4].reduce((value) => step(value, 1 / 24), u);
  const coarse = (u) => step(u, 1 / 6);
  let states = [3];
  for (let s = 0; s < 5; s++) states.push(coarse(states[s]));
  for (const maxIterations of [1, 2, 3, 4]) {
    for (const method of [
      { method: "parareal", slices: 6 },
      { method: "mgrit", levels: 2, coarsening: 4, relaxation: "f" },
    ]) {
      const { fields } = await solve("u_t = -u^2; u(t=0) = 3", { nt: 24, maxIterations, ...method });
      expectClose(
        fields[0].values.filter((_, n) => n > 0 && n % 4 === 0),
        states.map(fine),
        1e-12,
      );
    }
    const next = [3];
    for (let s = 0; s < 5; s++) next.push(coarse(next[s]) + fine(states[s]) - coarse(states[s]));
    states = next;
  }
});

it("agrees with the coefficient form", async () => {
  const common = { scheme: "crank-nicolson", advection: "upwind", nx: 20 };
  const typed = await solve(
    `${LINE}u_t = dx((1 + x) u_x) - 3 u_x - x u + t; u(t=0) = x; u(x=0) = 0; u(x=1) = 1`,
    common,
  );
  const given = { diffusion: "1 + x", velocityX: "3", reaction: "x", source: "t", initial: "x", boundaryValue: "x" };
  expectClose(
    typed.fields[0].values,
    (await run("own-problem", "solve", { ...common, ...given })).fields[0].values,
    1e-9,
  );
});

it("reads its constants as parameters, and renames one whose name is taken", async () => {
  const equations = "u_t = -k alpha u; k = 1; alpha = 2; u(t=0) = 1";
  expect(paramsOf("own-problem", { equations })).toMatchObject({ operator: "equations", k: 1, alpha_: 2, alpha: 0.01 });
  const { metrics } = await solve(equations, { k: "3", alpha_: 0.5, nt: 2 });
  expect(metrics.finalNorm).toBeCloseTo(1 / 1.75 ** 2, 10);
});

it("gives each component its field, and three to a complex one", async () => {
  const { fields } = await solve("a_t = i a; b_t = |a|; a(t=0) = 1; b(t=0) = 0", { scheme: "crank-nicolson" });
  expect(fields.map(({ name }) => name)).toEqual(["|a|", "Re a", "arg a", "b"]);
  expectClose(
    fields.map(({ values }) => values.at(-1)),
    [1, Math.cos(1), 1, 1],
    1e-3,
  );
});

it.each([
  ["u_t = u^2; u(t=0) = 2", { nt: 256 }, /blow up near t = 0\.4\d/, false],
  ["u_t = u^3; u(t=0) = 9", {}, /Newton’s method fails in the time step to t = 0\.031/, false],
  [
    EXAMPLES.at(-1).params.equations,
    { nt: 256, finalTime: 8, windows: 1 },
    /failed in the window.*more windows/,
    false,
  ],
  [BURGERS, { nu: 0.005 }, /Péclet.*upwind/, true],
  [`${LINE}u_t = u_xx; exact u = t sin(x)`, {}, /does not satisfy its equation/, true],
  [`${LINE}u_t = u_xx; ${WAVE}; u_x(x=0) = 0`, {}, /does not meet the condition at x = 0/, true],
  [`x in [0, 1] periodic; u_t = u_xx; ${WAVE}`, {}, /not periodic/, true],
  [`${LINE}u_t = u_x; u(t=0) = 1; u(x=0) = 1`, {}, /where the flow leaves/, true],
  ["u_t = 1/2u; u(t=0) = 1; k = 2", {}, /line 1: it is read as 1\/2\*u.*k is used nowhere/, true],
])("explains itself: %#", async (equations, more, text, converged) => {
  const result = await solve(equations, more);
  expect(result.warnings.join(" ")).toMatch(text);
  expect(result.converged).toBe(converged);
});

it("names the place of a value that is not finite", async () => {
  await expect(solve("u(t=0) = -1\nu_t = 2 + log(u)")).rejects.toThrow(/line 2, position 11: the value is not finite/);
  await expect(solve("u(t=0) = i\nu_t = min(u, 1)")).rejects.toThrow(/line 2, position 7: min needs a real/);
});

it("states the first Newton step, whose spectrum is the closed form's where the Jacobian is the same at all times", async () => {
  const params = { equations: BURGERS, nx: 8, nt: 6, alpha: 0.3 };
  const [theory, applied] = [await run("own-problem", "spectrum", params), await run("own-problem", "applied", params)];
  expect(applied.description).toContain("the first Newton step");
  expect(applied.stats.count).toBe(48);
  expect(applied.stats.maxAbs).toBeCloseTo(theory.stats.maxAbs, 6);
});
