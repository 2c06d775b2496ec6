import type { PaperFigure } from "../../model/composition";

export default [
  {
    number: 1,
    title: "The eigenvalues of the α-circulant time matrix",
    note: "The caption does not give the values of α.",
    panels: [{ figure: "shifts", compare: { key: "alpha", values: "1,0.1,0.01,1e-4" } }],
  },
  {
    number: 2,
    title: "Spectra with and without the preconditioners",
    panels: [
      {
        figure: "spectrum",
        view: "plane",
        across: [
          { key: "spaceOrder", values: "1.2,1.5,1.9" },
          { key: "method", values: "none,alpha-circulant,circulant" },
        ],
      },
    ],
    look: { sharedAxes: false, legend: "none" },
  },
] satisfies PaperFigure[];
