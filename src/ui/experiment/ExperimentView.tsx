import { useMemo, useRef, useState, type ComponentType } from "react";
import type { FigureSlot, Model, Preset } from "../../models/core/model";
import type { Value } from "../../models/core/parameter";
import { figuresOf, presetExperiment, type Experiment, type ExperimentCell } from "../../notebook/document";
import { useNotebook, useNotebookStore } from "../notebook/context";
import { Controls } from "./Controls";
import { ChartFigure, HistoryFigure, SpectrumFigure, type FigureProps, type Pinned } from "./figures";
import { Results } from "./Results";
import { RunStatus } from "./RunStatus";
import { SolutionFigure } from "./SolutionFigure";
import { useRuns } from "./useRuns";

const FIGURES: Record<FigureSlot["source"], ComponentType<FigureProps>> = {
  spectrum: SpectrumFigure,
  history: HistoryFigure,
  solution: SolutionFigure,
  chart: ChartFigure,
};

/** The figures that share the first screen with the results. */
const FIRST_SCREEN = 3;

export function ExperimentView({ cell, model }: { cell: ExperimentCell; model: Model }) {
  const element = useRef<HTMLDivElement>(null);
  const store = useNotebookStore();
  const { id } = cell;
  const dragging = useNotebook((state) => state.dragging === cell.id);
  const names = useMemo(() => figuresOf(model, cell), [model, cell]);
  const live = useRuns(model, cell, names, true, dragging);
  const [pinned, setPinned] = useState<Pinned>();
  const [lastPreset, setLastPreset] = useState<Preset>();
  // These keep their identity, so that a move of one slider renders no other control.
  const { onChange, onSet, onDrag } = useMemo(() => {
    const { updateCell, setDragging } = store.getState();
    const settings = () =>
      (store.getState().notebook.cells.find((other) => other.id === id) as ExperimentCell).settings;
    return {
      onChange: (change: Partial<Experiment>) => updateCell<ExperimentCell>(id, change),
      onSet: (name: string, value: Value) =>
        updateCell<ExperimentCell>(id, { settings: { ...settings(), [name]: value } }, name),
      onDrag: (held: boolean) => setDragging(held ? id : undefined),
    };
  }, [store, id]);

  function onPreset(preset: Preset) {
    setLastPreset(preset);
    onChange(presetExperiment(model, preset));
    // The figure may appear only with the preset's parameters.
    const target = `[data-figure="${preset.focus ?? names[0]}"] figure`;
    requestAnimationFrame(() => element.current?.querySelector(target)?.scrollIntoView({ block: "nearest" }));
  }

  function figure(name: string) {
    const { title, source } = model.figures[name];
    const Figure = FIGURES[source];
    const view = cell.views[name] as string | undefined;
    return (
      <div key={name} className="slot" data-figure={name}>
        <Figure
          {...{ model, name, live, pinned, view }}
          onView={(chosen) => onChange({ views: { ...cell.views, [name]: chosen } })}
          frame={{ title, subject: model.id, dragging, zoomScope: `${cell.settings.example} ${view}` }}
        />
      </div>
    );
  }

  return (
    <div className="experiment" ref={element}>
      <Controls {...{ model, onChange, onSet, onDrag, onPreset, lastPreset }} experiment={cell} />
      <div className="figures">
        {names.slice(0, FIRST_SCREEN).map(figure)}
        <div className="slot results-slot">
          <Results {...{ model, live, pinned }} onPin={setPinned} />
        </div>
        {names.slice(FIRST_SCREEN).map(figure)}
      </div>
      <RunStatus live={live} />
    </div>
  );
}
