import fc from "fast-check";
import { expect, test } from "vitest";
import { findModel } from "../models/registry";
import { exactText, parseNumber } from "../formats/numberText";
import { judge } from "./published";
import { decodeText } from "../formats/text";
import { readSettings, refusal, relevantParams, validParams } from "./validation";

const riesz = findModel("riesz-bdf2");

test.each([
  ["1e-8", 1e-8],
  ["0,5", 0.5],
  ["1/128", 1 / 128],
  ["2^10", 1024],
  [" 10^−5 ", 1e-5],
  ["2**-3", 0.125],
  ["-2^2", -4],
  ["π/2", Math.PI / 2],
  [".5", 0.5],
])("%s is read as %f", (text, value) => {
  expect(parseNumber(text)).toBe(value);
});

test.each(["", "abc", "1e", "1/2/3", "0x10", "1,2,3", "1 2", "Infinity"])("%j is not a number", (text) =>
  expect(parseNumber(text)).toBeNaN(),
);

test("every double survives the trip through text", () => {
  fc.assert(
    fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (x) => parseNumber(exactText(x)) === x),
    { seed: 1 },
  );
});

test.each([
  [{ alpah: 1 }, /no parameter "alpah"\. Did you mean alpha\?/],
  [{ constructor: 1 }, /no parameter "constructor"/],
  [{ alpha: 2 }, /alpha must be a number above 0 and at most 1, or auto, but it is "2"/],
  [{ nt: 6.5 }, /nt must be a whole number of at least 3/],
  [{ maxIterations: "1,000" }, /maxIterations must be a whole number/],
  [{ nx: "auto" }, /nx must be/],
  [{ nx: [8] }, /nx must be/],
  [{ method: "fast" }, /method must be one of alpha-circulant, circulant, none, sequential/],
])("%j is refused by name", (input, message) => expect(() => validParams(riesz, input)).toThrow(message));

test("valid values are kept beside invalid ones", () => {
  const { settings, problems } = readSettings(riesz, { nt: "2^5", nx: -1 });
  expect([settings.nt, settings.nx, problems.map((problem) => problem.key)]).toEqual([32, 64, ["nx"]]);
});

test("one rule may build on another", () =>
  expect(validParams(riesz, { example: "riesz-2d", nt: 8 })).toMatchObject({
    finalTime: 2,
    alpha: 0.125,
    solver: "bicgstab",
  }));

test("size is a ground for refusal, and the iteration limit is not", () => {
  const refused = (input) => refusal(riesz, validParams(riesz, input), "solve", 1.5e9);
  expect(refused({ nt: 1e6, nx: 1e4 })).toMatch(/limit is 1.5 GB.*nt = 1000000, nx = 10000/);
  expect(refused({ method: "none", maxIterations: 1e9 })).toBeUndefined();
});

test("a task depends only on the parameters that it reads", () => {
  const keys = (input, task) => Object.keys(relevantParams(riesz, validParams(riesz, input), task));
  expect(keys({}, "solve")).toContain("alpha");
  expect(keys({ method: "circulant" }, "solve")).not.toContain("alpha");
  expect(keys({}, "spectrum")).not.toContain("tol");
});

test("an entry that is known to differ is judged by the independent value alone", () => {
  const entry = { metric: "iterations", printed: 10, reference: 8, tolerance: { abs: 1 } };
  expect([8, 10, undefined].map((value) => judge(entry, "differs", value))).toEqual(["differs", "miss", "miss"]);
  expect([8, 10, 12].map((value) => judge(entry, "reproduced", value))).toEqual(["differs", "match", "miss"]);
});

test("text reads the same however it was saved", () => {
  const saved = [
    Buffer.from("é=1"),
    Buffer.from("\ufeffé=1"),
    Buffer.from("\ufeffé=1", "utf16le"),
    Buffer.from("\ufeffé=1", "utf16le").swap16(),
  ];
  expect(saved.map(decodeText)).toEqual(saved.map(() => "é=1"));
  expect(() => decodeText(Buffer.from("é=1", "latin1"))).toThrow(/save it again as UTF-8/);
});
