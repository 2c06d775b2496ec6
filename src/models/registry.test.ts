// What every paper must do. A new model is covered as soon as it is registered.
import katex from "katex";
import { describe, expect, test } from "vitest";
import { methodOptions, readQuery } from "../notebook/address";
import { run } from "../testing/helpers";
import { allCases, judge } from "../model/published";
import { figuresOfMerit } from "../model/job";
import { defaultsOf, resolveAuto, validParams } from "../model/validation";
import { MODELS } from "./registry";

describe.each(MODELS)("$id", (model) => {
  const seconds = ({ params, task }) => model.cost(validParams(model, params), task).seconds;
  const examples = model.parameters.example?.options.map(({ value }) => ({ example: value })) ?? [{}];

  test.skipIf(model.id === "workbench")(
    "the cheapest published case of each table, example and method is reproduced",
    async () => {
      const cases = allCases(await model.published()).filter(
        (item) => item.status !== "unchecked" && item.size === "small",
      );
      const cheapest = new Map();
      for (const item of cases.sort((a, b) => seconds(b) - seconds(a))) {
        const { scheme, example = scheme, method, solver, spectrumOf } = validParams(model, item.params);
        cheapest.set([item.source, item.task, example, method, solver, spectrumOf].join(), item);
      }
      expect(cheapest.size).toBeGreaterThan(8);
      for (const item of cheapest.values()) {
        const values = figuresOfMerit(await run(model.id, item.task, item.params));
        for (const entry of item.expect.filter(Boolean)) {
          expect(
            judge(entry, item.status, values[entry.metric]),
            `${entry.metric} = ${values[entry.metric]} at ${JSON.stringify(item.params)}`,
          ).not.toBe("miss");
        }
      }
    },
  );

  test("every example runs with every method, and reports only declared, finite metrics", async () => {
    for (const example of examples) {
      for (const { value: method } of methodOptions(model)) {
        if (model.conflict?.(resolveAuto(model, { ...defaultsOf(model), ...example, method }))) continue;
        const { metrics, fields, stop } = await run(model.id, "solve", {
          ...example,
          method,
          ...(model.parameters.maxIterations && { maxIterations: 20 }),
        });
        expect(Object.keys(model.metrics)).toEqual(expect.arrayContaining(Object.keys(metrics)));
        expect(Object.values(metrics).every(Number.isFinite), `${JSON.stringify(example)}, ${method}`).toBe(true);
        expect(
          stop === "singular" || (fields.length > 0 && fields.every((field) => field.values.every(Number.isFinite))),
        ).toBe(true);
      }
    }
  });

  test("presets, published cases and the lesson's links are valid, and its formulas typeset", async () => {
    for (const { params } of [...model.presets, { params: model.timingCase }, ...allCases(await model.published())])
      validParams(model, params);
    const lesson = await model.lesson();
    const links = [...lesson.matchAll(/\]\(\?([^)]*)\)/g)].map((match) => match[1]);
    expect(links.length).toBeGreaterThan(4);
    expect(links.flatMap((query) => readQuery(model, query).problems)).toEqual([]);
    const formulas = [...lesson.matchAll(/\$\$([^$]+)\$\$|\$([^$]+)\$/g)].map((match) => match[1] ?? match[2]);
    for (const tex of [
      model.equation,
      ...formulas,
      ...Object.values(model.parameters).map((parameter) => parameter.symbol ?? ""),
    ]) {
      // An operator alone in a subscript, as in a_{\max}, gives MathML that is invalid, and screen readers use that.
      expect(katex.renderToString(tex, { displayMode: true }), tex).not.toContain("<mo>\u2061</mo></msub>");
    }
  });
});
