import { ChevronLeft, ChevronRight, CornerUpLeft, X } from "lucide-react";
import { useCallback, useEffect, useMemo, useReducer, useRef, useState } from "react";
import type { ExperimentCell } from "../../notebook/document";
import { keepInputs } from "../../notebook/edits";
import { slidesOf } from "../../notebook/slides";
import { createNotebookStore, type NotebookStore } from "../../notebook/store";
import { useLatest } from "../common/hooks";
import { IconButton } from "../common/IconButton";
import { setMode } from "../mode";
import { CellView } from "./CellView";
import { NotebookContext, useNotebook, useNotebookStore } from "./context";
import { LinkPreview } from "./TextView";

const SAME_PRESS_MILLISECONDS = 1000;

const STEPS: Record<string, number> = {
  ArrowRight: 1,
  ArrowLeft: -1,
  PageDown: 1,
  PageUp: -1,
  Home: -Infinity,
  End: Infinity,
};

function AllCells() {
  const cells = useNotebook((state) => state.notebook.cells);
  return cells.map((cell) => <CellView key={cell.id} cell={cell} eager credited />);
}

/** One slide at a time, full screen. A link in a text opens its experiment beside it, on trial, apart from the notebook. */
export function Slides() {
  const { title, cells } = useNotebook((state) => state.notebook);
  const [place, setPlace] = useState(0);
  const stage = useRef<HTMLDivElement>(null);
  const slides = useMemo(() => slidesOf(cells), [cells]);
  const index = Math.min(place, slides.length - 1);
  const { text, live } = slides[index] ?? {};
  const store = useNotebookStore();
  const [trial, setTrial] = useState<NotebookStore>();
  const [trials, countTrial] = useReducer((count: number) => count + 1, 0);
  const lastEscape = useRef(-Infinity);
  const startTrial = useCallback((cell: ExperimentCell) => {
    stage.current?.focus();
    countTrial();
    setTrial(createNotebookStore({ title: "", cells: [cell] }));
  }, []);
  const endTrial = () => setTrial(undefined);
  const after = (live ?? text)?.id;
  useEffect(() => () => trial && keepInputs(trial, store, after), [trial, store, after]);

  const go = (step: number) => {
    endTrial();
    setPlace(Math.max(0, Math.min(slides.length - 1, index + step)));
    stage.current?.focus();
  };
  const isTyping = () => document.activeElement?.matches('textarea, [type="text"]');
  /** Escape leaves a box, then a link's experiment, and only then the talk. */
  function escape() {
    if (!isTyping() && !trial) return setMode("reading");
    lastEscape.current = performance.now();
    if (!isTyping()) endTrial();
    // The box must first drop its text, which losing the focus would commit.
    requestAnimationFrame(() => stage.current?.focus());
  }
  // Browsers take Escape to end full screen, and only some pass the key on as well.
  const onWindowed = useLatest(() => {
    if (isTyping() || performance.now() - lastEscape.current < SAME_PRESS_MILLISECONDS) return;
    escape();
  });
  const onKey = useLatest((event: KeyboardEvent) => {
    const target = event.target as HTMLElement;
    if (target.closest('[role="menu"]')) return;
    if (event.key === "Escape") escape();
    // A focused control keeps its arrows. The page keys, which a presenter's remote sends, always turn.
    if (!(event.key in STEPS) || (target.matches("input, select") && !event.key.startsWith("Page"))) return;
    event.preventDefault();
    go(STEPS[event.key]);
  });

  useEffect(() => {
    const stop = new AbortController();
    addEventListener("keydown", onKey, stop);
    document.addEventListener("fullscreenchange", () => document.fullscreenElement || onWindowed(), stop);
    // Where full screen is refused, the slides still fill the window.
    document.documentElement.requestFullscreen?.().catch(() => {});
    stage.current?.focus();
    return () => {
      stop.abort();
      if (document.fullscreenElement) void document.exitFullscreen();
    };
  }, [onKey, onWindowed]);

  return (
    <div className="slides" role="region" aria-label="Presentation">
      {/* After a drag with the mouse, the arrows go back to turning the slides. */}
      <div
        className="stage"
        data-split={(text && (trial ?? live) && true) || undefined}
        ref={stage}
        tabIndex={0}
        onClick={({ target }) => (target as HTMLElement).matches('[type="range"]') && stage.current?.focus()}
      >
        {text && (
          <div key={index} className="slide-text" tabIndex={0}>
            <LinkPreview value={startTrial}>
              <CellView cell={text} eager />
            </LinkPreview>
          </div>
        )}
        {trial ? (
          <NotebookContext key={trials} value={trial}>
            <AllCells />
          </NotebookContext>
        ) : (
          live && <CellView key={live.id} cell={live} eager credited />
        )}
      </div>
      <footer>
        <span>{title}</span>
        {trial && <IconButton worded icon={CornerUpLeft} label="Back to the text" onClick={() => go(0)} />}
        <IconButton
          icon={ChevronLeft}
          label="Previous slide"
          data-repeats
          disabled={index <= 0}
          onClick={() => go(-1)}
        />
        <span className="number" role="status">
          {index + 1} / {slides.length}
        </span>
        <IconButton
          icon={ChevronRight}
          label="Next slide"
          data-repeats
          disabled={index >= slides.length - 1}
          onClick={() => go(1)}
        />
        <IconButton icon={X} label="End the presentation" onClick={() => setMode("reading")} />
      </footer>
    </div>
  );
}
