import { csvPieces } from "../figures/export/csv";
import { InputError, quote } from "../formats/errors";
import { formatCount, parseNumber, roundedText, secondsText } from "../formats/numberText";
import type { Analysis } from "../model/job";
import { pointsOf, type PointGrid } from "../model/points";
import { analysisReport } from "../model/reports";
import type { Output } from "../notebook/takeAway";
import type { ComplexArray } from "../numerics/dense/complex";
import { compute, printReport, warningLines, type Options } from "./compute";
import { formatTable, printJson, writeOutput } from "./output";

function numbersOf(text: string, separator: string, count: number, usage: string, whole = text): number[] {
  const numbers = text.split(separator).map(parseNumber);
  if (numbers.length === count && numbers.every(Number.isFinite)) return numbers;
  throw new InputError(`${usage}, but it is ${quote(whole)}.`);
}

function gridOf(text: string): PointGrid {
  const usage = "--grid must be reMin:reMax:n,imMin:imMax:n";
  const [re, im = "", ...more] = text.split(",");
  const axis = (part: string) => numbersOf(more.length ? "" : part, ":", 3, usage, text) as [number, number, number];
  return { re: axis(re), im: axis(im) };
}

const listFile = (path: string, { re, im }: ComplexArray, sigmaMin?: Float64Array): Output => ({
  path,
  data: csvPieces({
    header: ["re", "im", ...(sigmaMin ? ["sigmaMin"] : [])],
    rows: Array.from(re, (x, k) => [x, im[k], ...(sigmaMin ? [sigmaMin[k]] : [])]),
  }),
});

const PRINTED_POINTS = 20;

export async function analyse(model: string, options: Options & { at?: string[]; grid?: string }): Promise<void> {
  const { at = [], grid, out } = options;
  const single = at.map((text) => numbersOf(text, ",", 2, "--at must be re,im, such as 1,0.5"));
  const points = pointsOf(single, grid === undefined ? undefined : gridOf(grid));
  const view = out === undefined ? undefined : "outlines";
  const { params, result, idle } = await compute<Analysis>(model, "analyse", options, { points, view });
  if (out !== undefined && result.boundary && result.eigenvalues) {
    writeOutput(out, listFile("pseudospectrum.csv", points, result.sigmaMin));
    writeOutput(out, listFile("field-of-values.csv", result.boundary));
    writeOutput(out, listFile("analysed-eigenvalues.csv", result.eigenvalues));
  }
  const report = analysisReport(model, params, result, idle);
  if (options.json) return printJson(report);
  const { unknowns, norm, condition, fieldOfValues } = report;
  const rows = report.points
    .slice(0, PRINTED_POINTS)
    .map((point) => Object.values(point).map((value) => roundedText(value, 6)));
  printReport(
    `${model}: ${report.description} (${secondsText(report.seconds)})`,
    { unknowns, norm, condition },
    params,
    [
      `The field of values runs from ${roundedText(fieldOfValues.minRe, 6)} to ${roundedText(fieldOfValues.maxRe, 6)} along the real axis, and ${fieldOfValues.containsZero ? "contains" : "leaves out"} zero.`,
      ...(rows.length ? [formatTable([["re", "im", "sigmaMin"], ...rows], "  ")] : []),
      ...(report.points.length > rows.length
        ? [`--json or --out gives all ${formatCount(report.points.length)} points.`]
        : []),
      ...warningLines(report),
    ],
  );
}
