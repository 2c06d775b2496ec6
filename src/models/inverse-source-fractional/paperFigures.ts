import type { PaperFigure } from "../../model/composition";
import { FREE_AXES, spectra, vary } from "../../model/paperPanels";

const ORDERS = [
  { timeOrder: 0.1, spaceOrder: 1.9 },
  { timeOrder: 0.5, spaceOrder: 1.5 },
  { timeOrder: 0.9, spaceOrder: 1.1 },
];

const reconstructions = (orders: (typeof ORDERS)[number], k: number): PaperFigure => ({
  number: k + 2,
  title: `The recovered source, β = ${orders.timeOrder}, γ = ${orders.spaceOrder}`,
  settings: { ...orders, nt: 200, nx: 200 },
  panels: [-3, -2, -1].map((decade) => ({
    figure: "solution",
    across: [vary("noise", `1e${decade}`), vary("regularization", ...[2, 1, 0].map((below) => `1e${decade - below}`))],
  })),
  quick: { settings: { nt: 20, nx: 60 } },
});

export default [
  {
    number: 1,
    title: "Spectra, and the cluster at 1",
    panels: ORDERS.flatMap((settings) => {
      const title = `β = ${settings.timeOrder}, γ = ${settings.spaceOrder}`;
      return [
        { ...spectra(), title: `A, ${title}`, settings: { ...settings, method: "none" } },
        { ...spectra(), title: "P^{−1}A", settings },
        { ...spectra(), title: "P^{−1}A, near 1", settings, x: { min: 0.9, max: 1.5 }, y: { min: -0.2, max: 0.2 } },
      ];
    }),
    look: FREE_AXES,
  },
  ...ORDERS.map(reconstructions),
] satisfies PaperFigure[];
