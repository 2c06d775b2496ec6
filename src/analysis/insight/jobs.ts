// The jobs that look into a system. They are loaded only when one is asked for.
import { InputError } from "../../formats/errors";
import type { Job, Result } from "../../model/job";
import type { Model, Solver } from "../../model/model";
import type { Params } from "../../model/parameter";
import { orderOf, type LinearSystem } from "../../model/system";
import { meshWithin } from "../../model/systemTasks";
import { complexArray } from "../../numerics/dense/complex";
import { profiled, quietly } from "../../runtime/workspace";
import { spectrumFor } from "../spectra";
import { boundsLayer } from "./bounds";
import { eigenvectorChart } from "./eigenvector";
import { nonNormalLayers } from "./layers";
import { paradiagFilms } from "./paradiag";
import { fieldBoundary } from "./pseudospectra";
import { EFFORTS, eigenvaluesOf, meshNote, reductionOf } from "./reduction";
import { analysisOf } from "./report";
import { MOST_STEPPED, stepFilms } from "./steps";

function spectrumOnSteps(model: Model, solver: Solver, params: Params) {
  const { values, exact, description } = spectrumFor(model, solver, params, "sketch");
  return { values, note: exact ? "" : ` The eigenvalues are those of ${description}.` };
}

export function runInsight(
  model: Model,
  solver: Solver,
  { task, params, view, points = complexArray(0) }: Job,
): Result {
  const build = solver.system as (params: Params) => LinearSystem;
  const reduced = (effort: keyof typeof EFFORTS) => reductionOf(model, build, params, EFFORTS[effort]);
  if (task === "analyse") {
    const { value, seconds } = profiled(() => {
      const reduction = reduced("full");
      const outlines = view === "outlines" && {
        boundary: fieldBoundary(reduction),
        eigenvalues: eigenvaluesOf(reduction),
      };
      return { ...analysisOf(model, reduction, points), ...outlines };
    });
    return { ...value, seconds };
  }
  if (task === "quickLayers") return nonNormalLayers(model, reduced("quick"), "quick", view);
  if (task === "sharpLayers") return nonNormalLayers(model, reduced("sharp"), "sharp", view);
  if (task === "bounds") {
    const reduction = reduced("sharp");
    const spectrum = spectrumFor(model, solver, reduction.mesh, "sketch");
    const system = quietly(() => build(reduction.mesh));
    return boundsLayer(model, reduction, system, spectrum.exact ? spectrum.values : undefined);
  }
  if (task === "eigenvector") return { kind: "chart", chart: eigenvectorChart(model, build, params, view) };
  if (task === "paradiag") return { kind: "story", films: paradiagFilms(model, build, params) };
  const mesh = meshWithin(model, params, MOST_STEPPED);
  const system = quietly(() => build(mesh));
  if (orderOf(system) === 0) throw new InputError("This system has no unknowns.");
  const note = meshNote(model, { mesh, exact: mesh === params });
  return { kind: "story", films: stepFilms(system, spectrumOnSteps(model, solver, mesh), note) };
}
