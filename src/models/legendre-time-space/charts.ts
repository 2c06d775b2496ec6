import { matrixChart } from "../../analysis/matrixChart";
import { roundedText } from "../../formats/numberText";
import type { Chart, Series } from "../../model/chart";
import { truncationNorms } from "./operators";
import type { LegendreParams } from "./parameters";
import { timeFormula } from "./problem";

/** The paper's Figures 1 and 2, with the band that the preconditioner keeps. */
export function weights(p: LegendreParams): Chart {
  const [{ nt }, { matrix }, L] = [p, timeFormula(p), Math.min(p.bandwidth, p.nt)];
  const edge = (column: (row: number) => number) =>
    Array.from({ length: 2 * nt }, (_, k) => [column(Math.floor(k / 2) + 1), Math.ceil(k / 2) + 0.5]);
  const corners = [...edge((row) => row + 0.5), ...edge((row) => Math.max(row - L, 0) + 0.5).reverse(), [1.5, 0.5]];
  const outline: Series = {
    name: `the ${L} kept`,
    x: corners.map(([x]) => x),
    y: corners.map(([, y]) => y),
    style: "line",
    colour: 1,
  };
  const caption = "Row n holds the weights of all earlier steps. They fade away from the diagonal, but never vanish.";
  return matrixChart("B", nt, (i, j) => matrix[i * nt + j], [outline], caption);
}

/** The paper's Figures 5 and 6. */
export function truncation(p: LegendreParams): Chart {
  const norms = truncationNorms(timeFormula(p).matrix, p.nt).subarray(0, p.nt - 1);
  const dropped = norms[p.bandwidth - 1] as number | undefined;
  const current: Series[] = dropped
    ? [{ name: "current L", x: [p.bandwidth], y: [dropped], style: "ring", colour: "ink" }]
    : [];
  return {
    x: { label: "L", integer: true },
    y: { label: "‖A − P_{L}‖_{∞}", log: true },
    series: [
      ...current,
      { name: "truncation norm", x: norms.map((_, k) => k + 1), y: norms, style: "linePoints", colour: 0 },
    ],
    caption: dropped
      ? `At L = ${p.bandwidth} it is ${roundedText(dropped)}.`
      : p.bandwidth
        ? "With every diagonal kept, nothing is dropped."
        : "At L = 0 there is no preconditioner.",
  };
}
