import { InputError } from "../../formats/errors";
import type { Chart } from "../../model/chart";
import { extent } from "../../numerics/dense/vector";
import { spreadIndices } from "../../numerics/functions/sampling";
import { byFrequency } from "../../spacetime/alphaCirculant";
import { circulantOf, fullOrderSolver, rehearse } from "./operators";
import type { RomParams } from "./parameters";
import { discretise } from "./problem";

const MOST_CELLS = 128;

/** The first two columns of the paper's Figure 1. A view is a part and an iteration, such as `imaginary-2`. */
export function solutionParts(p: RomParams, view = "real-1"): Chart {
  const [part, iteration] = view.split("-");
  const isReal = part === "real";
  const problem = discretise(p);
  const solve = fullOrderSolver(p, problem);
  const n = problem.pattern.order;
  const [x, y] = [p.nt, n].map((count) => spreadIndices(count, MOST_CELLS));
  const values = new Float64Array(x.length * y.length);
  let applications = 0;
  const record = (spectrum: Float64Array) => {
    solve(spectrum);
    if (++applications !== Number(iteration)) return;
    // Only half of the frequencies are stored: the others are their conjugates.
    x.forEach((j, a) =>
      y.forEach((node, b) => {
        const at = 2 * (Math.min(j, p.nt - j) * n + node);
        values[a * y.length + b] = isReal ? spectrum[at] : (2 * j > p.nt ? -1 : 1) * spectrum[at + 1];
      }),
    );
  };
  rehearse(p, problem, byFrequency(circulantOf(p), n, record), Number(iteration));
  if (applications < Number(iteration)) throw new InputError(`The solve ends before iteration ${iteration}.`);
  const [low, high] = extent(values);
  const size = Math.max(-low, high) || 1;
  return {
    x: { label: "frequency j", integer: true },
    y: { label: "node", integer: true },
    series: [],
    raster: { label: `${isReal ? "Re" : "Im"} x_{j}`, x, y, values, range: [-size, size], style: "cells" },
  };
}
