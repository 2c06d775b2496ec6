import { useMemo, useRef, useState, type ComponentType } from "react";
import { useStore } from "zustand";
import type { SolveResult } from "../../model/job";
import type { FigureSlot, Model, Preset } from "../../model/model";
import { figuresOf, type ExperimentCell } from "../../notebook/document";
import { choosePreset } from "../../notebook/edits";
import { deferred } from "../common/deferred";
import { scrollToCell, useCellActions, useNotebook, useNotebookStore } from "../notebook/context";
import { Controls } from "./Controls";
import { EditorSlot } from "./EditorSlot";
import { ChartFigure, HistoryFigure, SpectrumFigure, type FigureProps } from "./figures";
import { FilmFigure } from "./FilmFigure";
import { LoadCount, useLoadCount } from "./loads";
import { Count, Results } from "./Results";
import { RunStatus } from "./RunStatus";
import { SolutionFigure } from "./SolutionFigure";
import { StoryFigure } from "./StoryFigure";
import { useRuns } from "./useRuns";
import { useSliding } from "./useSliding";

const Actions = deferred(async () => (await import("./Actions")).Actions, <div className="actions" aria-busy />);

const FIGURES: Record<FigureSlot["source"], ComponentType<FigureProps>> = {
  spectrum: SpectrumFigure,
  history: HistoryFigure,
  solution: SolutionFigure,
  chart: ChartFigure,
  film: FilmFigure,
  story: StoryFigure,
};

/** The figures that share the first screen with the results. */
const FIRST_SCREEN = 3;

export function ExperimentView({ cell, model, active }: { cell: ExperimentCell; model: Model; active: boolean }) {
  const element = useRef<HTMLDivElement>(null);
  const store = useNotebookStore();
  const { id } = cell;
  const dragging = useNotebook((state) => state.dragging === cell.id);
  const names = useMemo(() => figuresOf(model, cell), [model, cell]);
  const [zoom, onWindow] = useState<string>();
  const live = useRuns(model, cell, names, active, dragging, zoom);
  const resolved = useStore(live.runs.store, ({ solve }) => (solve?.shown?.result as SolveResult)?.resolved);
  const loads = useLoadCount(cell);
  const [lastPreset, setLastPreset] = useState<Preset>();
  const [cue, setCue] = useState<object>();
  const { onChange, onSet } = useCellActions<ExperimentCell>(id);
  const { onSlide, onDrag, lastMoved } = useSliding(live, element);

  function onPreset(preset: Preset) {
    setLastPreset(preset);
    setCue(preset.play ? {} : undefined);
    const sweep = choosePreset(store, cell, preset);
    if (sweep) return scrollToCell(sweep);
    reveal(preset.focus ?? names[0]);
  }

  function reveal(name: string) {
    // The figure may appear only with the next render.
    const target = `[data-figure="${name}"] > :first-child`;
    requestAnimationFrame(() => element.current?.querySelector(target)?.scrollIntoView({ block: "nearest" }));
  }

  /** Opens a figure that waits to be asked for, at a view, or without one puts it away. */
  function show(name: string, view?: string) {
    const views = Object.entries({ ...cell.views, [name]: view }).filter(([, chosen]) => chosen);
    const others = cell.figures?.filter((key) => key !== name);
    onChange({
      views: Object.fromEntries(views) as typeof cell.views,
      ...(others && { figures: view ? [...others, name] : others }),
    });
    reveal(name);
  }

  const onToggle = (name: string) => show(name, names.includes(name) ? undefined : "open");
  function onEigenvalue(re: number, im: number) {
    const name = Object.keys(model.figures).find((key) => model.figures[key].takesPoint);
    if (name && model.figures[name].when?.(live.requests.solve.job.params)) show(name, `${re},${im}`);
  }

  function onView(key: string, chosen: string) {
    const views = Object.entries({ ...cell.views, [key]: chosen }).filter(([, view]) => view);
    onChange({ views: Object.fromEntries(views) });
  }

  function figure(name: string) {
    const { title, source } = model.figures[name];
    const Figure = FIGURES[source];
    const view = cell.views[name] as string | undefined;
    return (
      <div key={name} className="slot" data-figure={name} data-source={source}>
        <Figure
          {...{ model, name, live, view, lastMoved, onWindow, onEigenvalue }}
          onApply={(params) => onChange({ settings: { ...cell.settings, ...params } })}
          cue={name === "solution" ? cue : undefined}
          onView={(chosen, key = name) => onView(key, chosen)}
          frame={{ title, subject: model.id, dragging, zoomScope: `${loads} ${cell.settings.example} ${view}` }}
        />
        {name === plain[0] && <Count {...{ live, dragging }} />}
      </div>
    );
  }

  // A story needs the whole width.
  const plain = names.filter((name) => model.figures[name].source !== "story");
  const beside = plain.slice(1, FIRST_SCREEN);
  const results = !cell.hidesResults && (
    <div key="results" className="slot results-slot">
      <Results {...{ model, live, dragging }} onPin={(pinned) => onChange({ pinned })} />
    </div>
  );
  const column = [...plain.slice(0, 1).map(figure), results].filter(Boolean);
  return (
    <div className="experiment" data-figures={names.length} ref={element}>
      <LoadCount value={loads}>
        <Controls {...{ model, onChange, onSet, onSlide, onDrag, onPreset, lastPreset, resolved }} experiment={cell}>
          <Actions {...{ model, onToggle, resolved }} shown={names} experiment={cell} />
        </Controls>
        <EditorSlot {...{ model, onSet, onPreset, live }} experiment={cell} />
      </LoadCount>
      <div className="figures" data-bare={column.length === 0 || undefined}>
        {column.length > 0 && <div className="column main-column">{column}</div>}
        {beside.length > 0 && <div className="column side-column">{beside.map(figure)}</div>}
        {[...plain.slice(FIRST_SCREEN), ...names.filter((name) => !plain.includes(name))].map(figure)}
      </div>
      <RunStatus {...{ live, dragging }} />
    </div>
  );
}
