import { memoize } from "../../runtime/memo";
import { quietly, withTemporaries } from "../../runtime/workspace";
import { extent, tabulate } from "../../numerics/dense/vector";
import { l1Formula } from "../../spacetime/fractional";
import { locate } from "../../spacetime/stencils";
import type { Chart, Series } from "../../model/chart";
import { matrixChart } from "../../analysis/matrixChart";
import { roundedText } from "../../formats/numberText";
import { REFERENCE_STEPS, levelSize, splitOf, type GradedParams } from "./parameters";
import { timeMesh } from "./problem";
import { steppedLevels } from "./stepping";

/** Each step as a box that is as high as it is long. */
function mesh(p: GradedParams): Chart {
  const [t, { graded, uniform, junction, uniformStep }] = [timeMesh(p), splitOf(p)];
  const boxes = (name: string, first: number, count: number, colour: number): Series => {
    const steps = Array.from({ length: count }, (_, k) => [t[first + k], t[first + k + 1]]);
    const x = steps.flatMap(([from, to]) => [from, from, to, to]);
    return { name, x, y: steps.flatMap(([from, to]) => [0, to - from, to - from, 0]), style: "line", colour };
  };
  return {
    x: { label: "t" },
    y: { label: "step length" },
    series: [boxes(`graded: ${graded} steps`, 0, graded, 0), boxes(`uniform: ${uniform} steps`, graded, uniform, 1)],
    caption: `The steps grow from ${roundedText(t[1])} until T_{0} = ${roundedText(junction)}, and then stay at ${roundedText(uniformStep)}.`,
  };
}

/** The paper's Figure 1, for the time matrix alone. */
function matrix(p: GradedParams): Chart {
  const [A, { graded }] = [l1Formula(timeMesh(p), p.timeOrder).matrix, splitOf(p)];
  const [cut, end, width] = [graded + 0.5, p.nt + 0.5, Math.min(p.bandwidth, graded)];
  const blocks: Series = { x: [0.5, end, NaN, cut, cut], y: [cut, cut, NaN, 0.5, end], style: "dashed", colour: "ink" };
  const edge: Series = {
    name: "edge of the band in P_{1}",
    x: tabulate(2 * (graded - width) + 1, (i) => 0.5 + Math.ceil(i / 2)),
    y: tabulate(2 * (graded - width) + 1, (i) => width + 0.5 + Math.floor(i / 2)),
    style: "line",
    colour: 1,
  };
  const caption = "C_{11}, top left, fades away from its diagonal. C_{22}, bottom right, is Toeplitz.";
  return matrixChart("C", p.nt, (k, l) => A[k * p.nt + l], [blocks, edge], caption);
}

/** The error in time hardly depends on the mesh in space, so a small one will do. */
const INTERVALS = 8;

type History = Pick<GradedParams, "timeOrder" | "finalTime" | "nt" | "grading">;

const centreValues = memoize((history: History) => {
  const p = { ...history, example: "fisher", nx: INTERVALS, outerTol: 1e-10, maxOuterIterations: 200 } as GradedParams;
  return withTemporaries(() => {
    const [{ times, levels }, size] = [quietly(() => steppedLevels(p)), levelSize(p)];
    return { times, values: times.map((_, k) => levels[k * size + (size - 1) / 2]) };
  });
}, 12);

function timeError({ timeOrder, finalTime, nt, grading: chosen }: GradedParams): Chart {
  const reference = centreValues({ timeOrder, finalTime, nt: REFERENCE_STEPS, grading: 3 });
  const series = [...new Set([1, 2, 3, chosen])].map((grading, colour): Series => {
    const { times, values } = centreValues({ timeOrder, finalTime, nt, grading });
    const y = times.slice(1).map((t, k) => {
      const { cell, fraction } = locate(reference.times, t);
      return Math.abs(values[k + 1] - (1 - fraction) * reference.values[cell] - fraction * reference.values[cell + 1]);
    });
    const name = `r = ${grading}: at most ${roundedText(extent(y)[1], 2)}`;
    return { name, x: times.slice(1), y, style: "linePoints", colour };
  });
  return {
    x: { label: "t", log: true },
    y: { label: "error at the centre", log: true },
    series,
    caption: `The error of ${nt} steps against ${REFERENCE_STEPS}, on ${INTERVALS} × ${INTERVALS} intervals in space.`,
  };
}

export const charts = { mesh, matrix, timeError };
