// How a notebook falls into slides.
import type { Cell, TextCell } from "./document";

export interface Slide {
  text?: TextCell;
  live?: Cell;
}

/** A text in parts that each begin at a heading. A heading with nothing under it stays with the next. */
function sectionsOf(markdown: string): string[] {
  const sections = [""];
  let fence: string | undefined;
  let hasBody = false;
  for (const line of markdown.split("\n")) {
    const mark = /^\s*(`{3}|~{3}|\$\$(?!.*\$\$))/.exec(line)?.[1];
    const isHeading = !fence && /^#{1,3} /.test(line);
    if (mark && (fence ?? mark) === mark) fence = fence ? undefined : mark;
    if (isHeading && hasBody) sections.push("");
    hasBody = !isHeading && (hasBody || line.trim() !== "");
    sections[sections.length - 1] += `${line}\n`;
  }
  return sections.map((section) => section.trim());
}

/** A text breaks at its headings, and its last part stands beside the live cell that follows it. */
export function slidesOf(cells: Cell[]): Slide[] {
  const slides: Slide[] = [];
  for (const cell of cells) {
    const last = slides.at(-1);
    if (cell.kind === "text")
      slides.push(...sectionsOf(cell.markdown).map((markdown) => ({ text: { ...cell, markdown } })));
    else if (last && !last.live && ["experiment", "sweep", "figure"].includes(cell.kind)) last.live = cell;
    else slides.push({ live: cell });
  }
  return slides;
}
