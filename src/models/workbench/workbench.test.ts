import { expect, test } from "vitest";
import { run } from "../../testing/helpers";
import { LIMITS } from "./language/limits";
import { readScript } from "./scriptText";

const solve = (script, more = {}) => run("workbench", "solve", { script, ...more });

test("only top-level numbers are sliders, and only the script's own preconditioners are methods", () => {
  const { constants, methods } = readScript(
    "n = 8; a = -0.5; % -1:1\nif n, m = 2; end\n% k = 1;\n[L, U, P] = lu(1);\nPinv_mine = eye(2);\nfunction f()\nP_no = 1;\nend",
  );
  expect(constants.map(({ name, value }) => [name, value])).toEqual([
    ["n", 8],
    ["a", -0.5],
  ]);
  expect(constants[1].slider).toMatchObject({ min: -1, max: 1 });
  expect(methods.map(({ value }) => value)).toEqual(["mine", "none"]);
});

test("a slider's value reaches the script, even where its name is taken", async () => {
  const { metrics } = await solve("n = 2;\ntol = 1;\nA = tol * eye(n);", { n: 9, tol_: 3 });
  expect(metrics).toMatchObject({ unknowns: 9, iterations: 1, solutionNorm: expect.closeTo(1, 12) });
});

test("complex GMRES takes a step for each distinct eigenvalue, where the real form would take two", async () => {
  const script = "A = diag(repmat([1i, 2 + 1i, 3 - 2i], 1, 4));";
  expect((await solve(script)).metrics.iterations).toBe(3);
  for (const task of ["spectrum", "ritz"])
    expect((await run("workbench", task, { script })).stats).toMatchObject({ maxAbsIm: expect.closeTo(2, 9) });
  expect((await run("workbench", "analyse", { script })).norm).toBeCloseTo(Math.sqrt(13), 9);
  expect((await run("workbench", "A.mtx", { script })).pieces.join("")).toMatch(/complex general[^]*\n3 3 3 -2\n/);
});

test.each(["gmres", "minres", "cg", "bicgstab", "stationary"])("%s agrees with backslash", async (solver) => {
  for (const shift of ["0", "0.3i * (S - S')"]) {
    const script = `S = circshift(speye(200), 70); P = gallery('tridiag', 200, -1, 5, -1) + ${shift};
      A = P + 0.4 * (S + S'); b = (1:200)'; fprintf('%.12g', norm(full(A) \\ b));`;
    const { metrics, printed, warnings, converged } = await solve(script, { solver, restart: 3 });
    expect([converged, warnings]).toEqual([true, []]);
    expect(metrics.solutionNorm / Number(printed)).toBeCloseTo(1, 6);
  }
});

test("the added functions satisfy their definitions", async () => {
  const { printed } = await solve(`A = gallery('grcar', 7); F = sin(pi * (1:7)' * (1:7) / 8); T = gallery('tridiag', 7);
    [L, U] = ilu(T); C = gallery('circul', [1 2 3]);
    gaps = {dst(A) - F * A, idst(F * A) - A, idct(dct(A)) - A, sqrtm(A)^2 - A, full(L * U - T), C(2, :) - [3 1 2], ...
      hankel([1 2], [2 5]) - [1 2; 2 5], ifft2(fft2(A)) - A, filter(1, [1 -1], 1:3) - [1 3 6]};
    fprintf('%g', max(cellfun(@norm, gaps)));`);
  expect(Number(printed)).toBeLessThan(1e-12);
});

test.each([
  ["A = 1;\nx = );", /line 2: syntax error/],
  ["A = 1;\n\nfoo(2);", /line 3: unknown function or variable "foo"/],
  ["B = 1;", /no matrix A/],
  ["A = eye(2);\nP = eye(3);", /line 2: P is 3 × 3, but A is 2 × 2/],
  ["A = [1 NaN; 0 1];", /line 1: A has entries that are NaN/],
  ["A = eye(2);\nPinv = @(r) r';", /line 2: Pinv must return a column/],
  ["A = zeros(1e5);", /limit for one is 400 MB/],
  ["A = cell(1e5);", /limit for one is 400 MB/],
  ["A = getenv('X');", /no access/],
])("%j is refused", (script, message) => expect(solve(script)).rejects.toThrow(message));

test("a singular P is a result", async () => {
  for (const P of ["ones(3)", "[1 2 3; 4 5 6; 7 8 9] / 7"])
    expect((await solve(`A = eye(3); P = ${P};`)).stop).toBe("singular");
});

test("an endless loop is stopped, even if it catches errors", async ({ onTestFinished }) => {
  const { seconds } = LIMITS;
  onTestFinished(() => void (LIMITS.seconds = seconds));
  LIMITS.seconds = 0.2;
  await expect(solve("while true\ntry\nwhile true, end\ncatch\nend\nend")).rejects.toThrow(/time limit/);
});

test("a complex run's residual polynomial gives its residual, and has its bounds and eigenvectors", async () => {
  const script = "k = (1:8)'; A = diag(3 + exp(1i * k) + 0.2i * k);";
  const values = Array.from({ length: 8 }, (_, k) => [3 + Math.cos(k + 1), Math.sin(k + 1) + 0.2 * (k + 1)]);
  const { history } = await run("workbench", "solve", { script });
  const { films } = await run("workbench", "steps", { script });
  const { x, y } = films[0].frames[4].series[1];
  const square = ([re, im]) => x.reduce((p, a, k) => (p * ((a - re) ** 2 + (y[k] - im) ** 2)) / (a * a + y[k] ** 2), 1);
  expect(Math.sqrt(values.reduce((sum, z) => sum + square(z), 0) / 8) / history.values[4]).toBeCloseTo(1, 8);
  expect(films[2].frames[4].raster.values).toHaveLength(8);
  for (const bound of (await run("workbench", "bounds", { script })).series)
    expect(bound.y[4]).toBeGreaterThanOrEqual(history.values[4]);
  const { raster, caption } = (await run("workbench", "eigenvector", { script })).chart;
  expect(raster.values.filter((value) => Math.abs(value) > 1e-8)).toHaveLength(1);
  expect(caption).toMatch(/condition number is 1(\.0*)?\./);
});
