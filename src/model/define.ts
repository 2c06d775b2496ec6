import type { Model } from "./model";
import type { Params } from "./parameter";
import { MATRIX_FIGURE, missingSystem, taskCost } from "./systemTasks";
import { textConflict, textParameter } from "./typed";

/** Adds what every model with a linear system has, and forgets the parameter type, which validation guarantees. */
export function defineModel<P extends { method: string }>(typed: Model<P>): Model {
  const declared = typed as unknown as Model;
  const model: Model = { ...declared, cost: (params, task) => taskCost(model, declared.cost, params, task) };
  if (textParameter(declared)) model.conflict = (params) => textConflict(model, params) ?? declared.conflict?.(params);
  if (!model.system || Object.values(model.figures).some((slot) => slot.ofSystem)) return model;
  const when = (params: Params) => !missingSystem(model, params);
  model.figures = { ...model.figures, matrices: { ...MATRIX_FIGURE, onRequest: true, when } };
  return model;
}
