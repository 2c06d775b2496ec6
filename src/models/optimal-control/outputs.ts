// What is measured and drawn, from the computed state and adjoint.
import { allocate } from "../../runtime/workspace";
import { clear, combine, copy, dot, row, tabulate } from "../../numerics/dense/vector";
import { addProduct } from "../../spacetime/finiteElements/assembly";
import { nodeNumbers } from "../../spacetime/finiteElements/bilinear";
import type { Chart } from "../../model/chart";
import { still, type Films } from "../../model/film";
import { roundedText } from "../../formats/numberText";
import { uniformAxis, type Field } from "../../model/solution";
import { hasWind, isEuler, levelCount, levelSize, type ControlParams } from "./parameters";
import type { Problem } from "./problem";

/** The values at all nodes at level k = 0 … nt, in an array that the next call overwrites. */
type Levels = (k: number) => Float64Array;

export interface Trajectory {
  state: Levels;
  adjoint: Levels;
  control: Levels;
  desired: Levels;
  exact?: { state: Levels; adjoint: Levels };
  /** The L² norms of y − ŷ and of u, by level. */
  misfits: Float64Array;
  efforts: Float64Array;
}

/** Puts back the boundary values, and the initial state and the final adjoint that Crank–Nicolson leaves out. */
export function trajectoryOf(p: ControlParams, problem: Problem, x: Float64Array): Trajectory {
  const [n, levels, nodes] = [levelSize(p), levelCount(p), problem.boundary.length];
  const buffered = (write: (k: number, out: Float64Array) => void): Levels => {
    const out = allocate(nodes);
    return (k) => (write(k, out), out);
  };
  const inTime = (write: Problem["desired"]) => buffered((k, out) => write((k * p.finalTime) / p.nt, out));
  const state = buffered((k, out) => {
    copy(problem.boundary, out);
    copy(isEuler(p) ? row(x, k, n) : k ? row(x, k - 1, n) : problem.initial, out.subarray(0, n));
  });
  const adjoint = buffered((k, out) => (k < levels ? copy(row(x, levels + k, n), out.subarray(0, n)) : clear(out)));
  const control = buffered((k, out) => combine(out, [1 / p.regularization, adjoint(k)]));
  const desired = inTime(problem.desired);
  const product = allocate(nodes);
  const norms = (field: Levels) =>
    tabulate(p.nt + 1, (k) => {
      const values = field(k);
      addProduct(clear(product), 1, problem.wholeMass, values);
      return Math.sqrt(dot(product, values));
    });
  const misfits = norms(buffered((k, out) => combine(out, [1, state(k)], [-1, desired(k)])));
  const exact = problem.exact && { state: inTime(problem.exact.state), adjoint: inTime(problem.exact.adjoint) };
  return { state, adjoint, control, desired, exact, misfits, efforts: norms(control) };
}

/** The largest error at an inner node, over the exact value at that place and over the largest exact value. */
function relativeErrors(p: ControlParams, computed: Levels, exact: Levels): [pointwise: number, maxNorm: number] {
  let [worst, there, largest] = [0, 0, 0];
  for (let k = 0, n = levelSize(p); k <= p.nt; k++) {
    const [u, v] = [computed(k), exact(k)];
    for (let i = 0; i < n; i++) {
      if (Math.abs(u[i] - v[i]) > worst) [worst, there] = [Math.abs(u[i] - v[i]), Math.abs(v[i])];
      largest = Math.max(largest, Math.abs(v[i]));
    }
  }
  return [worst / (there || largest), worst / largest];
}

export function metricsOf(
  p: ControlParams,
  { state, adjoint, exact, misfits, efforts }: Trajectory,
): Record<string, number> {
  const [misfit, controlNorm] = [misfits, efforts].map((norms) =>
    Math.sqrt((p.finalTime / p.nt) * norms.reduce((sum, norm, k) => sum + (k % p.nt ? 1 : 0.5) * norm * norm, 0)),
  );
  const objective = { cost: (misfit ** 2 + p.regularization * controlNorm ** 2) / 2, misfit, controlNorm };
  if (!exact) return objective;
  const [error, errorMaxNorm] = relativeErrors(p, state, exact.state);
  const [adjointError, adjointErrorMaxNorm] = relativeErrors(p, adjoint, exact.adjoint);
  return { ...objective, error, adjointError, errorMaxNorm, adjointErrorMaxNorm };
}

/** A field with more values than this keeps only some of its time levels. */
const MOST_VALUES = 2 ** 21;

export function fieldsOf(p: ControlParams, { state, adjoint, control, desired, exact }: Trajectory): Field[] {
  const numbers = nodeNumbers(p.nx);
  const steps = Math.min(p.nt, Math.max(2, Math.floor(MOST_VALUES / numbers.length)));
  const shown = tabulate(steps + 1, (frame) => Math.round((frame * p.nt) / steps));
  const time = { label: "t", values: shown.map((k) => (k * p.finalTime) / p.nt) };
  const space = ["x_{1}", "x_{2}"].map((label) => uniformAxis(label, -1, 1, p.nx));
  const field = (name: string, label: string, levels: Levels): Field => {
    const values = new Float64Array(shown.length * numbers.length);
    shown.forEach((k, frame) => {
      const level = levels(k);
      for (let q = 0; q < numbers.length; q++) values[frame * numbers.length + q] = level[numbers[q]];
    });
    return { name, label, time, space, values };
  };
  const fields = [
    field("State", "y", state),
    field("Desired", "ŷ", desired),
    field("Control", "u", control),
    field("Adjoint", "p", adjoint),
  ];
  if (!exact) return fields;
  const error = field("Error", "|error of y|", exact.state);
  error.values.forEach((value, q) => (error.values[q] = Math.abs(value - fields[0].values[q])));
  return [...fields, error];
}

export function filmsOf(p: ControlParams, { state, desired, misfits, efforts }: Trajectory): Films {
  const x = uniformAxis("t", 0, p.finalTime, p.nt).values;
  const middle = Math.floor(p.nx / 2);
  const [i, j] = [hasWind(p) ? p.nx - 1 : middle, middle];
  const probe = (levels: Levels) => x.map((_, k) => levels(k)[(i - 1) * (p.nx - 1) + j - 1]);
  const place = [i, j].map((index) => roundedText((2 * index) / p.nx - 1)).join(", ");
  const tracking: Chart = {
    x: { label: "t" },
    y: { label: `value at (${place})` },
    series: [
      { name: "state y", x, y: probe(state), style: "linePoints", colour: 0 },
      { name: "desired ŷ", x, y: probe(desired), style: "dashed", colour: "ink" },
    ],
    caption: `The state and its target at one node ${hasWind(p) ? "next to the wall" : "in the middle"}.`,
  };
  const spending: Chart = {
    x: { label: "t" },
    y: { label: "cost per unit time" },
    series: [
      { name: "½‖y − ŷ‖²", x, y: misfits.map((norm) => norm ** 2 / 2), style: "linePoints", colour: 0 },
      {
        name: "½β‖u‖²",
        x,
        y: efforts.map((norm) => (p.regularization * norm ** 2) / 2),
        style: "linePoints",
        colour: 1,
      },
    ],
    caption: "The two parts of the cost. The control ends at zero, since nothing is gained by it any more.",
  };
  return { tracking: [still("Tracking", tracking)], spending: [still("Cost", spending)] };
}
