import { ArrowLeft, ArrowRight, CopyPlus, Trash2 } from "lucide-react";
import { useState } from "react";
import { MOST_PANELS, panelLetter } from "../../figures/composition/sheet";
import type { Look, Panel } from "../../model/composition";
import { modelOf } from "../../models/registry";
import { methodOptions } from "../../notebook/address";
import type { Cell, ExperimentCell, FigureCell, SweepCell } from "../../notebook/document";
import type { ComposedSheet } from "../../notebook/figure/compose";
import { panelOf } from "../../notebook/figure/edits";
import { sourceOf, type FigurePlan } from "../../notebook/figure/plan";
import { IconButton } from "../common/IconButton";
import { Segmented } from "../common/Segmented";
import { Select } from "../common/Select";
import { ParameterControls } from "../experiment/Controls";
import { useCellActions, useNotebook, useNotebookStore } from "../notebook/context";
import { LookForm } from "./LookForm";
import { LabelsForm, PanelForm } from "./PanelForm";

const TABS = { sliders: "Sliders", panels: "Panels", labels: "Labels", style: "Style" };

const isSource = (cell: Cell): cell is ExperimentCell | SweepCell =>
  cell.kind === "experiment" || cell.kind === "sweep";

/** The keys that a panel sets itself, so that no slider moves them. */
const ownKeys = ({ settings = {}, compare, across = [], sweep }: Panel) => [
  ...Object.keys(settings),
  ...[compare, ...across, sweep?.x, sweep?.by].flatMap((varied) => varied?.key ?? []),
];

function Sliders({ source, panel }: { source: ExperimentCell | SweepCell | FigureCell; panel: Panel }) {
  const { onSet, onDrag } = useCellActions<SweepCell>(source.id);
  const model = modelOf(source);
  const taken = ownKeys(source.kind === "sweep" ? { ...panel, sweep: source } : panel);
  const names = Object.keys(model.parameters).filter((key) => !taken.includes(key));
  const isMain = (key: string) => key === "method" || !!model.parameters[key].main;
  const methods = taken.includes("method") ? methodOptions(model).map(({ value }) => value) : undefined;
  const list = (main: boolean) => (
    <ParameterControls
      {...{ model, methods, onSet, onDrag }}
      settings={source.settings}
      names={names.filter((key) => isMain(key) === main)}
    />
  );
  return (
    <>
      {list(true)}
      <details>
        <summary>More</summary>
        {list(false)}
      </details>
    </>
  );
}

interface Props {
  cell: FigureCell;
  plan: FigurePlan;
  sheet: ComposedSheet;
  look: Required<Look>;
}

export function FigureEditor({ cell, plan, sheet, look }: Props) {
  const { updateCell } = useNotebookStore().getState();
  const cells = useNotebook((state) => state.notebook.cells);
  const [tab, setTab] = useState("sliders");
  const [chosen, setChosen] = useState(0);
  const { panels } = cell;
  const index = Math.min(chosen, panels.length - 1);
  const panel: Panel = panels[index] ?? { figure: Object.keys(modelOf(cell).figures)[0] };
  const source = sourceOf(cell, panel, cells);
  const places = (k: number) => plan.panels.flatMap((planned, place) => (planned.index === k ? place : []));
  const drawn = sheet.panels[places(index)[0]];
  const setPanels = (next: Panel[], select = index) => {
    updateCell<FigureCell>(cell.id, { panels: next });
    setChosen(select);
  };
  const onChange = (change: Partial<Panel>) => setPanels(panels.toSpliced(index, 1, { ...panel, ...change }));
  const move = (to: number) => setPanels(panels.toSpliced(index, 1).toSpliced(to, 0, panel), to);
  const letters = (k: number) =>
    [...new Set([places(k)[0] ?? k, places(k).at(-1) ?? k])].map((place) => `(${panelLetter(place)})`).join(" to ");
  const sources = cells.flatMap((other, k) =>
    isSource(other) ? [[other.id, `Cell ${k + 1}: ${other.kind}, ${modelOf(other).title}`]] : [],
  );

  function follow(id: string) {
    const next = cells.filter(isSource).find((other) => other.id === id);
    const fresh = next ? panelOf(next) : { figure: Object.keys(modelOf(cell).figures)[0] };
    const fits =
      source && source.kind !== "sweep" && next?.kind !== "sweep" && modelOf(next ?? cell) === modelOf(source);
    setPanels(panels.toSpliced(index, 1, fits ? { ...panel, cell: next?.id } : { ...fresh, title: panel.title }));
  }

  return (
    <div className="controls" role="group" aria-label="Figure editor">
      <Segmented label="Edit" options={TABS} value={tab} onChange={setTab} />
      {tab !== "style" && (panels.length > 1 || tab === "panels") && (
        <div className="panel-picker">
          <Select
            label="Panel"
            options={Object.fromEntries(panels.map((_, k) => [k, letters(k)]))}
            value={String(index)}
            onChange={(k) => setChosen(Number(k))}
          />
          {tab === "panels" && (
            <>
              <IconButton
                icon={ArrowLeft}
                label="Move the panel back"
                disabled={index <= 0}
                onClick={() => move(index - 1)}
              />
              <IconButton
                icon={ArrowRight}
                label="Move the panel on"
                disabled={index === panels.length - 1}
                onClick={() => move(index + 1)}
              />
              <IconButton
                icon={CopyPlus}
                label="Add a panel"
                disabled={plan.panels.length >= MOST_PANELS}
                onClick={() => setPanels(panels.toSpliced(index + 1, 0, { ...panel, across: undefined }), index + 1)}
              />
              <IconButton
                icon={Trash2}
                label="Remove the panel"
                disabled={panels.length < 2}
                onClick={() => setPanels(panels.toSpliced(index, 1))}
              />
            </>
          )}
        </div>
      )}
      {tab === "sliders" && source && <Sliders {...{ source, panel }} />}
      {tab === "panels" && (
        <Select
          label="From"
          options={{
            "": "This figure’s own settings",
            ...Object.fromEntries(sources),
            ...(!source && { [panel.cell ?? ""]: "A deleted cell" }),
          }}
          value={panel.cell ?? ""}
          onChange={follow}
        />
      )}
      {tab === "panels" && source && (
        <PanelForm
          key={index}
          {...{ panel, drawn, onChange }}
          model={modelOf(source)}
          settings={source.settings}
          isSweep={source.kind === "sweep" || !!panel.sweep}
        />
      )}
      {tab === "labels" && <LabelsForm key={index} {...{ panel, drawn, onChange }} />}
      {tab === "style" && (
        <LookForm
          look={look}
          onChange={(change) => updateCell<FigureCell>(cell.id, { look: { ...cell.look, ...change } })}
        />
      )}
    </div>
  );
}
