import type { PaperFigure } from "../../model/composition";
import { FREE_AXES, spectra, surfaces } from "../../model/paperPanels";

const settings = { nt: 48, nx: 256 };

export default [
  { number: 1, title: "The solution and its error", settings, panels: surfaces(["Solution", "Error"]) },
  {
    number: 2,
    title: "Spectra of Q and of the preconditioned matrix",
    note: "Q itself is too large for a dense eigenvalue solve, so (a) is on a coarser mesh.",
    settings,
    panels: [
      { ...spectra(), title: "Q, with N_{t} = 12, N_{x} = 32", settings: { method: "none", nt: 12, nx: 32 } },
      { ...spectra(), title: "P^{−1}Q" },
    ],
    look: FREE_AXES,
  },
] satisfies PaperFigure[];
