import { describe, expect, test } from "vitest";
import { denseOf, transpose } from "../../numerics/dense/matrix";
import { definitePencil } from "../../numerics/eigen/pencil";
import { symmetricEigenvalues } from "../../numerics/eigen/symmetric";
import { PATHS, expectClose, identity, kron, matrix, paramsOf, plus, run, times } from "../../testing/helpers";
import { bandedInverse, discretise, systemOperator } from "./operators";

const ID = "legendre-time-space";
const SMALL = { nt: 7, nx: 6, bandwidth: 2, grading: 3, timeOrder: 0.7 };
const ORDER = 35;

function dense(input, kept) {
  const { B, K, mass } = discretise(paramsOf(ID, input));
  return plus(
    kron(
      matrix(7, (i, j) => (i - j < kept ? B[i * 7 + j] : 0)),
      mass,
    ),
    kron(identity(7), K),
  );
}

const singularValues = (a) => symmetricEigenvalues(times(transpose(a, ORDER), a), ORDER).map(Math.sqrt);
const preconditioned = (input) =>
  times(denseOf(ORDER, bandedInverse(discretise(paramsOf(ID, input)), 2)), dense(input, 7));

describe.each(PATHS)("%s", (_, inPath) => {
  test.each(["physical", "tables"])("the fast operators are the dense ones with the %s sign", (diffusionSign) =>
    inPath(() => {
      const input = { ...SMALL, diffusionSign };
      const d = discretise(paramsOf(ID, input));
      expectClose(denseOf(ORDER, systemOperator(d)), dense(input, 7), 1e-14);
      expectClose(times(denseOf(ORDER, bandedInverse(d, 2)), dense(input, 2)), identity(ORDER), 1e-10);
    }),
  );
});

test("the stiffness matrix has the known least eigenvalues of the Riesz derivative", () => {
  const { K, mass } = discretise(paramsOf(ID));
  expectClose(definitePencil(K, mass, 31).values.subarray(0, 2), [1.5977822, 5.060696], 1e-7);
});

test("P⁻¹A − I is nilpotent of index ⌈M/L⌉, so all its eigenvalues are 1", () => {
  const Z = plus(preconditioned(SMALL), identity(ORDER), -1);
  const largest = (power) => Math.max(...Array(power).fill(Z).reduce(times).map(Math.abs));
  expect([largest(3) > 1e-6, largest(4) < 1e-14]).toEqual([true, true]);
});

test.each(["block-banded", "none"])("the condition number for %s is that of a dense SVD", async (method) => {
  const sigma = singularValues(method === "none" ? dense(SMALL, 7) : preconditioned(SMALL));
  expect(
    (await run(ID, "solve", { ...SMALL, method })).metrics.conditionNumber / (sigma.at(-1) / sigma[0]),
  ).toBeCloseTo(1, 6);
});

test("the singular values that are drawn are those of P⁻¹A in the mass inner product", async () => {
  const { V, Vt, mass } = discretise(paramsOf(ID, SMALL));
  const inModes = [kron(identity(7), times(Vt, mass)), preconditioned(SMALL), kron(identity(7), V)].reduce(times);
  expectClose((await run(ID, "spectrum", SMALL)).singularValues.sort(), singularValues(inModes), 1e-10);
});

test("dragging L from 1 to 32 takes the iterations from 23 to 1", async () => {
  const counts = await Promise.all(
    [1, 2, 32, 99].map(async (bandwidth) => (await run(ID, "solve", { bandwidth })).metrics.iterations),
  );
  expect(counts).toEqual([23, 9, 1, 1]);
});

test("a bandwidth of 0 is no preconditioner, as in the paper", async () => {
  const [zero, none] = [
    await run(ID, "solve", { ...SMALL, bandwidth: 0 }),
    await run(ID, "solve", { ...SMALL, method: "none" }),
  ];
  expect(zero.metrics).toEqual(none.metrics);
  expect((await run(ID, "spectrum", { ...SMALL, bandwidth: 0 })).description).toBe("A");
});
