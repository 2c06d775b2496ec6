import { Suspense, lazy, useEffect, useMemo, useState } from "react";
import { useStore } from "zustand";
import { findModel } from "../../models/registry";
import { queryWarnings, readQuery } from "../../notebook/address";
import { defaultExperiment, paperNotebook, type TextCell } from "../../notebook/document";
import { exceedsAddress } from "../../notebook/made";
import { createNotebookStore } from "../../notebook/store";
import { useLoaded, useTitle } from "../common/hooks";
import { Notice } from "../common/Notice";
import { ScriptGate } from "../experiment/ScriptGate";
import { Tex } from "../common/Tex";
import { afterFirstPicture } from "../figure/firstPicture";
import { useRoute, type Route } from "../route";
import { CellView } from "./CellView";
import { NotebookContext } from "./context";
import { PageActions } from "./PageActions";
import { cellsAt, followControls } from "./paperAddress";
import { PaperFooter } from "./PaperFooter";
import { useDraft } from "./useDraft";

const PaperDraft = lazy(() => import("./PaperDraft"));
const PaperStrip = lazy(() => import("../composition/PaperStrip"));

export default function PaperPage({ id, route }: { id: string; route: Route }) {
  const model = findModel(id);
  const [store] = useState(() => {
    const notebook = paperNotebook(model, "", defaultExperiment(model));
    return createNotebookStore({ ...notebook, cells: cellsAt(model, route.query, notebook.cells) });
  });
  const cells = useStore(store, (state) => state.notebook.cells);
  const [dismissed, setDismissed] = useState<Route>();
  const [problems, warnings] = useMemo(
    () =>
      dismissed === route ? [[], []] : [readQuery(model, route.query).problems, queryWarnings(model, route.query)],
    [model, route, dismissed],
  );
  const hasPicture = useLoaded(afterFirstPicture);
  const [fitsAddress, setFitsAddress] = useState(true);
  const lesson = useLoaded(model.lesson);
  const draft = useDraft(store, exceedsAddress);

  useTitle(model.title);
  useEffect(() => store.getState().updateCell<TextCell>("lesson", { markdown: lesson ?? "" }), [store, lesson]);
  useEffect(
    () =>
      followControls(store, model, (fits) => {
        setDismissed(useRoute.getState().route);
        setFitsAddress(fits);
      }),
    [store, model],
  );

  return (
    <NotebookContext value={store}>
      <PageActions copyable paper={model} draft={draft?.id} />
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
        <ScriptGate isShown={id === "workbench"} />
        {problems.length > 0 && (
          <Notice onDismiss={() => setDismissed(route)}>
            {problems.slice(0, 5).map((problem) => (
              <p key={problem}>{problem}</p>
            ))}
            <p>The link’s other values were kept.</p>
          </Notice>
        )}
        {warnings.length > 0 && (
          <Notice tone="info" onDismiss={() => setDismissed(route)}>
            {warnings.map((warning) => (
              <p key={warning}>{warning}</p>
            ))}
          </Notice>
        )}
        {!fitsAddress && (
          <Notice>
            These settings are too long for this page’s address, which holds earlier ones. “Save a copy” keeps them.
          </Notice>
        )}
        <Suspense>{draft && <PaperDraft place={draft} />}</Suspense>
        <CellView cell={cells[0]} eager />
        {hasPicture ? (
          <>
            {" "}
            <Suspense>
              <PaperStrip model={model} />
            </Suspense>
            {cells.slice(1).map((cell) => (
              <CellView key={cell.id} cell={cell} eager />
            ))}
            <PaperFooter model={model} />
          </>
        ) : (
          <div aria-busy />
        )}
      </article>
    </NotebookContext>
  );
}
