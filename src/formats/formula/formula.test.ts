import fc from "fast-check";
import katex from "katex";
import { expect, test } from "vitest";
import { gamma } from "../../numerics/functions/special";
import { SOURCE } from "../../models/own-problem/formulas";
import { derivative } from "./derivative";
import { addValues } from "./evaluate";
import { parseFormula } from "./parse";
import { formulaText } from "./print";
import { BINARY, COMPARISONS, UNARY, apply, number } from "./tree";

const [x, y, t] = [0.3, 0.7, 0.9];

function valueOf(formula, place = x, order = 0.5) {
  const out = new Float64Array(1);
  const tree = typeof formula === "string" ? parseFormula(formula) : formula;
  addValues(out, tree, { x: Float64Array.of(place), y: Float64Array.of(y) }, [t], order);
  return out[0];
}

test.each([
  ["sin(pi*x)", Math.sin(Math.PI * x)],
  ["2x^2y", 2 * x ** 2 * y],
  ["1+x**2 - x.^2.*y", 1 + x ** 2 - x ** 2 * y],
  ["−x^2 × 2πt", -(x ** 2) * 2 * Math.PI * t],
  ["2^3^2 + 2^-1", 512.5],
  ["e^-t + 1e-3 + 2e", Math.exp(-t) + 0.001 + 2 * Math.E],
  ["ln(x) + log(y) + log10(100)", Math.log(x * y) + 2],
  ["abs(x-0.25) < 0.1", 1],
  ["0.4 < x < 0.9", 0],
  ["|x - |y|| + x²", y - x + x * x],
  ["sin 2x cos y + sin^2(t)", Math.sin(2 * x) * Math.cos(y) + Math.sin(t) ** 2],
  ["x(1-x)(1-y)/2", (x * (1 - x) * (1 - y)) / 2],
  ["np.exp(max(x, y)) * Pi", Math.exp(y) * Math.PI],
])("%s", (text, value) => expect(valueOf(text)).toBeCloseTo(value, 12));

test.each([
  ["sin(pi*z)", 7, /"z" is not a known name/],
  ["1 + sinn(x)", 4, /Did you mean sin/],
  ["ext(x)", 0, /Did you mean exp/],
  ["2*(x+1", 2, /never closed/],
  ["x+1)", 3, /never opened/],
  ["x + * 2", 4, /value is missing/],
  ["x2", 1, /operator is missing/],
  ["0,5", 1, /decimals with a point/],
  ["x^", 2, /stops too early/],
  ["constructor.constructor('x')()", 0, /not a known name/],
  [`${"(".repeat(60)}x`, 50, /nested more than 50/],
  ["x+".repeat(400), 599, /300 operations/],
  ["1".repeat(10_001), 10_000, /longer than/],
])("mistake %#", (text, position, message) => {
  expect(SOURCE.read(text).mistake).toEqual({ position, message: expect.stringMatching(message) });
});

test("a value that is not finite is traced to its operation", () => {
  expect(() => valueOf("1 + 2 sqrt(x - 1)")).toThrow(expect.objectContaining({ position: 6 }));
});

const { tree: trees } = fc.letrec((tie) => ({
  tree: fc.oneof(
    { maxDepth: 4 },
    fc.oneof(
      fc.constantFrom("x", "y", "t", "pi", "e").map((name) => apply(name)),
      fc.constantFrom(0.5, 2, 3, 1e-7).map(number),
    ),
    fc.tuple(fc.constantFrom("neg", ...UNARY.slice(0, -2)), tie("tree")).map((parts) => apply(...parts)),
    fc
      .tuple(fc.constantFrom(..."+-*/^", ...COMPARISONS, ...BINARY), tie("tree"), tie("tree"))
      .map((parts) => apply(...parts)),
  ),
}));
const shapeOf = ({ op, value, args }) => [op, value, args.map(shapeOf)];

test("any tree is printed so that it reads back, and typesets", () => {
  fc.assert(
    fc.property(trees, (tree) => {
      expect(shapeOf(parseFormula(formulaText(tree)))).toEqual(shapeOf(tree));
      katex.renderToString(SOURCE.read(formulaText(tree)).tex);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test.each([
  ...UNARY.slice(0, -2).map((name) => `${name}(x^2 + 0.1)`),
  "x^x / (1 + x)",
  "max(x^2, 2x) mod(3x, 0.7)",
  "2^x e^(x y)",
])("the derivative of %s is the limit of differences", (text) => {
  const slope = (valueOf(text, x + 1e-6) - valueOf(text, x - 1e-6)) / 2e-6;
  expect(valueOf(formulaText(derivative(parseFormula(text), "x")))).toBeCloseTo(slope, 7);
});

test.each([0.05, 0.5, 0.99])("the Caputo derivative of order %f is right for rough and smooth powers", (order) => {
  for (const power of [0.1, order, 1, 3.5]) {
    const exact = (gamma(power + 1) / gamma(power + 1 - order)) * t ** (power - order);
    expect(valueOf(`caputo(7 + t^${power})`, x, order)).toBeCloseTo(exact, 10);
  }
});

test("mangled text is typeset or gets a position", () => {
  const pieces = fc.constantFrom(..."()|^*-+,.<2xe ²\\$", "sin", "max", "caputo", "gamma", "t", "1e9", "__proto__");
  fc.assert(
    fc.property(fc.array(pieces, { maxLength: 14 }), (parts) => {
      const { tex, mistake } = SOURCE.read(parts.join(""));
      return mistake ? mistake.position <= parts.join("").length : katex.renderToString(tex).length > 0;
    }),
    { seed: 2, numRuns: 3000 },
  );
});
