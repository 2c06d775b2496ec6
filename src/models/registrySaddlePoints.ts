import type { Model } from "./core/model";
import mhdSpaceTime from "./mhd-space-time/model";
import optimalControl from "./optimal-control/model";
import spectralCollocation from "./spectral-collocation/model";

export const SADDLE_POINTS: readonly Model[] = [optimalControl, spectralCollocation, mhdSpaceTime];
