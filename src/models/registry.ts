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

const among = (models: readonly Model[], ...ids: string[]) =>
  ids.flatMap((id) => models.filter((model) => model.id === id));
const LATER = [...WITH_MEMORY, ...APPLICATIONS, ...SADDLE_POINTS];

/** Every model, in the order in which a course would take them. */
export const COURSE: readonly { title: string; lead: string; models: readonly Model[] }[] = [
  {
    title: "Time as a circle",
    lead: "Tie the last step to the first, and an FFT makes all steps independent.",
    models: [rieszBdf2, crankNicolsonOptions, waveformRelaxation],
  },
  {
    title: "The α-circulant, taken further",
    lead: "Waves that forget nothing, a free boundary, and cheaper shifted solves.",
    models: [waveMinres, ...among(LATER, "american-options", "rom-paradiag")],
  },
  {
    title: "Other matrices in time",
    lead: "High order and graded meshes call for other preconditioners.",
    models: [quasiCompactBvm, sincNystrom, legendreTimeSpace],
  },
  {
    title: "Equations with memory",
    lead: "A fractional derivative ties each step to all earlier ones.",
    models: among(LATER, "two-sided-subdiffusion", "graded-subdiffusion", "parareal-subdiffusion"),
  },
  {
    title: "Integral equations and inverse problems",
    lead: "A front that is found as a whole, and sources recovered from noisy final data.",
    models: among(LATER, "porous-medium", "inverse-source-direct", "inverse-source-fractional"),
  },
  {
    title: "Saddle points",
    lead: "Several fields at once, held together by a Schur complement.",
    models: among(LATER, "optimal-control", "spectral-collocation", "mhd-space-time"),
  },
  { title: "Your turn", lead: "Would it work for you, and with which α?", models: [ownProblem] },
];

export const MODELS: readonly Model[] = COURSE.flatMap((chapter) => chapter.models);

export function findModel(id: string): Model {
  const model = MODELS.find((candidate) => candidate.id === id);
  if (model) return model;
  const ids = MODELS.map((candidate) => candidate.id);
  throw new InputError(`There is no model ${quote(id)}.${suggestion(id, ids)} The models are ${ids.join(", ")}.`);
}
