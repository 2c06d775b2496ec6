import { useState, type FormEvent } from "react";
import { plainLabel } from "../../formats/text";
import type { Panel } from "../../model/composition";
import type { Varied } from "../../model/model";
import { InputError } from "../../model/validation";
import { modelOf } from "../../models/registry";
import { figuresOf, type ExperimentCell } from "../../notebook/document";
import { figureOf, panelOf } from "../../notebook/figure/edits";
import { planFigure } from "../../notebook/figure/plan";
import { Dialog } from "../common/Dialog";
import { Check, Select } from "../common/Select";
import { scrollToCell, useNotebookStore } from "../notebook/context";
import "./composition.css";
import { VALUES_HINT, faultOf, suggestedValues, variableParameters } from "./fields";

function Values({ label, varied, onChange }: { label: string; varied: Varied; onChange(varied: Varied): void }) {
  return (
    <div className="choice">
      <label title={VALUES_HINT}>
        <span>{label}</span>
        <input
          className="value-box"
          type="text"
          spellCheck={false}
          value={varied.values}
          onChange={({ target }) => onChange({ ...varied, values: target.value })}
        />
      </label>
    </div>
  );
}

export default function CompareDialog({
  cell,
  name,
  onClose,
}: {
  cell: ExperimentCell;
  name: string;
  onClose(): void;
}) {
  const store = useNotebookStore();
  const model = modelOf(cell);
  const suggested = (key: string) => ({ key, values: suggestedValues(model, key, cell.settings) });
  const figures = figuresOf(model, cell);
  const [first, setFirst] = useState(() => suggested(name));
  const [second, setSecond] = useState<Varied>();
  const [figure, setFigure] = useState(
    figures.find(
      (key) =>
        !model.parameters[name].only ||
        model.figures[key].source !== (model.parameters[name].only === "solve" ? "spectrum" : "history"),
    ) ?? Object.keys(model.figures)[0],
  );
  const [form, setForm] = useState("panels");
  const [sharedAxes, setSharedAxes] = useState(true);
  const [problem, setProblem] = useState<string>();

  function add() {
    const across = [...(second ? [second] : []), ...(form === "panels" ? [first] : [])];
    const { view, overlay, ...shown } = panelOf(cell, figure);
    const keepsMethods = form === "panels" && !across.some(({ key }) => key === "method");
    const panel: Panel = {
      ...shown,
      ...(form === "curves" && { compare: first }),
      ...(across.length > 0 && { across }),
      ...(keepsMethods && { overlay }),
      // Fields share their axes only as profiles.
      ...((form === "panels" || model.figures[figure].source !== "solution") && { view }),
    };
    const made = { ...figureOf(cell, panel), ...(!sharedAxes && { look: { sharedAxes } }) };
    const fault = planFigure(made, [cell], Infinity).panels.find((planned) => planned.problem)?.problem;
    if (fault) throw new InputError(fault);
    store.getState().insertCell(made, cell.id);
    onClose();
    scrollToCell(made.id, "start");
  }
  function submit(event: FormEvent) {
    event.preventDefault();
    setProblem(faultOf(add));
  }

  return (
    <Dialog title={`Compare: ${plainLabel(model.parameters[name].label)}`} onClose={onClose}>
      <form className="compare-form" onSubmit={submit}>
        <Values label="Values" varied={first} onChange={setFirst} />
        <Select
          label="Figure"
          options={Object.fromEntries(figures.map((key) => [key, model.figures[key].title]))}
          value={figure}
          onChange={setFigure}
        />
        <Select
          label="Show as"
          options={{ panels: "Panels, side by side", curves: "Curves or points in one figure" }}
          value={form}
          onChange={setForm}
        />
        <Select
          label="For each"
          options={{ "": "Nothing else", ...variableParameters(model, [name]) }}
          value={second?.key ?? ""}
          onChange={(key) => setSecond(key ? suggested(key) : undefined)}
        />
        {second && <Values label="Its values" varied={second} onChange={setSecond} />}
        {problem && (
          <p className="problem" role="alert">
            {problem}
          </p>
        )}
        <footer>
          <Check label="Shared axes" checked={sharedAxes} onChange={setSharedAxes} />
          <button className="primary">Draw</button>
        </footer>
      </form>
    </Dialog>
  );
}
