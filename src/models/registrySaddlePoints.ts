import type { Model } from "./core/model";
import spectralCollocation from "./spectral-collocation/model";

export const SADDLE_POINTS: readonly Model[] = [spectralCollocation];
