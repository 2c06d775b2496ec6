import { describe, expect, test } from "vitest";
import { denseOf } from "../../numerics/dense/matrix";
import { eigenvalues } from "../../numerics/eigen/general";
import { allocate, allocateFrom } from "../../runtime/workspace";
import { norm } from "../../numerics/dense/vector";
import {
  PATHS,
  expectClose,
  expectSameSpectrum,
  paramsOf,
  plus,
  randomVector,
  run,
  withKernels,
} from "../../testing/helpers";
import { levelsOf } from "./discretisation";
import { jacobian, linearise, residual } from "./equations";
import { initialStates, preconditionerAt, problemOf, stepInTime } from "./newton";

const ID = "mhd-space-time";
const LIVELY = { viscosity: 0.07, resistivity: 0.04, perturbation: 0.1, finalTime: 1.3, pressureScaling: "consistent" };
const TEARING = { ...LIVELY, nx: 2, nt: 3 };
const ISLANDS = { ...LIVELY, example: "island-coalescence", nx: 3, nt: 2 };
const BLOCK_METHODS = ["block-triangular", "block-simplified", "block-full"];

/** A random update, which is zero where the potential is prescribed. */
function randomUpdate(d, levels, seed) {
  const v = randomVector(levels * d.stride, seed);
  for (const { withTop } of levelsOf(d, v)) withTop.fill(0, d.sizes.a);
  return v;
}

describe.each(PATHS)("%s", (_, inPath) => {
  test.each([TEARING, ISLANDS])("R is quadratic, so its central difference is J·v: %j", (input) =>
    inPath(() => {
      const { d, p } = problemOf(paramsOf(ID, input));
      const [states, v] = [randomVector((p.nt + 1) * d.stride), randomUpdate(d, p.nt, 2)];
      const [ahead, behind] = [1, -1].map((sign) => {
        const [moved, r] = [allocateFrom(states), allocate(v.length)];
        moved.set(plus(states.subarray(d.stride), v, sign), d.stride);
        residual(d, moved, r);
        return r.map((value) => value / 2);
      });
      const product = allocate(v.length);
      jacobian(d, linearise(d, states.subarray(d.stride)))(v, product);
      expectClose(product, plus(ahead, behind, -1), 1e-12);
    }),
  );

  test.each(BLOCK_METHODS)("J P⁻¹ of %s leaves the velocity and the current as they are", (method) =>
    inPath(() => {
      const problem = problemOf(paramsOf(ID, { ...ISLANDS, nt: 3, method }));
      const { d } = problem;
      const x = allocateFrom(plus(initialStates(problem, 3).subarray(d.stride), randomUpdate(d, 3, 1), 0.1));
      const [P, r, product] = [preconditionerAt(problem, x), randomUpdate(d, 3, 2), allocate(x.length)];
      P.x.set(r);
      P.solve();
      jacobian(d, linearise(d, x))(P.x, product);
      levelsOf(d, product).forEach((level, k) => {
        for (const field of ["u", "j"]) expectClose(level[field], levelsOf(d, r)[k][field], 1e-10);
      });
    }),
  );
});

test.each([...BLOCK_METHODS, "none"])("the spectrum of %s is that of the dense space-time matrix", async (method) => {
  const input = { ...TEARING, method, linearization: "solution" };
  const { values, exact } = await run(ID, "spectrum", input);
  expect(exact).toBe(true);
  withKernels(() => {
    const problem = problemOf(paramsOf(ID, { ...input, tol: 1e-6 }));
    const [{ d }, states] = [problem, initialStates(problem, 3)];
    stepInTime(problem, states);
    const x = states.subarray(d.stride);
    const P = preconditionerAt(problem, x);
    const precondition = (v, out) => {
      P.x.set(v);
      for (const { withTop } of P.levels) withTop.fill(0, d.sizes.a);
      if (method !== "none") P.solve();
      out.set(P.x);
    };
    const dense = eigenvalues(denseOf(x.length, precondition, jacobian(d, linearise(d, x))), x.length);
    // The constant pressures and the prescribed values give zeros.
    const kept = (_, i) => Math.hypot(dense.re[i], dense.im[i]) > 1e-6;
    expectSameSpectrum(values, { re: dense.re.filter(kept), im: dense.im.filter(kept) }, 1e-4);
  });
});

test("all methods and both scalings reach the same solution, on an odd mesh", async () => {
  const input = { ...ISLANDS, nx: 5, nt: 5 };
  const { fields } = await run(ID, "solve", { ...input, method: "sequential" });
  for (const other of [...BLOCK_METHODS.map((method) => ({ method })), { pressureScaling: "published" }]) {
    const result = await run(ID, "solve", { ...input, ...other });
    expect(result.converged).toBe(true);
    fields.forEach((field, f) => expectClose(result.fields[f].values, field.values, 1e-6));
  }
});

test("the consistent scaling keeps the count as the step shrinks, and the published one does not", async () => {
  const count = async (pressureScaling, nt) =>
    (await run(ID, "solve", { nx: 6, nt, pressureScaling })).metrics.iterations;
  expect(Math.abs((await count("consistent", 24)) - (await count("consistent", 3)))).toBeLessThan(1);
  expect((await count("published", 24)) - (await count("published", 3))).toBeGreaterThan(4);
});

test("without a nudge, the drift from the equilibrium vanishes with the mesh", () =>
  withKernels(() => {
    const [coarse, fine] = [8, 16].map((nx) => {
      const problem = problemOf(paramsOf(ID, { ...TEARING, nx, nt: 1, perturbation: 0 }));
      const states = initialStates(problem, 1);
      stepInTime(problem, states);
      const [before, after] = levelsOf(problem.d, states);
      return norm(plus(after.a, before.a, -1)) / norm(before.a);
    });
    expect(coarse / fine).toBeGreaterThan(3);
  }));

test("time stepping streams its levels, and the films are mirror images of the computed quarter", async () => {
  const lengths = new Set();
  const monitor = ({ preview }) => preview && lengths.add(preview().solution[0].frames.length);
  const { films, fields } = await run(ID, "solve", { ...ISLANDS, nt: 3, method: "sequential" }, { monitor });
  expect([...lengths]).toEqual([1, 2, 3]);
  const { values } = films.solution[0].frames[3].raster;
  expect(values).toEqual(values.toReversed());
  for (let i = 0; i < 4; i++) {
    for (let j = 0; j < 4; j++) expect(values[7 * i + 3 + j]).toBe(fields[0].values[48 + 4 * i + j]);
  }
});

test("along y = 0, the slope of the stream function tends to the speed with second order", async () => {
  const gap = async (nx) => {
    const { films } = await run(ID, "solve", { ...ISLANDS, nx, nt: 1, newtonTol: 1e-7 });
    const { y, values: speed, isolines } = films.flow[0].frames[1].raster;
    const p = (nx / 2) * y.length + nx;
    return Math.abs(Math.abs(isolines.values[p + 1] - isolines.values[p - 1]) / (2 * (y[1] - y[0]) * speed[p]) - 1);
  };
  expect((await gap(16)) / (await gap(24))).toBeCloseTo(1.5 ** 2, 0);
});

test("a solve that falls short says where and why", async () => {
  const { stop, warnings } = await run(ID, "solve", { nx: 4, method: "sequential", maxIterations: 1, maxNewton: 2 });
  expect(stop).toBe("iteration-limit");
  expect(warnings.join()).toMatch(/Time level 1 of 4.*GMRES fell short in 2/);
  expect((await run(ID, "solve", { nx: 2, newtonTol: 1e-30 })).stop).toBe("stagnation");
  expect(() => paramsOf(ID, { nx: 5 })).toThrow(/nx must be even/);
});
