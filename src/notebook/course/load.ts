import { findModel } from "../../models/registry";
import { readQuery } from "../address";
import { builtInNotebook } from "../builtIn";
import type { Cell, Notebook } from "../document";
import { LECTURES } from "./lectures";

const TEXTS = import.meta.glob<string>("./*.md", { query: "?raw", import: "default" });

/** A comment reads `model?query | controls | figures`, and ends in `| results` to show those. */
function liveCell(comment: string, id: string): Cell {
  const [address, controls, figures, results] = comment.split(" | ");
  const [name, query = ""] = address.split("?");
  const model = findModel(name);
  const { experiment, problems } = readQuery(model, `overlay=&${query}`);
  if (problems.length > 0) throw new Error(problems[0]);
  return {
    id,
    kind: "experiment",
    ...experiment,
    controls: controls.split(" "),
    figures: figures.split(" "),
    hidesResults: !results,
  };
}

export async function loadLecture(name: keyof typeof LECTURES): Promise<Notebook> {
  const { title, cells } = builtInNotebook(LECTURES[name].title, await TEXTS[`./${name}.md`](), liveCell);
  // A text's links set the experiment beside it.
  const modelAfter = (index: number) => cells.slice(index).find((cell) => cell.kind === "experiment")?.model;
  return {
    title,
    cells: cells.map((cell, index) => (cell.kind === "text" ? { ...cell, model: modelAfter(index) } : cell)),
  };
}
