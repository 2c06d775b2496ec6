import type { PaperFigure } from "../../model/composition";
import { FREE_AXES, spectra, vary } from "../../model/paperPanels";

const surface = { panels: [{ figure: "surface", view: "surface" }], look: { width: 110, height: 70 } };
const volatilities = vary("volatility", 0.01, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.6, 0.8, 1);

export default [
  {
    number: 1,
    title: "Where to exercise, at each policy iteration",
    panels: [1, 2, 3, 4, 5, 6].map((time) => ({ figure: "policy", view: "whole", time, title: `Iteration ${time}` })),
  },
  {
    number: 2,
    title: "Spectra in the last policy iteration",
    panels: [spectra(vary("method", "none", "nkpa"))],
    look: FREE_AXES,
  },
  {
    number: 3,
    title: "Spectra before and after projection",
    note: "The paper finds (d) more tightly clustered than (b). Computed here, (b) is the tighter: it lies within α of 1.",
    panels: [
      { figure: "projection", view: "whole", title: "M" },
      { figure: "projection", view: "whole-preconditioned", title: "M_{α}^{−1}M" },
      { figure: "projection", view: "held", title: "M, projected" },
      { figure: "projection", view: "held-preconditioned", title: "M_{α}^{−1}M, projected" },
    ],
    look: { ...FREE_AXES, columns: 2 },
  },
  { number: 4, title: "The value of the put", settings: { nt: 80 }, ...surface },
  {
    number: 5,
    title: "Iterations against the volatility",
    settings: { nx: 1280, nt: 80, side: "left", maxPolicyIterations: 500 },
    panels: ["policyIterations", "averageIterations"].map((metric) => ({ sweep: { metric, x: volatilities } })),
    look: FREE_AXES,
    quick: { settings: { nx: 160, nt: 40 } },
  },
  {
    number: 6,
    title: "The value of the spread option",
    settings: { example: "spread", nx: 64, nt: 80, initialGuess: "european" },
    ...surface,
    quick: { settings: { nx: 32, nt: 20 } },
  },
  {
    number: 7,
    title: "The value of the put under Heston’s model",
    settings: { example: "heston", nx: 80, nt: 40, initialGuess: "european" },
    ...surface,
    quick: { settings: { nx: 32, nt: 20 } },
  },
] satisfies PaperFigure[];
