import type { PaperFigure } from "../../model/composition";
import { FREE_AXES, spectra, vary } from "../../model/paperPanels";

const mesh = { nt: 36, nx: 36 };
const quick = { settings: { nt: 20, nx: 20 } };
const threeSpectra = {
  panels: [spectra(vary("method", "none", "circulant", "alpha-circulant"))],
  look: FREE_AXES,
  quick,
};
const sabr = vary("example", "sabr-uncorrelated", "sabr-correlated");

export default [
  { number: 1, title: "Spectra for Set I, on a uniform mesh", settings: mesh, ...threeSpectra },
  {
    number: 2,
    title: "Spectra for Set II, on a nonuniform mesh",
    settings: { ...mesh, example: "heston-long", mesh: "nonuniform" },
    ...threeSpectra,
  },
  {
    number: 3,
    title: "Spectra for Sets III and IV",
    settings: mesh,
    panels: [spectra(sabr, vary("method", "none", "alpha-circulant"))],
    look: FREE_AXES,
    quick,
  },
  {
    number: 4,
    title: "Eigenvalues of the spatial matrix, Sets III and IV",
    settings: mesh,
    panels: [{ figure: "modes", across: [sabr] }],
    look: FREE_AXES,
    quick,
  },
  { number: 5, title: "Spectra for Set V", settings: { ...mesh, example: "sabr-discounted" }, ...threeSpectra },
] satisfies PaperFigure[];
