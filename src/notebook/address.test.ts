import fc from "fast-check";
import { expect, test } from "vitest";
import { MODELS, findModel } from "../models/registry";
import { experimentQuery, queryWarnings, readQuery } from "./address";
import { presetExperiment } from "./document";

test.each(MODELS)("every preset of $id survives the trip through an address", (model) => {
  for (const preset of model.presets) {
    const experiment = presetExperiment(model, preset);
    expect(readQuery(model, experimentQuery(model, experiment))).toEqual({
      experiment,
      sweeps: [],
      composed: [],
      problems: [],
    });
  }
});

test.each(MODELS)("a pinned run, the views and the presets' sweeps of $id survive it too", (model) => {
  const sweeps = model.presets
    .filter((preset) => preset.sweep)
    .map((preset) => ({
      kind: "sweep",
      model: model.id,
      settings: presetExperiment(model, preset).settings,
      ...preset.sweep,
    }));
  for (const preset of [{ params: {} }, ...model.presets]) {
    const views = { [`${Object.keys(model.figures)[0]}.quantity`]: "Error" };
    const experiment = {
      ...presetExperiment(model, model.presets[0]),
      views,
      pinned: presetExperiment(model, preset).settings,
    };
    expect(readQuery(model, experimentQuery(model, experiment, sweeps))).toEqual({
      experiment,
      sweeps,
      composed: [],
      problems: [],
    });
  }
});

test.each([
  [String(new URLSearchParams({ initial: "sin(pi x)" })), [/read as a plus sign.*sin\(pi\+x\).*sin\(pi x\)/]],
  ["initial=1e+3&nt=1e+1&source=1%2Bx", []],
  ["boundary=neumann&boundaryValue=2", [/boundaryValue = 2 has no effect/]],
])("%s is warned about as it deserves", (query, warnings) =>
  expect(queryWarnings(findModel("own-problem"), query)).toEqual(
    warnings.map((warning) => expect.stringMatching(warning)),
  ),
);

test("a mangled query never throws, and keeps what is whole", () => {
  const keepsWholeValue = fc.property(
    fc.string({
      unit: fc.constantFrom(..."%&=+,.1e-ax", "alpha", "overlay", "view.", "pinned.", "sweep.", "__proto__"),
    }),
    (junk) => {
      expect(readQuery(MODELS[0], `nt=1e+1&${junk}`).experiment.settings.nt).toBe(10);
    },
  );
  fc.assert(keepsWholeValue, { seed: 1 });
});
