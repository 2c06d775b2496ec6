import type { PaperFigure } from "../../model/composition";

export default [
  {
    number: 1,
    title: "The cells and their ghost points",
    note: "The paper’s is a sketch. These are the nodes of a mesh of our choice.",
    settings: { nx: 3 },
    panels: [{ figure: "cells" }],
    look: { width: 100, height: 90 },
  },
  {
    number: 2,
    title: "The structure of the two matrices",
    settings: { nx: 6, degree: 8 },
    panels: [
      { figure: "matrix", title: "Saddle point" },
      { figure: "conventional", title: "Conventional" },
    ],
  },
] satisfies PaperFigure[];
