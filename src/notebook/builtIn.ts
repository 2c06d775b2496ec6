import type { Cell, Notebook } from "./document";

/** A notebook that ships with the app. A comment in its text stands for the live cell that `cellOf` makes of it. */
export function builtInNotebook(title: string, text: string, cellOf: (comment: string, id: string) => Cell): Notebook {
  const cells = text
    .split(/<!-- (.+?) -->/)
    .map((part, i): Cell =>
      i % 2 ? cellOf(part, `live-${(i - 1) / 2}`) : { id: `text-${i / 2}`, kind: "text", markdown: part.trim() },
    );
  return { title, cells: cells.filter((cell) => cell.kind !== "text" || cell.markdown) };
}
