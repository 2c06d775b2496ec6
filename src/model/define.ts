import type { Model } from "./model";
import type { Params } from "./parameter";
import { hasLinearSystem, MATRIX_FIGURE, missingSystem, taskCost } from "./systemTasks";
import { textConflict, textParameter } from "./typed";

/** Adds what every model with a linear system has, and forgets the parameter type, which validation guarantees. */
export function defineModel<P extends { method: string }>(typed: Model<P>): Model {
  const declared = typed as unknown as Model;
  const model: Model = { ...declared, cost: (params, task) => taskCost(model, declared.cost, params, task) };
  if (textParameter(declared)) model.conflict = (params) => textConflict(model, params) ?? declared.conflict?.(params);
  const { system, figures } = model;
  if (!system) return model;
  const inside = { onRequest: true, ofSystem: true, when: (params: Params) => hasLinearSystem(model, params) };
  const matrices = { ...MATRIX_FIGURE, onRequest: true, when: (params: Params) => !missingSystem(model, params) };
  model.figures = {
    ...figures,
    ...(!Object.values(figures).some((slot) => slot.ofSystem) && { matrices }),
    eigenvector: { ...inside, title: "Eigenvector", source: "chart", takesPoint: true },
    steps: { ...inside, title: "Step by step", source: "story" },
    ...(system.isCirculant && {
      paradiag: { ...inside, title: "The three steps of ParaDiag", source: "story", when: system.isCirculant },
    }),
  };
  return model;
}
