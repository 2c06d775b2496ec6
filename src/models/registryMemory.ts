import type { Model } from "./core/model";

export const WITH_MEMORY: readonly Model[] = [];
