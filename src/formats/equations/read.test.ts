import fc from "fast-check";
import katex from "katex";
import { expect, it } from "vitest";
import { placeIn } from "./equations";
import { readEquations } from "./read";

const HEAT = "u_t = u_xx\nx in [0, 1]\nu(t=0) = 1\nu(x=0) = 0\nu(x=1) = 0";

it.each([
  [HEAT.replace("u_xx", "nu u_xx"), 1, 7, /"nu" is not a known name.*nu = 1/],
  [HEAT.replace("u_xx", "uxx"), 1, 7, /write u_xx for a derivative/],
  [HEAT.replace("u_xx", "u_xx +"), 1, 13, /stops too early/],
  [HEAT.replace("u_xx", "u_yy"), 1, 7, /no interval for y/],
  [HEAT.replace("u_xx", "u_xxx"), 1, 1, /needs a periodic/],
  [HEAT.replace("u_xx", "u_xx + u_t"), 1, 14, /second order in time/],
  [HEAT.replace("u_xx", "u_x"), 5, 5, /surplus: with only first derivatives/],
  [HEAT.replace("u_t", "u_tt"), 1, 1, /initial velocity of u is missing/],
  [HEAT.replace("u_t", "caputo(u, 1.5)"), 1, 11, /below 1/],
  [HEAT.replace("u(t=0) = 1", ""), 1, 1, /initial value of u is missing/],
  [HEAT.replace("u(x=1) = 0", ""), 1, 1, /condition for u is missing at x = 1/],
  [HEAT.replace("x=1", "x=0.5"), 5, 5, /x = 0 or 1/],
  [HEAT.replace("1]", "1] periodic"), 4, 5, /surplus: x is periodic/],
  [HEAT.replace("u(x=1) = 0", "u(x=1) = u(x=0)"), 5, 11, /periodic/],
  [HEAT.replace("u(x=1) = 0", "u_x(x=1)^2 = 1"), 5, 1, /linear in u_x/],
  [`${HEAT}\nu_x(x=1) = 0`, 6, 7, /surplus: u has its condition at x = 1/],
  [`${HEAT}\nu_t(t=0) = 0`, 6, 1, /surplus/],
  [`${HEAT}\nv(t=0) = 0`, 6, 1, /v is not an unknown/],
  [`${HEAT}\nk = 1\nk = 2`, 7, 1, /defined twice/],
  ["u_t = a\na = b\nb = 2 a\nu(t=0) = 0", 3, 7, /a is defined through itself/],
  [[..."abcdfgh"].map((name) => `${name}_t = 1`).join("\n"), 7, 1, /6 unknowns at most/],
  ["u_t = constructor", 1, 7, /not a known name/],
])("names the line and the position of a mistake: %#", (text, line, position, message) => {
  const { mistake } = readEquations(text);
  expect(mistake.message).toMatch(message);
  expect(placeIn(text, mistake.position)).toEqual({ line: line - 1, position: position - 1 });
});

it("keeps the constants of a faulty text, with their ranges", () => {
  expect(readEquations("u_t = (\nk = −2e-3 % 1e-4:1:log").constants).toMatchObject([
    { name: "k", value: -0.002, line: 1, range: { min: 1e-4, max: 1, isLog: true } },
  ]);
});

it.each([
  ["k u_xx + sin(t) x", "steady"],
  ["t u_xx", "varying"],
  ["u_xx / u", "nonlinear"],
  ["u_xx + |u|", "nonlinear"],
])("knows %s to be %s", (rate, kind) => {
  expect(readEquations(`${HEAT.replace("u_xx", rate)}\nk = 1`).equations.kind).toBe(kind);
});

it("answers any text with equations or a mistake inside it, and with TeX that renders", () => {
  const pieces =
    "u v_t u_t u_tt u_x u_xy u' k_1 a__b é x y t i pi = = ( ) [ ] , ; \n # | ^ - / 0 1 1e999 in exact periodic caputo( riesz( dx( lap( conj (x=0) (t=0) \\ { $ __proto__".split(
      " ",
    );
  const edit = fc.tuple(
    fc.nat(),
    fc.nat(4),
    fc.oneof(fc.constantFrom(...pieces, " "), fc.string({ unit: "binary", maxLength: 2 })),
  );
  const sound = [HEAT, `k_1 = 2; a__b = k_1 x; v_tt = a__b riesz(v, 1.5) - v_t; exact v = i t\n${HEAT}`];
  fc.assert(
    fc.property(fc.constantFrom(...sound), fc.array(edit, { maxLength: 4 }), (start, edits) => {
      const text = edits.reduce(
        (done, [at, cut, piece]) => done.slice(0, at % done.length) + piece + done.slice((at % done.length) + cut),
        start,
      );
      const { equations, mistake, typeset } = readEquations(text);
      expect(!equations).toBe(!!mistake);
      expect(mistake?.position ?? 0).toBeLessThanOrEqual(text.length);
      for (const tex of typeset) katex.renderToString(tex, { strict: false });
    }),
    { seed: 1, numRuns: 1500 },
  );
});

it("refuses definitions that double at each step", () => {
  const chain = Array.from({ length: 200 }, (_, k) => `a${k + 1} = a${k} + a${k}`).join("\n");
  expect(readEquations(`u_t = a200; u(t=0) = 0; a0 = u\n${chain}`).mistake.message).toMatch(/nested too deeply/);
});
