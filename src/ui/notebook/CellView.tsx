import { memo, useCallback } from "react";
import { findModel } from "../../models/registry";
import { readQuery } from "../../notebook/address";
import type { Cell, TextCell } from "../../notebook/document";
import { Boundary } from "../common/Boundary";
import { Markdown } from "../common/Markdown";
import { ExperimentView } from "../experiment/ExperimentView";
import { ParallelPanel } from "../panels/ParallelPanel";
import { TablesPanel } from "../panels/TablesPanel";
import { cellElementId, loadNear, useNotebookStore } from "./context";

function TextView({ cell: { id, markdown } }: { cell: TextCell }) {
  const store = useNotebookStore();
  const onTry = useCallback(
    (query: string) => loadNear(store, id, undefined, (target) => readQuery(findModel(target.model), query).experiment),
    [store, id],
  );
  return <Markdown onTry={onTry}>{markdown}</Markdown>;
}

function CellBody({ cell }: { cell: Cell }) {
  if (cell.kind === "text") return <TextView cell={cell} />;
  const model = findModel(cell.model);
  if (cell.kind === "experiment") return <ExperimentView cell={cell} model={model} />;
  return cell.kind === "tables" ? (
    <TablesPanel id={cell.id} model={model} />
  ) : (
    <ParallelPanel id={cell.id} model={model} />
  );
}

export const CellView = memo(function CellView({ cell }: { cell: Cell }) {
  return (
    <section id={cellElementId(cell.id)} className={`cell ${cell.kind}-cell`}>
      <Boundary>
        <CellBody cell={cell} />
      </Boundary>
    </section>
  );
});
