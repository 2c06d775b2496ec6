import type { Engine } from "../../workers/engine";
import type { Model } from "../model/model";
import { exactText, roundedText } from "../formats/numberText";
import { SIZES, allCases, judge, type Case, type Size } from "../model/published";
import { figuresOfMerit } from "../model/job";
import { InputError, defaultsOf, validParams } from "../model/validation";
import { MODELS, findModel } from "../models/registry";
import { paramsText } from "./catalogue";
import { withEngine, type ResourceOptions } from "./input";
import { ProgressBar, formatTable, printJson } from "./output";

const OUTCOMES = ["match", "differs", "miss", "unchecked miss", "skipped"] as const;

async function runCase(engine: Engine, model: Model, item: Case, tick: () => void) {
  let values: Record<string, number> = {};
  let skipped: string | undefined;
  try {
    values = figuresOfMerit(
      await engine.run({ model: model.id, task: item.task, params: validParams(model, item.params) }, tick),
    );
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    skipped = error.message;
  }
  const entries = item.expect
    .filter((expectation) => expectation !== undefined)
    .map((expectation) => {
      const recomputed = values[expectation.metric] as number | undefined;
      const verdict = judge(expectation, item.status, recomputed);
      const outcome = skipped
        ? "skipped"
        : verdict === "miss" && item.status === "unchecked"
          ? "unchecked miss"
          : verdict;
      return { ...expectation, recomputed, outcome };
    });
  const { source, task, params, size, status } = item;
  return { model: model.id, source, task, params, size, status, note: skipped ?? item.note, entries };
}

type Report = Awaited<ReturnType<typeof runCase>>;

function caseText(model: Model, { source, params, entries, note }: Report): string {
  const defaults = defaultsOf(model);
  const changed = Object.fromEntries(Object.entries(params).filter(([key, value]) => value !== defaults[key]));
  const rows = entries.map(({ metric, printed, reference, recomputed, outcome }) => [
    metric.padEnd(20),
    (printed === undefined
      ? `independent ${roundedText(reference ?? NaN, 7)}`
      : `printed ${exactText(printed)}`
    ).padEnd(24),
    `recomputed ${recomputed === undefined ? "-" : roundedText(recomputed, 7)}`.padEnd(24),
    outcome === "miss"
      ? "MISS"
      : outcome === "differs"
        ? `differs, as does the independent ${roundedText(reference ?? NaN, 5)}`
        : outcome,
  ]);
  const explanation = note && entries.some((entry) => entry.outcome !== "match") ? `\n    ${note}` : "";
  return `${model.id}, ${source}: ${paramsText(changed) || "the defaults"}\n${formatTable(rows, "    ")}${explanation}`;
}

function tally(reports: Report[]) {
  const outcomes = reports.flatMap((report) => report.entries.map((entry) => entry.outcome));
  return Object.fromEntries(OUTCOMES.map((kind) => [kind, outcomes.filter((outcome) => outcome === kind).length]));
}

export async function verify(id: string | undefined, options: ResourceOptions & { size: Size }): Promise<void> {
  const models = id === undefined ? MODELS : [findModel(id)];
  const wanted = (item: Case) => SIZES.indexOf(item.size) <= SIZES.indexOf(options.size);
  const lists = await Promise.all(
    models.map(async (model) =>
      allCases(await model.published())
        .filter(wanted)
        .map((item) => ({ model, item })),
    ),
  );
  const [queue, bar, reports] = [lists.flat(), new ProgressBar(), [] as Report[]];
  await withEngine(options, async (engine) => {
    for (const { model, item } of queue) {
      const tick = () =>
        bar.show(
          reports.length / queue.length,
          `case ${reports.length + 1} of ${queue.length}: ${model.id}, ${item.source}`,
        );
      const report = await runCase(engine, model, item, tick);
      reports.push(report);
      bar.clear();
      if (!options.json) console.log(caseText(model, report));
    }
  });

  const summary = models.map((model) => ({
    model: model.id,
    ...tally(reports.filter((report) => report.model === model.id)),
  }));
  const passed = tally(reports).miss === 0;
  if (options.json) printJson({ passed, size: options.size, summary, cases: reports });
  else {
    const rows = summary.map((row) => Object.values(row).map(String));
    console.log(
      `\n${formatTable([["entries", ...OUTCOMES], ...rows])}\n\n${passed ? "Passed." : "FAILED: see the lines marked MISS."}`,
    );
  }
  if (!passed) process.exitCode = 1;
}
