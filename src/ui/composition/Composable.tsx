import { Columns3 } from "lucide-react";
import { Suspense, lazy, useContext, useMemo, useState, type ReactNode } from "react";
import type { Model } from "../../model/model";
import { isData, isText } from "../../model/parameter";
import { modelOf } from "../../models/registry";
import type { ExperimentCell, SweepCell } from "../../notebook/document";
import { useLatest } from "../common/hooks";
import { scrollToCell, useNotebookStore } from "../notebook/context";
import { ComposerContext, type Composer } from "./composer";

const CompareDialog = lazy(() => import("./CompareDialog"));

/** Gives a cell its Compare buttons and its "Edit for print". */
export function Composable({ cell, children }: { cell: ExperimentCell | SweepCell; children: ReactNode }) {
  const store = useNotebookStore();
  const [compared, setCompared] = useState<string>();
  const edit = useLatest(async (...[title, chart, zoom]: Parameters<Composer["edit"]>) => {
    const { figureOf, panelOf, zoomLimits } = await import("../../notebook/figure/edits");
    const { figures } = modelOf(cell);
    const key = Object.keys(figures).find((name) => figures[name].title === title);
    const figure = figureOf(cell, {
      ...panelOf(cell, key),
      ...(chart && zoom && !zoom.turn && zoomLimits(chart, zoom)),
    });
    store.getState().insertCell(figure, cell.id);
    scrollToCell(figure.id, "start");
  });
  const { kind } = cell;
  const composer = useMemo(() => ({ edit, compare: kind === "experiment" ? setCompared : undefined }), [edit, kind]);
  return (
    <ComposerContext value={composer}>
      {children}
      <Suspense>
        {compared && cell.kind === "experiment" && (
          <CompareDialog cell={cell} name={compared} onClose={() => setCompared(undefined)} />
        )}
      </Suspense>
    </ComposerContext>
  );
}

/** A parameter's control, with a Compare button beside it where the cell has them. */
export function Comparable({ model, name, children }: { model: Model; name: string; children: ReactNode }) {
  const compare = useContext(ComposerContext)?.compare;
  const parameter = model.parameters[name];
  if (!compare || isData(parameter) || isText(parameter)) return children;
  return (
    <div className="comparable">
      {children}
      <button
        className="icon-button"
        aria-label={`Compare values of ${name}`}
        title="Compare several values"
        onClick={() => compare(name)}
      >
        <Columns3 size={13} />
      </button>
    </div>
  );
}
