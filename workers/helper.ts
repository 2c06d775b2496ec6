// Both ends of the conversation with a helper thread, whichever platform runs it.
import { findModel } from "../src/models/registry";
import { joinTeam, type Assignment, type Invitation } from "../src/runtime/team";

export type HelperMessage = { invitation: Invitation } | { load: string } | { assignment: Assignment };

export interface HelperThread {
  post(message: HelperMessage): void;
  /** Has the helper import a model, which declares the model's loops there. False if the helper is broken. */
  load(model: string): Promise<boolean>;
  stop(): void;
}

/** @param listen Registers the callback for the thread's answers; an error or its end counts as `false`. */
export function helperThread(
  post: HelperThread["post"],
  stop: () => void,
  listen: (answer: (loaded: boolean) => void) => void,
): HelperThread {
  let alive = true;
  let pending: ((loaded: boolean) => void) | undefined;
  listen((loaded) => {
    alive &&= loaded;
    pending?.(alive);
  });
  const load = (model: string) =>
    new Promise<boolean>((resolve) => {
      if (!alive) return resolve(false);
      pending = resolve;
      post({ load: model });
    });
  return { post, stop, load };
}

/** The message handler of a helper thread. */
export function helperHandler(answer: (loaded: boolean) => void): (message: HelperMessage) => void {
  let work: ((assignment: Assignment) => void) | undefined;
  return (message) => {
    if ("assignment" in message) work?.(message.assignment);
    else if ("invitation" in message) work = joinTeam(message.invitation);
    else {
      // A pseudospectrum's loop belongs to no model.
      Promise.all([findModel(message.load).solver(), import("../src/numerics/eigen/resolvent")]).then(
        () => answer(true),
        () => answer(false),
      );
    }
  };
}
