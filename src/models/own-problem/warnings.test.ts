import { expect, test } from "vitest";
import { run } from "../../testing/helpers";
import { headerOf } from "../../formats/dataset";
import { withDataRead } from "../../model/data";
import { readFormula } from "../../formats/formula/parse";
import model from "./model";

const compute = async (task, params) => run(model.id, task, await withDataRead(model, params));
const solve = (params) => compute("solve", params);
const matrix = (n, entries, field = "real") =>
  [`%%MatrixMarket matrix coordinate ${field} general`, `${n} ${n} ${entries.length}`, ...entries]
    .map((line) => [line].flat().join(" "))
    .join("\n");
const range = (n) => Array.from({ length: n }, (_, i) => i + 1);
const chain = (n, diagonal) =>
  range(n).flatMap((i) => [
    [i, i, diagonal(i)],
    ...(i > 1
      ? [
          [i, i - 1, -1],
          [i - 1, i, -1],
        ]
      : []),
  ]);

const PENALTY = {
  stiffness: matrix(
    6,
    chain(6, (i) => (i === 1 ? 1e12 + 1 : i === 6 ? 1 : 2)),
  ),
  sourceVector: [5e12, 0, 0, 0, 0, 0],
};

test.each(["alpha-circulant", "parareal", "none", "sequential"])("a penalty row does not fool %s", async (method) => {
  const { metrics, warnings } = await solve({ ...PENALTY, method });
  expect(metrics.finalNorm).toBeCloseTo(6.295985, 6);
  expect(warnings).toEqual([]);
});

test.each([1e-200, 1e200])("data of size %f give the scaled solution", async (size) => {
  const [plain, scaled] = [await solve({ initial: "sin(pi x)" }), await solve({ initial: `${size} sin(pi x)` })];
  expect(scaled.metrics.finalNorm / size / plain.metrics.finalNorm).toBeCloseTo(1, 8);
  expect(scaled.fields[0].values[100] / size).toBeCloseTo(plain.fields[0].values[100], 8);
  expect([scaled.converged, scaled.warnings]).toEqual([true, []]);
});

test("unconverged Ritz values are called so, and give no verdict", async () => {
  const oscillators = range(270).flatMap((k) => [
    [2 * k - 1, 2 * k, -1],
    [2 * k, 2 * k - 1, 4 * k * k],
    [2 * k, 2 * k, 0.04 * k],
  ]);
  const result = await compute("spectrum", { stiffness: matrix(540, oscillators), scheme: "crank-nicolson" });
  expect(result.description).toMatch(/unconverged/);
  expect(result.verdict.holds).toBeUndefined();
});

const ALGEBRAIC = {
  stiffness: matrix(
    4,
    chain(4, (i) => (i === 1 ? 1 : 2)).filter(([i, j]) => i > 1 || j === 1),
  ),
  mass: matrix(
    4,
    [2, 3, 4].map((i) => [i, i, 1]),
  ),
  sourceVector: [10, 0, 0, 0],
};

test.each([
  [{ diffusion: "1+3(x>0.4)", exact: "e^-t sin(pi x)" }, /flux.* jumps near x = 0.40/],
  [{ exact: "t |y - 0.3|", dimension: 2, nx: 8 }, /flux.* jumps near y = 0.30/],
  [{ exact: "(t > 0.5) sin(pi x)" }, /solution jumps near t = 0.50/],
  [{ ...ALGEBRAIC, scheme: "crank-nicolson" }, /breaks row 1, which is algebraic/],
  [{ ...PENALTY, scheme: "crank-nicolson" }, /Unknown 1 alternates/],
  [{ exact: "e^-2t sin(pi x)" }, /^exact: it is read as e\^\(-2\)\*t\*sin\(pi\*x\).*e\^\(-2t\)/],
  [{ diffusion: "1e-3", velocityX: "1", source: "1", initial: "0", nx: 32, finalTime: 4 }, /Péclet number.* 15.6/],
  [{ diffusion: "30" }, /decayed below what the tolerance resolves/],
  [
    {
      stiffness: matrix(
        3,
        chain(3, () => 2),
      ),
      initialVector: "1.5\n\n2\n3",
    },
    /^initialVector: line 2 is empty/,
  ],
])("case %# gets its warning", async (params, warning) =>
  expect((await solve(params)).warnings).toEqual([expect.stringMatching(warning)]),
);

test.each([
  { diffusion: "1+3(x>0.5)", exact: "e^-t sin(pi x)" },
  { exact: "t |x - 0.4|^3" },
  { ...ALGEBRAIC, scheme: "crank-nicolson", initialVector: [10, 1, 1, 1] },
  { ...ALGEBRAIC, scheme: "bdf2" },
  { scheme: "crank-nicolson" },
  ...model.presets.map(({ params }) => params),
])("sound case %# gets none", async (params) => expect((await solve(params)).warnings).toEqual([]));

test("only a formula with two readings gets advice", () => {
  const twofold = ["e^-2t", "e^-pi^2 t", "2^2x", "1/2x", "x/2 pi", "1/2(x+1)", "sin x/2", "2^3^2", "e^2 x"];
  const plain = ["e^-t sin(pi x)", "e^(-2t)", "e^(-2) t", "x^2y", "1/2 sin(x)", "1/2*x", "10^-3 x", "e^-x^2", "pi^2t"];
  expect([...twofold, ...plain].filter((text) => readFormula(text).advice)).toEqual(twofold);
  expect(readFormula("Math.sin(x)").tree.op).toBe("sin");
});

test.each([
  [{ stiffness: "K.mtx" }, /write stiffness=@K.mtx/],
  [{ initial: "heaviside(x, 1)" }, /heaviside takes one argument/],
  [{ initial: "sin(0,5 x)" }, /decimals with a point/],
  [{ exact: "t sqrt(|x - 0.5|)" }, /^source, as derived from exact: the value/],
])("bad input %# names its cause", (params, message) => expect(solve(params)).rejects.toThrow(message));

test("a matrix is described as it is", async () => {
  const summary = async (text) => headerOf((await withDataRead(model, { stiffness: text })).stiffness).summary;
  expect(
    await summary(
      matrix(2, [
        [1, 1, 2],
        [1, 2, 0.3],
        [2, 1, 0.1 + 0.2],
        [2, 2, 2],
      ]),
    ),
  ).toMatch(/, symmetric up to/);
  expect(
    await summary(
      matrix(
        2,
        [
          [1, 2, 3],
          [2, 2, 1],
        ],
        "unsigned-integer",
      ),
    ),
  ).toMatch(/, nonsymmetric$/);
});

test("the cost of a matrix from a mesh in space counts its true fill", async () => {
  const n = 22;
  const entries = range(n ** 3).flatMap((i) => [
    [i, i, 6],
    ...[1, n, n * n].flatMap((step) =>
      Math.floor((i - 1) / step) % n
        ? [
            [i, i - step, -1],
            [i - step, i, -1],
          ]
        : [],
    ),
  ]);
  const params = await withDataRead(model, { stiffness: matrix(n ** 3, entries) });
  const defaults = Object.fromEntries(Object.entries(model.parameters).map(([key, p]) => [key, p.default]));
  expect(model.cost({ ...defaults, ...params }, "solve").bytes).toBeGreaterThan(300e6);
});
