// The runs that a text speaks of, computed when a claim first looks at them, and only once.
import { loadSolver, runJob } from "../../analysis/runJob";
import { validParams } from "../../model/validation";
import { findModel } from "../../models/registry";
import { defaultExperiment } from "../../notebook/document";
import { chartView } from "../../notebook/requests";
import { Heap } from "../../runtime/heap";

const heap = Heap.create();
const results = new Map();

function spectrumOf(result) {
  const { re, im, multiplicity } = result.values;
  const points = Array.from(re, (x, i) => ({ re: x, im: im[i], times: multiplicity[i] }));
  const distances = (centre) => points.map((z) => Math.hypot(z.re - centre, z.im));
  return {
    ...result,
    ...result.stats,
    points,
    distances,
    radius: (centre = 1) => distances(centre).reduce((a, b) => Math.max(a, b)),
    /** How many eigenvalues pass a test, with their multiplicities. */
    countOf: (test) => points.filter(test).reduce((sum, z) => sum + z.times, 0),
  };
}

/** An experiment as the page shows it. Its metrics are properties too, as in `run.iterations`. */
export async function loadRun(experiment) {
  const model = findModel(experiment.model);
  const solver = await loadSolver(model, "analyse");

  function runOf({ settings, overlay }) {
    const params = validParams(model, settings);
    const compute = (task, view = chartView(model.figures[task] ?? {}, params), points) => {
      const job = { model: model.id, task, params, fields: true, view, points };
      const key = JSON.stringify(job);
      if (!results.has(key)) results.set(key, runJob(model, solver, job, { heap }));
      return results.get(key);
    };
    const run = {
      p: params,
      with: (changes) => runOf({ settings: { ...settings, ...changes }, overlay }),
      /** The run of a method that is drawn beside this one. */
      beside(method) {
        if (!overlay.includes(method)) throw new Error(`The page does not show ${method} here.`);
        return run.with({ method });
      },
      /** The result of any task. */
      job: compute,
      chart: (key) => compute(key).chart,
      film: (key, index = 0) => compute("solve").films[key][index],
      get defaults() {
        return runOf(defaultExperiment(model));
      },
      get result() {
        return compute("solve");
      },
      get spectrum() {
        return spectrumOf(compute("spectrum"));
      },
    };
    for (const key of Object.keys(model.metrics))
      Object.defineProperty(run, key, { get: () => compute("solve").metrics[key] });
    return run;
  }
  return runOf(experiment);
}
