import { useCallback } from "react";
import type { PaperFigure } from "../../model/composition";
import type { Model } from "../../model/model";
import { paperFiguresOf } from "../../models/paperFigures";
import { modelOf } from "../../models/registry";
import { PAPER_EXPERIMENT, type ExperimentCell } from "../../notebook/document";
import { useLoaded } from "../common/hooks";
import { Label } from "../common/Label";
import { scrollToCell, useNotebookStore } from "../notebook/context";
import "./strip.css";

const loadEdits = () => import("../../notebook/figure/edits");

/** A paper's numbered figures. A click opens one below, to edit and export. */
export default function PaperStrip({ model }: { model: Model }) {
  const store = useNotebookStore();
  const figures = useLoaded(useCallback(() => paperFiguresOf(model.id), [model]));
  if (!figures) return null;
  const open = async (figure: PaperFigure, quick: boolean) =>
    scrollToCell((await loadEdits()).openPaperFigure(store, model, figures, figure, quick), "start");
  async function addTable() {
    const { firstTable } = await loadEdits();
    const experiment = store.getState().notebook.cells[0] as ExperimentCell;
    const table = firstTable(modelOf(experiment), experiment.settings);
    store.getState().insertCell(table, PAPER_EXPERIMENT);
    scrollToCell(table.id, "start");
  }
  return (
    <section className="paper-strip" aria-label="The paper’s figures">
      <header>
        {figures.length > 0 && <h2>The paper’s figures</h2>}
        <button className="quiet" onClick={addTable}>
          Make a table
        </button>
      </header>
      <ol>
        {figures.map((figure) => (
          <li key={figure.number} data-paper-figure={figure.number}>
            <button disabled={!figure.panels} onClick={() => open(figure, false)}>
              <strong>
                Fig. {figure.number}
                {!figure.panels && <small> A sketch, not computed</small>}
              </strong>
              <Label>{figure.title}</Label>
            </button>
            {figure.quick && (
              <button
                className="chip"
                aria-label={`Fig. ${figure.number}, quick size`}
                onClick={() => open(figure, true)}
              >
                Quick size
              </button>
            )}
          </li>
        ))}
      </ol>
    </section>
  );
}
