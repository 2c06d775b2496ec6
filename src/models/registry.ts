import type { Model } from "./core/model";
import { InputError, quote, suggestion } from "./core/validation";
import crankNicolsonOptions from "./crank-nicolson-options/model";
import legendreTimeSpace from "./legendre-time-space/model";
import ownProblem from "./own-problem/model";
import quasiCompactBvm from "./quasi-compact-bvm/model";
import { APPLICATIONS } from "./registryApplications";
import { WITH_MEMORY } from "./registryMemory";
import { SADDLE_POINTS } from "./registrySaddlePoints";
import rieszBdf2 from "./riesz-bdf2/model";
import sincNystrom from "./sinc-nystrom/model";
import waveformRelaxation from "./waveform-relaxation/model";
import waveMinres from "./wave-minres/model";

/** Every paper, in the order of the gallery. */
export const PAPERS: readonly Model[] = [
  rieszBdf2,
  crankNicolsonOptions,
  waveMinres,
  legendreTimeSpace,
  sincNystrom,
  waveformRelaxation,
  quasiCompactBvm,
  ...WITH_MEMORY,
  ...APPLICATIONS,
  ...SADDLE_POINTS,
];

export const OWN_PROBLEM = ownProblem;

export const MODELS: readonly Model[] = [...PAPERS, OWN_PROBLEM];

export function findModel(id: string): Model {
  const model = MODELS.find((candidate) => candidate.id === id);
  if (model) return model;
  const ids = MODELS.map((candidate) => candidate.id);
  throw new InputError(`There is no model ${quote(id)}.${suggestion(id, ids)} The models are ${ids.join(", ")}.`);
}
