import type { PaperFigure } from "../../model/composition";
import { FREE_AXES, spectra, vary } from "../../model/paperPanels";

export default [
  {
    number: 1,
    title: "The eigenvalues of the α-circulant time matrix",
    note: "The caption does not give the values of α.",
    panels: [{ figure: "shifts", hide: ["current α"], names: { "α = 1e-4": "α = 10^{−4}" } }],
  },
  {
    number: 2,
    title: "Spectra with and without the preconditioners",
    panels: [spectra(vary("spaceOrder", 1.2, 1.5, 1.9), vary("method", "none", "alpha-circulant", "circulant"))],
    look: FREE_AXES,
  },
] satisfies PaperFigure[];
