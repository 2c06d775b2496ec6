import type { PaperFigure } from "../../model/composition";
import { vary } from "../../model/paperPanels";

const methods = vary("method", "qbvm", "mqbvm", "pqbvm");

const reconstructions = (name: number, example: string) => ({
  title: `The recovered source, Example ${name}`,
  settings: { example, nt: 1024, nx: 1024 },
  panels: [{ figure: "solution", view: "noise", across: [methods] }],
  quick: { settings: { nt: 128, nx: 128 } },
});

export default [
  {
    number: 1,
    title: "The condition of the eigenvectors, and its bounds",
    note: "The bound is the estimate in the proof of Theorem 3.1, for the paper’s scaling of V; ours has columns of unit length.",
    settings: { nx: 16 },
    panels: [{ figure: "condition", across: [vary("noiseBound", 0.1, 0.001)] }],
  },
  { number: 2, ...reconstructions(1, "smooth-1d") },
  { number: 3, ...reconstructions(2, "hat-1d") },
  { number: 4, ...reconstructions(3, "step-1d") },
  {
    number: 5,
    title: "The recovered source on a square, Example 4",
    settings: { example: "smooth-2d", nt: 512, nx: 512, solver: "modal" },
    panels: [{ figure: "solution", view: "surface", across: [vary("noise", 0.1, 0.01, 0.001), methods] }],
    quick: { settings: { nt: 64, nx: 64 } },
  },
  { number: 6, ...reconstructions(5, "time-factor-1d") },
] satisfies PaperFigure[];
