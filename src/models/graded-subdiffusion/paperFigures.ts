import type { PaperFigure } from "../../model/composition";
import { FREE_AXES, spectra, vary } from "../../model/paperPanels";

const fourSpectra = {
  panels: [spectra(vary("part", "graded", "uniform"), vary("method", "none", "banded-circulant"))],
  look: FREE_AXES,
};

export default [
  {
    number: 1,
    title: "The decay of the matrix’s entries",
    note: "This is the matrix in time, whose entries weigh the blocks of the paper’s.",
    settings: { nx: 11 },
    panels: [{ figure: "matrix" }],
  },
  { number: 2, title: "Spectra of both parts, Example 1", settings: { timeOrder: 0.9, grading: 3 }, ...fourSpectra },
  { number: 3, title: "Spectra of both parts, Example 2", settings: { example: "fisher" }, ...fourSpectra },
] satisfies PaperFigure[];
