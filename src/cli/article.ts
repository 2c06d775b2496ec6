// `pintlab figure` and `pintlab table`.
import { basename, dirname, extname } from "node:path";
import { FONT_SIZE_LIMITS, readLength } from "../figures/composition/sheet";
import { panelMessages, sheetFile } from "../figures/export/files";
import { FORMATS, SHEET_FORMATS } from "../figures/export/options";
import { TABLE_WRITERS } from "../figures/export/table";
import { parseNumber } from "../formats/numberText";
import { plainLabel } from "../formats/text";
import type { AxisChoice, Look, Panel } from "../model/composition";
import { idleSettings } from "../model/idle";
import type { Model, Varied } from "../model/model";
import { specialise } from "../model/typed";
import { InputError, quote, readSettings } from "../model/validation";
import { paperFiguresOf } from "../models/paperFigures";
import { findModel } from "../models/registry";
import type { FigureCell } from "../notebook/document";
import { composeSheet } from "../notebook/figure/compose";
import { runAll, type Outcomes } from "../notebook/figure/outcomes";
import { paperFigureCell } from "../notebook/figure/paper";
import { planFigure, requestsOf } from "../notebook/figure/plan";
import { composeTable, planTable } from "../notebook/figure/table";
import { pictureStamp } from "../notebook/link";
import type { Request } from "../notebook/requests";
import { gridOf, idleInSweep, rangeWarning } from "../notebook/sweep";
import { givenParams, memoryLimit, splitPair, withEngine, type ParameterOptions, type ResourceOptions } from "./input";
import { ProgressBar, printJson, writeOutput } from "./output";
import { readVaried } from "./sweep";

type Options = ParameterOptions & ResourceOptions & { out: string };

type FigureOptions = Options &
  Pick<Look, "columns" | "font" | "legend" | "monochrome"> &
  Partial<Record<"paper" | "width" | "height" | "fontSize" | "view" | "quantity" | "time" | "overlay", string>> &
  Partial<Record<"title" | "xlabel" | "ylabel" | "xlim" | "ylim" | "xscale" | "yscale", string>> & {
    compare?: string[];
    panels?: string[];
    quick?: boolean;
    freeAxes?: boolean;
    dpi?: number;
  };

function extensionOf(out: string, allowed: string[]): string {
  const extension = extname(out).slice(1).toLowerCase();
  if (allowed.includes(extension)) return extension;
  throw new InputError(
    `--out must end in one of ${allowed.map((name) => `.${name}`).join(", ")}, but it is ${quote(out)}.`,
  );
}

function numberIn(flag: string, text: string, { least, most } = { least: -Infinity, most: Infinity }): number {
  const value = parseNumber(text);
  if (Number.isFinite(value) && value >= least && value <= most) return value;
  throw new InputError(
    `${flag} must be a number${Number.isFinite(most) ? ` from ${least} to ${most}` : ""}, but it is ${quote(text)}.`,
  );
}

const defined = <Fields extends object>(fields: Fields) =>
  Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as Partial<Fields>;

const ifGiven = <Value>(text: string | undefined, read: (text: string) => Value) =>
  text === undefined ? undefined : read(text);

function axisChoice(name: "x" | "y", options: FigureOptions): AxisChoice {
  const limits = options[`${name}lim`];
  const ends = limits?.split(/[:,]/) ?? ["", ""];
  const [min, max] = ends.map((end) => (end.trim() ? numberIn(`Each end of --${name}lim`, end) : undefined));
  if (ends.length !== 2 || (min ?? -Infinity) >= (max ?? Infinity))
    throw new InputError(`--${name}lim must be low:high, but it is ${quote(limits)}.`);
  return defined({
    label: options[`${name}label`],
    min,
    max,
    log: ifGiven(options[`${name}scale`], (scale) => scale === "log"),
  });
}

async function paperCell(model: Model, number: string, quick = false) {
  const figures = await paperFiguresOf(model.id);
  const figure = figures.find((candidate) => candidate.number === Number(number));
  if (figure?.panels) return paperFigureCell(model, figure, quick);
  const computed = figures.filter(({ panels }) => panels).map((candidate) => candidate.number);
  const problem = figure
    ? `Fig. ${number} of ${model.id} (${figure.title}) is a sketch, and is not computed.`
    : `${model.id} has no Fig. ${quote(number)}.`;
  throw new InputError(
    `--paper: ${problem} ${computed.length > 0 ? `Choose from ${computed.join(", ")}.` : "It has no computed figures."}`,
  );
}

/** A typed text brings parameters of its own. */
const givenModel = async (id: string, options: Options) =>
  specialise(findModel(id), await givenParams(findModel(id), options));

async function settingsOf(model: Model, options: Options, implied: object, base?: FigureCell["settings"]) {
  const { settings, problems } = readSettings(model, { ...implied, ...(await givenParams(model, options)) }, base);
  if (problems.length > 0) throw new InputError(problems.map((problem) => problem.message).join("\n"));
  return settings;
}

async function figureCell(model: Model, key: string | undefined, options: FigureOptions): Promise<FigureCell> {
  const { paper, quick, compare = [], panels = [], columns, font, legend, monochrome, view, quantity, title } = options;
  if ((key === undefined) === (paper === undefined))
    throw new InputError(
      `Give either a figure’s key, one of ${Object.keys(model.figures).join(", ")}, or --paper with a number.`,
    );
  if (quick && paper === undefined) throw new InputError("--quick needs --paper.");
  if (compare.length > 1) throw new InputError("--compare takes one parameter. Give a second one to --panels.");
  const compared = await readVaried(model, compare, "--compare");
  const across = await readVaried(model, panels, "--panels");
  const base = paper === undefined ? undefined : await paperCell(model, paper, quick);
  const chosen = defined({
    view,
    quantity,
    title,
    time: ifGiven(options.time, (text) => numberIn("--time", text)),
    overlay: options.overlay?.split(",").filter(Boolean),
    compare: compared.varied.at(0),
    across: across.varied.length > 0 ? across.varied : undefined,
  });
  const styled = (panel: Panel): Panel => ({
    ...panel,
    ...chosen,
    x: { ...panel.x, ...axisChoice("x", options) },
    y: { ...panel.y, ...axisChoice("y", options) },
  });
  const look = defined({
    ...{ columns, font, legend, monochrome },
    width: ifGiven(options.width, (text) => readLength("--width", text)),
    height: ifGiven(options.height, (text) => readLength("--height", text)),
    fontSize: ifGiven(options.fontSize, (text) => numberIn("--font-size", text.replace(/pt$/, ""), FONT_SIZE_LIMITS)),
    sharedAxes: options.freeAxes ? false : undefined,
  });
  return {
    ...base,
    id: "figure",
    kind: "figure",
    model: model.id,
    settings: await settingsOf(model, options, { ...compared.implied, ...across.implied }, base?.settings),
    panels: (base?.panels ?? [{ figure: key }]).map(styled),
    look: { ...base?.look, ...look },
  };
}

async function computed(requests: Request[], options: Options): Promise<Outcomes> {
  if (requests.every(({ refused }) => refused)) throw new InputError(requests[0].refused);
  const bar = new ProgressBar();
  const total = new Set(requests.map(({ key }) => key)).size;
  let done = -1;
  const tick = () => bar.show(done / total, `run ${done + 1} of ${total}`);
  return withEngine(options, (engine) =>
    runAll(requests, (job) => {
      done++;
      tick();
      return engine.run(job, tick);
    }),
  ).finally(() => bar.clear());
}

function report({ out, json }: Options, facts: object, labels: string[]): void {
  const warnings = labels.map(plainLabel);
  if (json) return printJson({ file: out, ...facts, warnings });
  for (const warning of warnings) console.error(`Warning: ${warning}`);
  console.log(out);
}

export async function figure(id: string, key: string | undefined, options: FigureOptions): Promise<void> {
  const model = await givenModel(id, options);
  const extensions = SHEET_FORMATS.map((format) => FORMATS[format].extension);
  const format = SHEET_FORMATS[extensions.indexOf(extensionOf(options.out, extensions))];
  const cell = await figureCell(model, key, options);
  const plan = planFigure(cell, [], memoryLimit(options));
  const problem = plan.panels.find((panel) => panel.problem)?.problem;
  if (problem) throw new InputError(problem);
  const sheet = composeSheet(plan, cell.look, await computed(requestsOf(plan), options));
  const failures = panelMessages(sheet);
  if (failures.length === sheet.panels.length)
    throw new InputError(`Nothing could be drawn. ${plainLabel(failures[0])}`);
  const stamp = pictureStamp(cell.title ?? model.title, cell);
  writeOutput(dirname(options.out), {
    path: basename(options.out),
    data: await sheetFile(sheet, format, stamp, (options.dpi ?? 384) / 96),
  });
  const [{ compare, across = [], overlay = [] }] = key ? cell.panels : [{}];
  const varied = [...across, ...(compare ? [compare] : [])];
  const task = key && model.figures[key].source === "spectrum" ? "spectrum" : "solve";
  const idle =
    !key || overlay.length > 0 || model.figures[key].source === "chart"
      ? []
      : varied.length > 0
        ? idleInSweep(model, cell.settings, gridOf(model, varied), task)
        : idleSettings(model, cell.settings, { task });
  const misread = varied.flatMap((item) => rangeWarning(model, item) ?? []);
  report(options, { model: id, panels: sheet.panels.length }, [...misread, ...idle, ...failures, ...sheet.warnings]);
}

export async function table(
  id: string,
  options: Options & { rows: string[]; columns?: string[]; metrics: string },
): Promise<void> {
  const model = await givenModel(id, options);
  const extension = extensionOf(options.out, Object.keys(TABLE_WRITERS)) as keyof typeof TABLE_WRITERS;
  const varied = (flag: string, pairs: string[] = []) =>
    pairs.map((pair) => splitPair(pair, flag)).map(([key, values]): Varied => ({ key, values }));
  const [columns, extra] = varied("--columns", options.columns);
  if (extra) throw new InputError("--columns takes one parameter. Give the others to --rows.");
  const rows = varied("--rows", options.rows);
  const metrics = options.metrics.split(",").map((name) => name.trim());
  const plan = planTable(model, await settingsOf(model, options, {}), { rows, columns, metrics }, memoryLimit(options));
  const printed = composeTable(plan, await computed(plan.requests.flat(2), options));
  writeOutput(dirname(options.out), { path: basename(options.out), data: [TABLE_WRITERS[extension](printed)] });
  const misread = [...rows, ...(columns ? [columns] : [])].flatMap((item) => rangeWarning(model, item) ?? []);
  report(options, { model: id, rows: printed.rows.length }, [...misread, ...(printed.warnings ?? [])]);
}
