import type { PaperFigure } from "../../model/composition";
import { surfaces, vary } from "../../model/paperPanels";

const example = "convection-diffusion";

const stateAndAdjoint = (diffusion: number) => ({
  title: `State and adjoint at t = 1, ε = 1/${1 / diffusion}`,
  settings: { example, nx: 32, diffusion },
  panels: surfaces(["State", "Adjoint"], { time: 1 }),
  quick: { settings: { nx: 16 } },
});

export default [
  {
    number: 4.1,
    title: "Eigenvalues of the preconditioned Schur complement",
    settings: { example },
    panels: [{ figure: "spectrum", view: "sorted", across: [vary("regularization", 1e-2, 1e-3, 1e-4, 1e-5)] }],
    quick: { settings: { nx: 8 } },
  },
  { number: 5.1, ...stateAndAdjoint(0.05) },
  { number: 5.2, ...stateAndAdjoint(0.01) },
] satisfies PaperFigure[];
