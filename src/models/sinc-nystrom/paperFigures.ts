import type { PaperFigure } from "../../model/composition";
import { FREE_AXES, spectra, surfaces, vary } from "../../model/paperPanels";

const sizes = vary("nt", 9, 17, 33, 49, 65, 97, 129);

const onTwoMeshes = (example: string, omega: number) => ({
  settings: { example, omega },
  panels: [
    { nx: 64, nt: 33 },
    { nx: 128, nt: 65 },
  ].map((settings) => ({ ...spectra(vary("method", "none", "rank-one")), settings, title: `N_{t} = ${settings.nt}` })),
  look: FREE_AXES,
});

export default [
  {
    number: 3.1,
    title: "The condition of the two eigenvector matrices",
    settings: { example: "heat-1d", omega: 1 },
    panels: [
      { sweep: { metric: "eigenvectorCondition", x: sizes, by: vary("method", "rank-one", "direct"), logY: true } },
    ],
  },
  {
    number: 3.2,
    title: "The function z(μ)",
    settings: { example: "heat-1d", omega: 1 },
    panels: [{ figure: "transfer" }],
  },
  { number: 3.3, title: "Spectra for the heat equation, ω = 1", ...onTwoMeshes("heat-1d", 1) },
  {
    number: 3.4,
    title: "The condition of the eigenvectors, for several ω",
    settings: { example: "heat-1d" },
    panels: [
      { sweep: { metric: "eigenvectorCondition", x: sizes, by: vary("omega", 1, 0.1, 0.01, 1e-4, 1e-6), logY: true } },
    ],
  },
  { number: 3.5, title: "Spectra for the heat equation, ω = 0.1", ...onTwoMeshes("heat-1d", 0.1) },
  { number: 3.6, title: "Spectra for the wave equation, ω = 0.1", ...onTwoMeshes("wave-1d", 0.1) },
  {
    number: 4.1,
    title: "Spectra and weights with a coefficient that varies in time",
    settings: { example: "heat-varying-2d", omega: 1 },
    panels: [
      spectra(vary("method", "none", "rank-one", "nkpa")),
      { figure: "weights", title: "Kronecker weights", settings: { method: "nkpa" } },
    ],
    look: FREE_AXES,
  },
  {
    number: 4.2,
    title: "The reference and the Sinc solution of Allen–Cahn",
    settings: { example: "allen-cahn", method: "nkpa", nt: 257, nx: 64 },
    panels: surfaces(["Reference", "Solution"]),
    quick: { settings: { nt: 17, nx: 28 } },
  },
] satisfies PaperFigure[];
