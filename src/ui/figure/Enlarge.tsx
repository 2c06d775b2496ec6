import { Maximize2, Minimize2 } from "lucide-react";
import { memo, useEffect, useState, type MouseEvent } from "react";

/** These are marked by hand, since `:has()` would have the whole page restyled for every picture of a drag. */
const HOLDERS = ["html", ".experiment, .sweep", "[data-figure]", "figure"];

/** Gives a figure the window. The styles do the rest, for as long as this is pressed. */
export const Enlarge = memo(function Enlarge() {
  const [cell, setCell] = useState<{ element: HTMLElement; height: number; holders: HTMLElement[] }>();
  useEffect(() => {
    if (!cell) return;
    const { style } = cell.element;
    // The cell keeps its place in the page, so that nothing has moved afterwards.
    style.setProperty("min-height", `${cell.height}px`);
    const isAlone = !cell.holders.some((holder) => holder.matches(".experiment, .sweep"));
    for (const holder of cell.holders) holder.setAttribute("data-enlarged", isAlone ? "alone" : "");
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
      for (const holder of cell.holders) holder.removeAttribute("data-enlarged");
      style.removeProperty("min-height");
    };
  }, [cell]);
  function toggle({ currentTarget }: MouseEvent) {
    const element = currentTarget.closest<HTMLElement>(".cell") ?? document.body;
    const holders = HOLDERS.flatMap((selector) => currentTarget.closest<HTMLElement>(selector) ?? []);
    setCell(cell ? undefined : { element, height: element.offsetHeight, holders });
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
