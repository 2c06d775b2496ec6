// Which spectrum a task gets: the model's closed form where that is the one asked for, and otherwise the generic one.
import { InputError } from "../formats/errors";
import { formatCount, roundedText } from "../formats/numberText";
import type { SpectrumResult } from "../model/job";
import type { Model, Solver } from "../model/model";
import type { Params } from "../model/parameter";
import { coarseNote, eigenvalueList, moduliText, singularSpectrum, type Spectrum } from "../model/spectrum";
import { orderOf, unknownsIn, type LinearSystem, type SystemOutline } from "../model/system";
import { MOST_UNKNOWNS, QUICK_SECONDS, RITZ_STEPS, meshKeys, meshWithin, selecting } from "../model/systemTasks";
import { extent } from "../numerics/dense/vector";
import { hasConverged, ritzValues } from "../numerics/eigen/ritz";
import { complexRitzValues } from "./complexSystem";
import { appliedEigenvalues, preconditionedOperator } from "./eigenvalues";
import { SingularPreconditioner } from "./solve";

type Stated = Solver & Required<Pick<Solver, "system" | "spectrum">>;
type Named = Spectrum & Pick<SpectrumResult, "operator" | "theory">;

const operatorName = ({ precondition, label }: LinearSystem) =>
  `${precondition ? "P^{−1}A as applied" : "A"}, for ${label}`;

/** Arnoldi's method on the system at its full size. */
function ritzSpectrum(system: LinearSystem): Spectrum {
  const order = unknownsIn(system);
  if (order === 0) return singularSpectrum("This system has no unknowns.");
  const ritz = (system.isComplex ? complexRitzValues : ritzValues)(
    preconditionedOperator(system),
    orderOf(system),
    Math.min(RITZ_STEPS, order),
  );
  const count = ritz.re.length;
  const converged = ritz.re.filter((_, k) => hasConverged(ritz, k)).length;
  return {
    values: eigenvalueList([[ritz]]),
    residuals: ritz.residuals,
    exact: false,
    description: `${operatorName(system)}: not all ${formatCount(order)}, but ${count} Ritz values (${count - converged} unconverged)`,
    centres: [1],
    regions: [],
    verdict: {
      text: `Ritz values give no verdict. Their residuals reach ${roundedText(extent(ritz.residuals)[1], 2)}.`,
    },
  };
}

function denseSpectrum(system: LinearSystem): Spectrum {
  const values = appliedEigenvalues(system);
  return {
    values,
    exact: true,
    description: operatorName(system),
    centres: system.method.name === "minres" ? [-1, 1] : [1],
    real: values.im.every((im) => im === 0),
    regions: [],
    verdict: { text: values.re.length ? moduliText(values) : "This system has no unknowns." },
  };
}

/** All eigenvalues where a dense solve can be afforded, and otherwise Ritz values. */
export const systemSpectrum = (system: LinearSystem): Spectrum =>
  unknownsIn(system) <= MOST_UNKNOWNS.applied ? denseSpectrum(system) : ritzSpectrum(system);

function appliedSpectrum(model: Model, solver: Stated, given: Params, task: "applied" | "sketch"): Spectrum {
  const { unknowns, theory } = model.system as SystemOutline;
  const params = selecting(model, given, "applied");
  const fits = unknowns(params) <= MOST_UNKNOWNS[task];
  const hasOwn = !theory?.(params);
  if (hasOwn && (task === "applied" || model.cost(params, "spectrum").seconds < QUICK_SECONDS)) {
    const own = solver.spectrum(params);
    if (own.exact || !fits) return own;
  }
  const mesh = fits ? params : meshWithin(model, params, MOST_UNKNOWNS.sketch);
  if (unknowns(mesh) > MOST_UNKNOWNS[task]) return ritzSpectrum(solver.system(params));
  // The model's own spectrum knows its theorem.
  const own = hasOwn && !fits ? solver.spectrum(mesh) : undefined;
  const spectrum = own?.exact ? own : denseSpectrum(solver.system(mesh));
  const note = coarseNote(params as Record<string, number>, mesh as Record<string, number>, meshKeys(model, mesh));
  return { ...spectrum, exact: !note, description: spectrum.description + note };
}

/** @param task One of `SPECTRUM_TASKS`. */
export function spectrumFor(model: Model, solver: Solver, params: Params, task: string): Named {
  if (!solver.spectrum) throw new InputError(`${model.id} has no spectrum.`);
  const stated = solver as Stated;
  try {
    if (task === "ritz") return { ...ritzSpectrum(stated.system(params)), operator: "applied" };
    if (task === "applied" || task === "sketch")
      return { ...appliedSpectrum(model, stated, params, task), operator: "applied" };
  } catch (error) {
    if (error instanceof SingularPreconditioner) return { ...singularSpectrum(error.message), operator: "applied" };
    throw error;
  }
  const chosen = task === "idealised" ? selecting(model, params, task) : params;
  const theory = model.system?.theory?.(chosen);
  return { ...stated.spectrum(chosen), theory, operator: theory || task === "idealised" ? "idealised" : "applied" };
}
