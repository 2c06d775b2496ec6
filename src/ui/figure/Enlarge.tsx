import { Maximize2, Minimize2 } from "lucide-react";
import { memo, useEffect, useState, type MouseEvent } from "react";

/** Gives a figure the window. The styles do the rest, for as long as this is pressed. */
export const Enlarge = memo(function Enlarge() {
  const [cell, setCell] = useState<{ element: HTMLElement; height: number }>();
  useEffect(() => {
    if (!cell) return;
    const { style } = cell.element;
    // The cell keeps its place in the page, so that nothing has moved afterwards.
    style.setProperty("min-height", `${cell.height}px`);
    const stop = new AbortController();
    function onKey(event: KeyboardEvent) {
      if (event.key !== "Escape" || (event.target as Element).closest(".popover, dialog, [type=text]")) return;
      event.stopPropagation();
      setCell(undefined);
    }
    addEventListener("keydown", onKey, { capture: true, signal: stop.signal });
    addEventListener("beforeprint", () => setCell(undefined), stop);
    return () => {
      stop.abort();
      style.removeProperty("min-height");
    };
  }, [cell]);
  function toggle({ currentTarget }: MouseEvent) {
    const element = currentTarget.closest<HTMLElement>(".cell") ?? document.body;
    setCell(cell ? undefined : { element, height: element.offsetHeight });
  }
  return (
    <button
      className="icon-button enlarge"
      aria-label="Enlarge"
      aria-pressed={!!cell}
      title={cell ? "Back to the page (Esc)" : "Enlarge"}
      onClick={toggle}
    >
      {cell ? <Minimize2 size={15} /> : <Maximize2 size={15} />}
    </button>
  );
});
