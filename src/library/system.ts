// A linear system for a caller to keep. It has a heap of its own, so that no job frees it.
import { InputError } from "../formats/errors";
import type { Model } from "../model/model";
import type { Params } from "../model/parameter";
import { orderOf, type LinearSystem } from "../model/system";
import { refusal } from "../model/validation";
import { Heap } from "../runtime/heap";
import { allocate, inWorkspace, joinWorkspace, MemoryLimitError, type Workspace } from "../runtime/workspace";
import type * as Api from "./api";

export async function openSystem(
  model: Model,
  params: Params,
  memoryLimit: number,
): Promise<Omit<Api.System, "model" | "params" | "warnings">> {
  const refused = refusal(model, params, "system", memoryLimit);
  if (refused) throw new InputError(refused);
  const build = (await model.solver()).system as (params: Params) => LinearSystem;
  const workspace = { heap: Heap.create(), memoryLimit };
  let held: (Workspace & { system: LinearSystem; input: Float64Array; output: Float64Array }) | undefined;
  try {
    held = joinWorkspace(workspace, () => {
      const system = build(params);
      return { ...workspace, system, input: allocate(orderOf(system)), output: allocate(orderOf(system)) };
    });
  } catch (error) {
    throw error instanceof MemoryLimitError ? new InputError(error.message) : error;
  }
  if (held.system.isComplex)
    throw new InputError("system() gives real operators, and this system is complex. pintlab matrices writes it.");
  const { label, ordering, side, blocks } = held.system;
  const size = orderOf(held.system);

  const operator = (which: "A" | "precondition"): Api.LinearOperator => ({
    size,
    apply(x, out = new Float64Array(size)) {
      if (!held) throw new InputError("This system has been released.");
      if (x?.length !== size || out.length !== size)
        throw new InputError(`This operator takes and gives vectors of length ${size}.`);
      const { system, input, output } = held;
      input.set(x);
      inWorkspace(held, () => system[which]?.(input, output));
      out.set(output);
      return out;
    },
  });
  const b = inWorkspace(held, () => Float64Array.from(held?.system.b ?? []));
  return {
    ...{ system: label, ordering, side, blocks: [...blocks], unknowns: size, b },
    isLinear: !model.system?.nonlinear?.(params),
    A: operator("A"),
    Pinv: held.system.precondition && operator("precondition"),
    release() {
      held = workspace.heap = undefined;
    },
  };
}
