// The files that a notebook's cells give. "Export all" and `pintlab run` write the same ones.
import { answerWarnings, warnedTable, type Content } from "../figures/content";
import { csvPieces } from "../figures/export/csv";
import { bibtex } from "../figures/export/latex";
import { fileStem, FORMATS, SHEET_FORMATS } from "../figures/export/options";
import { latexTable, TABLE_WRITERS } from "../figures/export/table";
import { valueText } from "../formats/numberText";
import { plainLabel } from "../formats/text";
import { idleSettings } from "../model/idle";
import type { Result, SolveResult } from "../model/job";
import type { Params } from "../model/parameter";
import { solveReport } from "../model/reports";
import { InputError, resolveAuto } from "../model/validation";
import { findModel, modelOf } from "../models/registry";
import {
  figuresOf,
  methodsOf,
  withSources,
  type Cell,
  type ExperimentCell,
  type FigureCell,
  type Notebook,
  type SweepCell,
  type TableCell,
} from "./document";
import { composeSheet } from "./figure/compose";
import { runAll } from "./figure/outcomes";
import { planFigure, requestsOf } from "./figure/plan";
import { composeTable, planTable } from "./figure/table";
import { contentOf } from "./figureContent";
import { labelled, methodLabel, type Finished } from "./labels";
import { pictureStamp } from "./link";
import { experimentRequests, methodConflict } from "./requests";
import { idleInSweep, rangeWarning, sweepGrid, taskOf, variedValues } from "./sweep";
import { sweepContent, sweepPivot, sweepWarnings } from "./sweepContent";
import { SweepRuns, type RunJob } from "./sweepRuns";
import { dataFiles, fieldFiles, modelFiles, withFileNames, type Output } from "./takeAway";

export interface OutputOptions {
  runJob: RunJob;
  memoryLimit: number;
  /** Runs of a sweep at a time. */
  lanes: number;
  onCell?(index: number): void;
  /** A cell, or one of its runs, could not be computed. The rest go on. */
  onProblem(message: string): void;
  /** What the reader should know about results that were computed. */
  onWarning(message: string): void;
}

const jsonFile = (path: string, value: unknown): Output => ({ path, data: [`${JSON.stringify(value, null, 2)}\n`] });
const figureFile = (title: string, content: Content, cell: Cell): Output => ({
  path: `${fileStem(title)}.csv`,
  data: csvPieces(warnedTable(content)),
  figure: { title, content, cell },
});

async function experimentOutputs(
  cell: ExperimentCell,
  { runJob, memoryLimit, onProblem, onWarning }: OutputOptions,
): Promise<Output[]> {
  const model = modelOf(cell);
  const figures = figuresOf(model, cell);
  const runs: Finished<Result>[] = [];
  for (const [slot, { job, refused }] of Object.entries(experimentRequests(model, cell, figures, memoryLimit))) {
    if (refused && slot === "solve") throw new InputError(refused);
    if (refused) onProblem(`${slot}: ${refused}`);
    const result = refused ? undefined : await runJob({ ...job, fields: slot === "solve" });
    if (result) runs.push({ job, result });
  }
  const solves = runs.filter((run): run is Finished<SolveResult> => run.result.kind === "solve");
  for (const warning of idleSettings(model, cell.settings, { methods: methodsOf(model, cell) })) onWarning(warning);
  for (const method of cell.overlay) {
    const reason = methodConflict(model, cell.settings, method);
    if (reason) onWarning(`${methodLabel(model, method)} is left out: ${reason}`);
  }
  for (const { name, result } of labelled(model, solves))
    for (const warning of new Set([...answerWarnings(result), ...result.warnings])) onWarning(`${name}: ${warning}`);
  return [
    jsonFile(
      "results.json",
      solves.map(({ job, result }) => solveReport(model.id, withFileNames(model, job.params), result)),
    ),
    ...figures.flatMap((key) => {
      const content = contentOf(model, key, cell.views, runs);
      return content ? [figureFile(model.figures[key].title, content, cell)] : [];
    }),
    ...fieldFiles(solves[0]?.result.fields ?? []),
    ...(await modelFiles(model, resolveAuto(model, cell.settings), runJob)),
  ];
}

async function sweepOutputs(
  cell: SweepCell,
  { runJob, memoryLimit, lanes, onWarning }: OutputOptions,
): Promise<Output[]> {
  const model = modelOf(cell);
  const runs = new SweepRuns(model, cell.settings, sweepGrid(model, cell), taskOf(cell.metric), memoryLimit);
  await runs.fill(runJob, lanes);
  const sweep = { model, plan: cell, grid: runs.grid, points: runs.points };
  const misread = [cell.x, cell.by].flatMap((varied) => (varied && rangeWarning(model, varied)) ?? []);
  for (const warning of [
    ...misread,
    ...idleInSweep(model, cell.settings, runs.grid, runs.task),
    ...sweepWarnings(sweep),
  ])
    onWarning(warning);
  return [
    figureFile("Sweep", sweepContent(sweep), cell),
    { path: "sweep.tex", data: [latexTable(sweepPivot(sweep, cell.settings))] },
  ];
}

async function figureOutputs(cell: FigureCell, cells: Cell[], options: OutputOptions): Promise<Output[]> {
  const plan = planFigure(cell, cells, options.memoryLimit);
  const sheet = composeSheet(plan, cell.look, await runAll(requestsOf(plan), options.runJob, options.lanes));
  const { panelMessages, sheetFile } = await import("../figures/export/files");
  for (const warning of [...panelMessages(sheet), ...sheet.warnings]) options.onWarning(warning);
  const stamp = pictureStamp(cell.title ?? "Figure", ...withSources(cell, cells));
  const outputs: Output[] = [];
  for (const format of SHEET_FORMATS)
    outputs.push({ path: `figure.${FORMATS[format].extension}`, data: await sheetFile(sheet, format, stamp) });
  return outputs;
}

async function tableOutputs(
  cell: TableCell,
  { memoryLimit, runJob, lanes, onWarning }: OutputOptions,
): Promise<Output[]> {
  const plan = planTable(modelOf(cell), cell.settings, cell, memoryLimit);
  const table = composeTable(plan, await runAll(plan.requests.flat(2), runJob, lanes));
  table.warnings?.forEach((warning) => onWarning(warning));
  return Object.entries(TABLE_WRITERS).map(([extension, write]) => ({
    path: `table.${extension}`,
    data: [write(table)],
  }));
}

async function cellOutputs(
  cell: Extract<Cell, { settings: Params }>,
  cells: Cell[],
  options: OutputOptions,
): Promise<Output[]> {
  if (cell.kind === "figure") return figureOutputs(cell, cells, options);
  if (cell.kind === "table") return tableOutputs(cell, options);
  return [
    ...(await (cell.kind === "sweep" ? sweepOutputs(cell, options) : experimentOutputs(cell, options))),
    ...(await dataFiles(findModel(cell.model), cell.settings)),
    { path: "recompute.sh", data: [commandsOf(cell)] },
  ];
}

/** Formulas and file names are all that a shell could take for something else. */
const shellWord = (text: string) => (/^[\w=@.,:+-]*$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`);

function commandsOf(cell: ExperimentCell | SweepCell): string {
  const model = modelOf(cell);
  const set = (settings: Params) =>
    Object.entries(withFileNames(model, settings))
      .map(([key, value]) => ` --set ${shellWord(`${key}=${valueText(value)}`)}`)
      .join("");
  if (cell.kind === "sweep") {
    const varied = [...(cell.by ? [cell.by] : []), cell.x].map(
      (item) => ` --vary ${shellWord(`${item.key}=${variedValues(model, item).map(valueText).join()}`)}`,
    );
    const fixed = Object.entries(cell.settings).filter(([key]) => key !== cell.x.key && key !== cell.by?.key);
    return `pintlab sweep ${model.id}${set(Object.fromEntries(fixed))}${varied.join("")}${taskOf(cell.metric) === "spectrum" ? " --spectrum" : ""}\n`;
  }
  const jobs = Object.values(experimentRequests(model, cell, figuresOf(model, cell), Infinity)).map(
    (request) => request.job,
  );
  return jobs
    .flatMap(({ task, params }) =>
      task === "solve" || task === "spectrum" ? `pintlab ${task} ${model.id}${set(params)}\n` : [],
    )
    .join("");
}

/** Computes cell after cell, each into a folder named by its place and its model. */
export async function* notebookOutputs({ cells }: Notebook, options: OutputOptions): AsyncGenerator<Output> {
  for (const [index, cell] of cells.entries()) {
    const onProblem = (message: string) => options.onProblem(`Cell ${index + 1}: ${message}`);
    const onWarning = (message: string) => options.onWarning(`Cell ${index + 1}: ${plainLabel(message)}`);
    options.onCell?.(index);
    if (cell.kind === "unreadable") onProblem(cell.problem);
    if (!("settings" in cell)) continue;
    try {
      const folder = `${String(index + 1).padStart(2, "0")}-${cell.model}`;
      for (const output of await cellOutputs(cell, cells, { ...options, onProblem, onWarning }))
        yield { ...output, path: `${folder}/${output.path}` };
    } catch (error) {
      if ((error as Error).name !== "InputError") throw error;
      onProblem((error as Error).message);
    }
  }
  const used = new Set(
    cells.flatMap((cell) => (cell.kind === "text" || cell.kind === "unreadable" ? [] : [cell.model])),
  );
  const references = [...used].map(findModel).flatMap(({ id, citation }) => (citation ? bibtex(id, citation) : []));
  yield { path: "references.bib", data: [references.join("\n")] };
}
