import { tabulate } from "../../numerics/dense/vector";
import type { Chart, Series } from "../../model/chart";
import { still, type Film } from "../../model/film";
import { RELATIVE_RESIDUAL, type History } from "../../model/solution";
import type { PartRun } from "./outer";
import { isPreconditioned, isSemilinear, splitOf, type GradedParams } from "./parameters";

/** A last half step counts as a whole iteration. */
export const iterationsOf = ({ solves }: PartRun): number =>
  solves.reduce((sum, { iterations }) => sum + Math.ceil(iterations), 0);

/** All linear solves in the order in which they ran, so that the count on the axis is the run's total. */
export function joinedHistory(p: GradedParams, parts: PartRun[]): History {
  const halfSteps = parts
    .flatMap((part) => part.solves)
    .flatMap(({ residuals }) => [...residuals.slice(1), ...(residuals.length % 2 ? [] : residuals.slice(-1))]);
  const marks = [{ name: "graded part ends", at: iterationsOf(parts[0]) }];
  return { label: RELATIVE_RESIDUAL, values: [1, ...halfSteps], first: 0, stride: 0.5, tolerance: p.tol, marks };
}

function partChart(p: GradedParams, { solves }: PartRun, colour: number, caption: string): Chart {
  const series = solves.map(({ residuals }, pass): Series => ({
    name: solves.length === 1 ? "BiCGSTAB" : pass === 0 || pass === solves.length - 1 ? `pass ${pass + 1}` : undefined,
    x: tabulate(residuals.length, (k) => k / 2),
    y: residuals,
    style: "linePoints",
    colour: solves.length === 1 ? colour : { ramp: 0.1 + (0.75 * pass) / (solves.length - 1) },
  }));
  return {
    x: { label: "iteration", integer: true },
    y: { label: RELATIVE_RESIDUAL, log: true },
    series,
    regions: [{ kind: "horizontal", at: p.tol, name: "tolerance", framed: true }],
    caption,
  };
}

function outerChart(p: GradedParams, parts: PartRun[]): Chart {
  return {
    x: { label: "outer pass", integer: true },
    y: { label: "‖δ‖ / ‖v_{0}‖", log: true },
    series: parts.map(({ changes }, i) => ({
      name: i ? "uniform part" : "graded part",
      x: tabulate(changes.length, (k) => k + 1),
      y: changes,
      style: "linePoints",
      colour: i,
    })),
    regions: [{ kind: "horizontal", at: p.outerTol, name: "tolerance", framed: true }],
    caption: "The Jacobian leaves out g′, so the passes converge linearly, and not as Newton’s method would.",
  };
}

export function partFilms(p: GradedParams, parts: PartRun[]): Film[] {
  const { graded, uniform } = splitOf(p);
  const degree = Math.ceil(graded / p.bandwidth);
  const [first, second] = isPreconditioned(p)
    ? [`with P_{1}. Theorem 3.1 ends the iteration within ⌈N_{0}/L⌉ = ${degree}`, "with the α-circulant P_{α}"]
    : ["with no preconditioner", "with no preconditioner"];
  return [
    still("Graded", partChart(p, parts[0], 0, `The first ${graded} steps, ${first}.`)),
    still("Uniform", partChart(p, parts[1], 1, `The last ${uniform} steps, ${second}.`)),
    ...(isSemilinear(p) ? [still("Outer", outerChart(p, parts))] : []),
  ];
}
