import type { Model } from "../model/model";
import { specialise } from "../model/typed";
import { InputError, quote, suggestion } from "../model/validation";
import americanOptions from "./american-options/model";
import crankNicolsonOptions from "./crank-nicolson-options/model";
import gradedSubdiffusion from "./graded-subdiffusion/model";
import inverseSourceDirect from "./inverse-source-direct/model";
import inverseSourceFractional from "./inverse-source-fractional/model";
import legendreTimeSpace from "./legendre-time-space/model";
import mhdSpaceTime from "./mhd-space-time/model";
import optimalControl from "./optimal-control/model";
import ownProblem from "./own-problem/model";
import pararealSubdiffusion from "./parareal-subdiffusion/model";
import porousMedium from "./porous-medium/model";
import quasiCompactBvm from "./quasi-compact-bvm/model";
import rieszBdf2 from "./riesz-bdf2/model";
import romParadiag from "./rom-paradiag/model";
import sincNystrom from "./sinc-nystrom/model";
import spectralCollocation from "./spectral-collocation/model";
import twoSidedSubdiffusion from "./two-sided-subdiffusion/model";
import waveMinres from "./wave-minres/model";
import waveformRelaxation from "./waveform-relaxation/model";
import workbench from "./workbench/model";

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
    models: [waveMinres, americanOptions, romParadiag],
  },
  {
    title: "Other matrices in time",
    lead: "High order and graded meshes call for other preconditioners.",
    models: [quasiCompactBvm, sincNystrom, legendreTimeSpace],
  },
  {
    title: "Equations with memory",
    lead: "A fractional derivative ties each step to all earlier ones.",
    models: [twoSidedSubdiffusion, gradedSubdiffusion, pararealSubdiffusion],
  },
  {
    title: "Integral equations and inverse problems",
    lead: "A front that is found as a whole, and sources recovered from noisy final data.",
    models: [porousMedium, inverseSourceDirect, inverseSourceFractional],
  },
  {
    title: "Saddle points",
    lead: "Several fields at once, held together by a Schur complement.",
    models: [optimalControl, spectralCollocation, mhdSpaceTime],
  },
  { title: "Your turn", lead: "Would it work for you, and with which α?", models: [ownProblem, workbench] },
];

export const MODELS: readonly Model[] = COURSE.flatMap((chapter) => chapter.models);

/** The model of a cell or a job, with the constants of its typed text among the parameters. */
export const modelOf = ({ model, settings = {} }: { model: string; settings?: Record<string, unknown> }): Model =>
  specialise(findModel(model), settings);

export function findModel(id: string): Model {
  const model = MODELS.find((candidate) => candidate.id === id);
  if (model) return model;
  const ids = MODELS.map((candidate) => candidate.id);
  throw new InputError(`There is no model ${quote(id)}.${suggestion(id, ids)} The models are ${ids.join(", ")}.`);
}
