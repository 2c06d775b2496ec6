import { MODELS, findModel, modelOf } from "../../models/registry";
import { switchPaper } from "../../notebook/cells";
import { isUsualControl, type ExperimentCell, type SweepCell, type TableCell } from "../../notebook/document";
import { Check, Select } from "../common/Select";
import { useNotebookStore } from "./context";

const PAPERS = Object.fromEntries(MODELS.map(({ id, title }) => [id, title]));

export function PaperPicker({ cell }: { cell: ExperimentCell | SweepCell | TableCell }) {
  const store = useNotebookStore();
  const switchTo = (id: string) => switchPaper(store, cell, findModel(id));
  return <Select label="Paper" options={PAPERS} value={cell.model} onChange={switchTo} />;
}

/** Which controls and figures an experiment shows. */
export function ShownParts({ cell }: { cell: ExperimentCell }) {
  const { updateCell } = useNotebookStore().getState();
  const model = modelOf(cell);
  const group = (title: string, field: "controls" | "figures", labels: [string, string][], shown: string[]) => (
    <fieldset className="checks">
      <legend>{title}</legend>
      {labels.map(([key, label]) => (
        <Check
          key={key}
          label={label}
          checked={shown.includes(key)}
          onChange={(on) =>
            updateCell<ExperimentCell>(cell.id, {
              [field]: labels.map(([name]) => name).filter((name) => (name === key ? on : shown.includes(name))),
            })
          }
        />
      ))}
    </fieldset>
  );
  const usual = Object.keys(model.parameters).filter((key) => isUsualControl(model, key));
  return (
    <div className="shown-parts">
      {group(
        "Controls to show",
        "controls",
        Object.entries(model.parameters).map(([key, { label }]) => [key, label]),
        cell.controls ?? usual,
      )}
      {group(
        "Figures to show",
        "figures",
        Object.entries(model.figures).map(([key, { title, when }]) => [
          key,
          when ? `${title} (where it applies)` : title,
        ]),
        cell.figures ?? Object.keys(model.figures).filter((key) => !model.figures[key].onRequest || cell.views[key]),
      )}
      <div className="checks">
        <Check
          label="Results"
          checked={!cell.hidesResults}
          onChange={(on) => updateCell<ExperimentCell>(cell.id, { hidesResults: !on })}
        />
      </div>
    </div>
  );
}
