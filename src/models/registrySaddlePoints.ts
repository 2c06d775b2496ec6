import type { Model } from "./core/model";

export const SADDLE_POINTS: readonly Model[] = [];
