import fc from "fast-check";
import { expect, test } from "vitest";
import { MODELS } from "../models/registry";
import { experimentQuery, readQuery } from "./address";
import { presetExperiment } from "./document";

test.each(MODELS)("every preset of $id survives the trip through an address", (model) => {
  for (const preset of model.presets) {
    const experiment = presetExperiment(model, preset);
    expect(readQuery(model, experimentQuery(model, experiment))).toEqual({ experiment, problems: [] });
  }
});

test("a mangled query never throws, and keeps what is whole", () => {
  const keepsWholeValue = fc.property(
    fc.string({ unit: fc.constantFrom(..."%&=+,.1e-ax", "alpha", "overlay", "view.", "__proto__") }),
    (junk) => {
      expect(readQuery(MODELS[0], `nt=1e+1&${junk}`).experiment.settings.nt).toBe(10);
    },
  );
  fc.assert(keepsWholeValue, { seed: 1 });
});
