import type { PaperFigure } from "../../model/composition";
import { vary } from "../../model/paperPanels";

export default [
  { number: 1, title: "Self-similar profiles", panels: [{ figure: "profile", view: "walls" }] },
  {
    number: 2,
    title: "The wetting front against the exponent",
    note: "The paper does not give the orders in time.",
    panels: [
      {
        sweep: {
          metric: "wettingFront",
          x: { key: "exponent", values: "1:100:17:log" },
          by: vary("timeOrder", 0.1, 0.5, 0.9),
          logX: true,
          logY: true,
        },
        across: [vary("example", "dirichlet", "neumann", "robin")],
      },
    ],
    look: { sharedAxes: false, columns: 1, height: 170 },
  },
] satisfies PaperFigure[];
