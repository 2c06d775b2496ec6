import { expect, it } from "vitest";
import { findModel, modelOf } from "../models/registry";
import { experimentQuery, readQuery } from "../notebook/address";
import { defaultExperiment } from "../notebook/document";
import { gridOf } from "../notebook/sweep";
import { withSetting } from "./typed";
import { defaultsOf, relevantParams, resolveAuto, validSettings } from "./validation";

const model = findModel("own-problem");
const equations = "u_t = -k u + c\nk = 2\nc = 1\nu(t=0) = 1";
const settings = validSettings(model, { equations, k: 3 });

it("keeps a moved constant until its own number is edited, or its line goes", () => {
  const edited = (from, to) =>
    resolveAuto(model, withSetting(model, settings, "equations", equations.replace(from, to)));
  expect(edited("c = 1", "c = 5")).toMatchObject({ k: 3, c: 5 });
  expect(edited("+ c", "+ (")).toMatchObject({ k: 3, c: 1 });
  expect(edited("k = 2", "k = 7").k).toBe(7);
  expect(edited("k = 2", "")).not.toHaveProperty("k");
});

it("opens an empty editor with the starter", () => {
  expect(withSetting(model, defaultsOf(model), "operator", "equations").equations).toContain("u_t =");
});

it.each([
  {},
  { operator: "coefficients" },
  { equations: "u_tt = -k u; k = 1; exact u = sin(t)" },
  { equations: "u_t = (\nk = 1" },
])("carries the text and its constants through an address: %#", (change) => {
  const experiment = { ...defaultExperiment(model), settings: { ...settings, ...change }, pinned: settings };
  expect(readQuery(model, experimentQuery(model, experiment))).toMatchObject({ experiment, problems: [] });
});

it("lets sweeps and charts see the constants", () => {
  expect(gridOf(modelOf({ model: model.id, settings }), [{ key: "c", values: "0:1:3" }]).at(1)).toEqual({ c: 0.5 });
  expect(relevantParams(model, resolveAuto(model, settings), "factor")).toMatchObject({ k: 3, c: 1 });
  expect(() => validSettings(model, { equations, kk: 1 })).toThrow(/no parameter "kk"/);
  expect(() => validSettings(model, { equations: "k = 1\nu_t = k +" })).toThrow(/^equations, line 2, position 10/);
});
