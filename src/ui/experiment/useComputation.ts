import { useEffect, useLayoutEffect, useState } from "react";
import type { NotebookStore } from "../../notebook/store";
import { useNotebookStore } from "../notebook/context";

interface Computation<Input> {
  /** Nothing, while no view of the cell is near the screen. */
  want(input: Input | undefined): void;
  /** The last view of the cell has gone. */
  release?(): void;
}

interface Shared<Input, Kind> {
  computation: Kind;
  /** What each view wants. The latest view that wants anything is served. */
  views: Map<object, Input | undefined>;
}

/** The results of so many cells are kept after their last view has gone, as when a slide is turned. */
const KEPT_UNSEEN = 20;

const byNotebook = new WeakMap<NotebookStore, Map<string, Shared<unknown, Computation<unknown>>>>();

function sharedFor<Input, Kind extends Computation<Input>>(store: NotebookStore, key: string, create: () => Kind) {
  const byCell = byNotebook.get(store) ?? new Map<string, Shared<unknown, Computation<unknown>>>();
  byNotebook.set(store, byCell);
  const unseen = [...byCell].filter(([other, { views }]) => other !== key && views.size === 0);
  for (const [other] of unseen.slice(0, -KEPT_UNSEEN)) byCell.delete(other);
  if (!byCell.has(key)) byCell.set(key, { computation: create(), views: new Map() });
  return byCell.get(key) as Shared<Input, Kind>;
}

const serve = <Input>({ computation, views }: Shared<Input, Computation<Input>>) =>
  computation.want([...views.values()].findLast(Boolean));

/** A cell's computation, which its views on the page, on a slide and in print share, results and all. */
export function useComputation<Input, Kind extends Computation<Input>>(
  { id, kind, model }: { id: string; kind: string; model: string },
  create: () => Kind,
  input: Input | undefined,
): Kind {
  const store = useNotebookStore();
  const [{ shared, view }] = useState(() => ({
    shared: sharedFor<Input, Kind>(store, `${kind} ${model} ${id}`, create),
    view: {},
  }));
  useLayoutEffect(() => {
    shared.views.set(view, input);
    serve(shared);
  }, [shared, view, input]);
  useEffect(
    () => () => {
      shared.views.delete(view);
      serve(shared);
      if (shared.views.size === 0) shared.computation.release?.();
    },
    [shared, view],
  );
  return shared.computation;
}
