import { memo, useCallback, useRef, useState, type ReactNode } from "react";
import { findModel } from "../../models/registry";
import { readQuery } from "../../notebook/address";
import type { Cell, TextCell } from "../../notebook/document";
import { Boundary } from "../common/Boundary";
import { useOnScreen } from "../common/hooks";
import { Markdown } from "../common/Markdown";
import { Notice } from "../common/Notice";
import { ExperimentView } from "../experiment/ExperimentView";
import { useMode } from "../mode";
import { ParallelPanel } from "../panels/ParallelPanel";
import { TablesPanel } from "../panels/TablesPanel";
import { SweepView } from "../sweep/SweepView";
import { cellElementId, loadNear, useNotebookStore } from "./context";

/** How far off screen a cell starts to compute, so that it is ready when it arrives. */
const NEAR_PIXELS = 200;
/** Typesetting more than this in one cell would freeze the page. */
const LONGEST_TEXT = 100_000;

function TextView({ cell: { id, markdown } }: { cell: TextCell }) {
  const store = useNotebookStore();
  const onTry = useCallback(
    (query: string) => loadNear(store, id, undefined, (target) => readQuery(findModel(target.model), query).experiment),
    [store, id],
  );
  if (markdown.length > LONGEST_TEXT)
    return <Notice>This text is too long to typeset: the limit is 100,000 characters a cell. It is kept whole.</Notice>;
  return <Markdown onTry={onTry}>{markdown}</Markdown>;
}

function CellBody({ cell, active }: { cell: Cell; active: boolean }) {
  if (cell.kind === "text") return <TextView cell={cell} />;
  if (cell.kind === "unreadable")
    return <Notice>This cell cannot be used. {cell.problem} It is kept unchanged when the notebook is saved.</Notice>;
  const model = findModel(cell.model);
  if (cell.kind === "experiment") return <ExperimentView key={model.id} {...{ cell, model, active }} />;
  if (cell.kind === "sweep") return <SweepView key={model.id} {...{ cell, model, active }} />;
  return cell.kind === "tables" ? (
    <TablesPanel id={cell.id} model={model} />
  ) : (
    <ParallelPanel id={cell.id} model={model} />
  );
}

interface Props {
  cell: Cell;
  /** Shown and computed even off screen. Any other cell is an empty box until it first comes near. */
  eager?: boolean;
  /** Takes the place of the cell's usual body. */
  children?: ReactNode;
}

export const CellView = memo(function CellView({ cell, eager = false, children }: Props) {
  const element = useRef<HTMLElement>(null);
  const printing = useMode((state) => state.mode === "printing");
  const active = useOnScreen(element, NEAR_PIXELS) || eager || printing;
  const [seen, setSeen] = useState(active);
  if (active && !seen) setSeen(true);
  return (
    <section
      id={cellElementId(cell.id)}
      ref={element}
      className={`cell ${cell.kind}-cell`}
      data-waiting={!seen || undefined}
    >
      {children ||
        (seen && (
          <Boundary>
            <CellBody {...{ cell, active }} />
          </Boundary>
        ))}
    </section>
  );
});
