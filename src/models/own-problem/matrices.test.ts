import { expect, it } from "vitest";
import { withDataRead } from "../../model/data";
import { expectClose, run } from "../../testing/helpers";
import { findModel } from "../registry";
import { CODECS } from "./files";

const market = (header, ...lines) => `%%MatrixMarket matrix ${header}\n${lines.join("\n")}\n`;
const solve = async (input) => run("own-problem", "solve", await withDataRead(findModel("own-problem"), input));
const typed = (equations, more) => run("own-problem", "solve", { equations, ...more });
const finalValues = ({ fields }) => fields.map(({ values }) => values.at(-1));
const K = market("array real general", "2 2", 3, -1, -2, 4);

it.each([{ forcing: "2 t; 1 - t" }, { forcingTable: "t,a,b\n0,0,1\n0.3,0.6,0.7\n2,4,-1\n" }])(
  "forces by B g(t): %#",
  async (g) => {
    const common = { scheme: "theta", theta: 0.7 };
    const result = await solve({ stiffness: K, inputMatrix: "1 5\n0 2\n", sourceVector: [1, 0], ...g, ...common });
    const same = await typed(
      "a_t = -3 a + 2 b + 2 t + 5 (1 - t) + 1; b_t = a - 4 b + 2 (1 - t); a(t=0) = 1; b(t=0) = 1",
      common,
    );
    expectClose(result.fields[0].values.slice(-2), finalValues(same), 1e-9);
  },
);

it.each(["alpha-circulant", "mgrit"])("damps an equation of second order, by %s", async (method) => {
  const files = {
    stiffness: K,
    mass: market("array real general", "2 2", 2, 0, 0, 1),
    damping: market("array real general", "2 2", 1, 0, 0.5, 0),
  };
  const result = await solve({
    ...files,
    velocityVector: [0, 3],
    sourceVector: [0, 1],
    forcing: "sin(t)",
    scheme: "leapfrog",
    method,
  });
  const same = await typed(
    "a_tt = (2 b - 3 a - a_t - 0.5 b_t)/2; b_tt = a - 4 b + sin(t); a(t=0) = 1; b(t=0) = 1; a_t(t=0) = 0; b_t(t=0) = 3",
  );
  expectClose(result.fields[0].values.slice(-2), finalValues(same), 1e-8);
  expect(result.metrics.finalNorm).toBeCloseTo(same.metrics.finalNorm, 8);
});

it("takes complex entries, and writes them back", async () => {
  const stiffness = market("coordinate complex hermitian", "2 2 3", "1 1 2 0", "2 1 1 3", "2 2 5 0");
  const result = await solve({ stiffness, initialVector: market("array complex general", "2 1", "1 2", "0 -1") });
  const same = await typed("a_t = -2 a - (1 - 3 i) b; b_t = -(1 + 3 i) a - 5 b; a(t=0) = 1 + 2 i; b(t=0) = -i");
  expectClose(finalValues(result), finalValues(same).slice(3), 1e-8);
  const read = (text) => CODECS.matrix.read(new TextEncoder().encode(text), "K");
  expect(read([...CODECS.matrix.write(read(stiffness))].join(""))).toBe(read(stiffness));
});

it.each([
  [{ forcing: "t" }, /needs inputMatrix/],
  [{ forcing: "t", inputMatrix: "1 5\n0 2\n" }, /gives 1 of the inputs.*2 columns/],
  [{ forcing: "t; x" }, /position 4: an input depends on t alone/],
  [{ forcingTable: "0 1\n0.5 2\n", sourceVector: [1, 1] }, /covers t = 0 to 0.5/],
  [{ forcingTable: "0 1\n2 2\n1 3\n", sourceVector: [1, 1] }, /[Ll]ine 3.*must increase/],
])("says what is wrong with the inputs: %#", async (input, message) => {
  await expect(solve({ stiffness: K, ...input })).rejects.toThrow(message);
});
