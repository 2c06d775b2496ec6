import { ChevronLeft, ChevronRight, X } from "lucide-react";
import { useEffect, useRef, useState } from "react";
import { useLatest } from "../common/hooks";
import { IconButton } from "../common/IconButton";
import { setMode } from "../mode";
import { CellView } from "./CellView";
import { useNotebook } from "./context";

const STEPS: Record<string, number> = {
  ArrowRight: 1,
  ArrowLeft: -1,
  PageDown: 1,
  PageUp: -1,
  Home: -Infinity,
  End: Infinity,
};

/** One cell at a time, full screen. */
export function Slides() {
  const { title, cells } = useNotebook((state) => state.notebook);
  const [place, setPlace] = useState(0);
  const stage = useRef<HTMLDivElement>(null);
  const index = Math.min(place, cells.length - 1);
  const go = (step: number) => {
    setPlace(Math.max(0, Math.min(cells.length - 1, index + step)));
    stage.current?.focus();
  };
  const onKey = useLatest((event: KeyboardEvent) => {
    const target = event.target as HTMLElement;
    if (target.closest('[role="menu"]')) return;
    if (event.key === "Escape") setMode("reading");
    // A focused control keeps its arrows. The page keys, which a presenter's remote sends, always turn.
    if (!(event.key in STEPS) || (target.matches("input, select") && !event.key.startsWith("Page"))) return;
    event.preventDefault();
    go(STEPS[event.key]);
  });

  useEffect(() => {
    const stop = new AbortController();
    addEventListener("keydown", onKey, stop);
    document.addEventListener("fullscreenchange", () => document.fullscreenElement || setMode("reading"), stop);
    // Where full screen is refused, the slides still fill the window.
    document.documentElement.requestFullscreen?.().catch(() => {});
    stage.current?.focus();
    return () => {
      stop.abort();
      if (document.fullscreenElement) void document.exitFullscreen();
    };
  }, [onKey]);

  return (
    <div className="slides" role="region" aria-label="Presentation">
      {/* After a drag with the mouse, the arrows go back to turning the slides. */}
      <div
        className="stage"
        ref={stage}
        tabIndex={0}
        onClick={({ target }) => (target as HTMLElement).matches('[type="range"]') && stage.current?.focus()}
      >
        {cells[index] && <CellView key={cells[index].id} cell={cells[index]} eager />}
      </div>
      <footer>
        <span>{title}</span>
        <IconButton icon={ChevronLeft} label="Previous cell" disabled={index <= 0} onClick={() => go(-1)} />
        <span className="number" role="status">
          {index + 1} / {cells.length}
        </span>
        <IconButton icon={ChevronRight} label="Next cell" disabled={index >= cells.length - 1} onClick={() => go(1)} />
        <IconButton icon={X} label="End the presentation" onClick={() => setMode("reading")} />
      </footer>
    </div>
  );
}
