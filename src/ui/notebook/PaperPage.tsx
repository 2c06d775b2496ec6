import { useEffect, useState } from "react";
import { useStore } from "zustand";
import { loadPlotly } from "../../figures/loadPlotly";
import type { Model } from "../../models/core/model";
import { findModel } from "../../models/registry";
import { outgrowsAddress, paperAddress, readQuery } from "../../notebook/address";
import { PAPER_EXPERIMENT, paperNotebook, type ExperimentCell, type TextCell } from "../../notebook/document";
import { createNotebookStore, type NotebookStore } from "../../notebook/store";
import { useLoaded, useTitle } from "../common/hooks";
import { Notice } from "../common/Notice";
import { Tex } from "../common/Tex";
import { useRoute, type Route } from "../route";
import { CellView } from "./CellView";
import { NotebookContext } from "./context";
import { PageActions } from "./PageActions";
import { PaperFooter } from "./PaperFooter";

/**
 * A change of address keeps the browser busy for a while, so it gives a quick solve a head start. During a drag it
 * waits longer, since Safari refuses more than a hundred changes in ten seconds.
 */
const ADDRESS_MILLISECONDS = { still: 30, dragging: 150 };

// Fetch it while the first solve runs. A figure reports it if this fails.
loadPlotly().catch(() => {});

/** Keeps the address in step with the controls, with one history entry for each step. Returns how to stop. */
function followControls(store: NotebookStore, model: Model, onEdit: () => void): () => void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let written = store.getState();
  const write = () => {
    const state = store.getState();
    const address = paperAddress(model, state.notebook.cells[0] as ExperimentCell);
    if (address !== location.hash)
      history[state.step === written.step ? "replaceState" : "pushState"](null, "", address);
    [timer, written] = [undefined, state];
    onEdit();
  };
  const stopWriting = store.subscribe((state, before) => {
    if (state.notebook.cells[0] === before.notebook.cells[0]) return;
    timer ??= setTimeout(write, ADDRESS_MILLISECONDS[state.dragging ? "dragging" : "still"]);
  });
  const stopReading = useRoute.subscribe(({ route }) => {
    if (route.path[1] === model.id)
      store.getState().updateCell(PAPER_EXPERIMENT, readQuery(model, route.query).experiment);
    clearTimeout(timer);
    [timer, written] = [undefined, store.getState()];
  });
  return () => {
    clearTimeout(timer);
    stopWriting();
    stopReading();
  };
}

export default function PaperPage({ id, route }: { id: string; route: Route }) {
  const model = findModel(id);
  const [store] = useState(() =>
    createNotebookStore(paperNotebook(model, "", readQuery(model, route.query).experiment)),
  );
  const cells = useStore(store, (state) => state.notebook.cells);
  const [dismissed, setDismissed] = useState<Route>();
  const problems = dismissed === route ? [] : readQuery(model, route.query).problems;
  const lesson = useLoaded(model.lesson);

  useTitle(model.title);
  useEffect(() => store.getState().updateCell<TextCell>("lesson", { markdown: lesson ?? "" }), [store, lesson]);
  useEffect(() => followControls(store, model, () => setDismissed(useRoute.getState().route)), [store, model]);

  return (
    <NotebookContext value={store}>
      <PageActions copyable paper={model} />
      <article className="paper">
        <header className="paper-header">
          <div>
            <h1>{model.title}</h1>
            <p>{model.citation?.authors.join(", ") ?? model.summary}</p>
          </div>
          <p className="equation">
            <Tex>{model.equation}</Tex>
          </p>
        </header>
        {problems.length > 0 && (
          <Notice onDismiss={() => setDismissed(route)}>
            {problems.slice(0, 5).map((problem) => (
              <p key={problem}>{problem}</p>
            ))}
            <p>The link’s other values were kept.</p>
          </Notice>
        )}
        {Object.values((cells[0] as ExperimentCell).settings).some(outgrowsAddress) && (
          <Notice tone="info">
            Your data are too large for this page’s address, and a reload would lose them. “Save a copy” or “Download
            notebook” keeps them.
          </Notice>
        )}
        {cells.map((cell) => (
          <CellView key={cell.id} cell={cell} eager />
        ))}
        <PaperFooter model={model} />
      </article>
    </NotebookContext>
  );
}
