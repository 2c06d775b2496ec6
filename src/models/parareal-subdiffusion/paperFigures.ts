import type { PaperFigure } from "../../model/composition";

export default [
  { number: 1, title: "The coarse and the fine time grid" },
  { number: 2, title: "The parareal algorithm" },
  { number: 3, title: "The sums in Theorem 1, and their bounds", panels: [{ figure: "sums" }] },
  {
    number: 4,
    title: "The error, sweep by sweep",
    settings: { nt: 256, fineSteps: 32 },
    panels: [{ figure: "errors", view: "error" }],
    quick: { settings: { nt: 32, fineSteps: 8 } },
  },
  {
    number: 5,
    title: "Run time and speed-up",
    note: "Each panel is measured on this machine. The paper had twelve threads. The quick size stops at 4,096 steps, too few for parareal to gain.",
    panels: [{ figure: "runTime" }, { figure: "speedUp" }],
    quick: { panels: [{ figure: "quickRunTime" }, { figure: "quickSpeedUp" }] },
  },
  {
    number: 6,
    title: "Memory",
    note: "The paper counts all bytes that its Julia code allocates. This is the most that our solvers hold at once.",
    panels: [{ figure: "memory" }],
  },
] satisfies PaperFigure[];
