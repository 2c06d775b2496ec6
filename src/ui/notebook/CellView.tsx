import { Suspense, lazy, memo, useRef, useState, type ReactNode } from "react";
import { modelOf } from "../../models/registry";
import type { Cell } from "../../notebook/document";
import { Boundary } from "../common/Boundary";
import { useOnScreen } from "../common/hooks";
import { Notice } from "../common/Notice";
import { Composable } from "../composition/Composable";
import { ExperimentView } from "../experiment/ExperimentView";
import { useMode } from "../mode";
import { cellElementId } from "./context";
import { Credit } from "./Credit";
import { TextView } from "./TextView";

const FigureView = lazy(() => import("../composition/FigureView"));
const TableView = lazy(() => import("../composition/TableView"));
const ParallelPanel = lazy(async () => ({ default: (await import("../panels/ParallelPanel")).ParallelPanel }));
const TablesPanel = lazy(async () => ({ default: (await import("../panels/TablesPanel")).TablesPanel }));
const SweepView = lazy(async () => ({ default: (await import("../sweep/SweepView")).SweepView }));

/** How far off screen a cell starts to compute, so that it is ready when it arrives. */
const NEAR_PIXELS = 200;

function CellBody({ cell, active }: { cell: Cell; active: boolean }) {
  if (cell.kind === "text") return <TextView cell={cell} />;
  if (cell.kind === "unreadable")
    return <Notice>This cell cannot be used. {cell.problem} It is kept unchanged when the notebook is saved.</Notice>;
  const model = modelOf(cell);
  if (cell.kind === "experiment")
    return (
      <Composable key={model.id} cell={cell}>
        <ExperimentView {...{ cell, model, active }} />
      </Composable>
    );
  if (cell.kind === "sweep")
    return (
      <Composable key={model.id} cell={cell}>
        <SweepView {...{ cell, model, active }} />
      </Composable>
    );
  if (cell.kind === "figure")
    return (
      <Suspense fallback={<div aria-busy />}>
        <FigureView key={model.id} {...{ cell, active }} />
      </Suspense>
    );
  if (cell.kind === "table")
    return (
      <Suspense fallback={<div aria-busy />}>
        <TableView key={model.id} {...{ cell, active }} />
      </Suspense>
    );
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
  /** Names the cell's paper and settings under it, as a printout always does. */
  credited?: boolean;
  /** Takes the place of the cell's usual body. */
  children?: ReactNode;
}

export const CellView = memo(function CellView({ cell, eager = false, credited, children }: Props) {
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
            <Suspense fallback={<div aria-busy />}>
              <CellBody {...{ cell, active }} />
            </Suspense>
          </Boundary>
        ))}
      {(credited || printing) && <Credit cell={cell} />}
    </section>
  );
});
