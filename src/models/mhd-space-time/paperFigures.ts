import type { Panel, PaperFigure } from "../../model/composition";

const stepping = { method: "sequential", pressureScaling: "consistent", viscosity: 0.001, resistivity: 0.001 };
const tearing = { ...stepping, perturbation: 0.01, nt: 40, finalTime: 80 };
const quickTearing = { viscosity: 0.003, resistivity: 0.003, nt: 20, finalTime: 40 };
const islands = { ...stepping, example: "island-coalescence", nx: 16, nt: 40, finalTime: 10 };
const quickIslands = { viscosity: 0.01, resistivity: 0.01, perturbation: 0.02, nx: 8, nt: 20 };
const SHORTER = "The paper runs to t = 250, and gives neither mesh nor step.";

const currents = (...times: number[]): Panel[] =>
  times.map((time) => ({ figure: "solution", time, title: `t = ${time}` }));
const flow = (time?: number): Panel[] =>
  ["Speed", "Pressure"].map((title) => ({ figure: "flow", view: title.toLowerCase(), title, time }));

export default [
  {
    number: 1,
    title: "The tearing mode: current and field lines",
    note: SHORTER,
    settings: tearing,
    panels: currents(0, 40, 80),
    look: { columns: 1, width: 100 },
    quick: { settings: quickTearing, panels: currents(0, 20, 40) },
  },
  {
    number: 2,
    title: "The tearing mode: flow and pressure",
    note: SHORTER,
    settings: tearing,
    panels: flow(),
    look: { columns: 1, width: 100 },
    quick: { settings: quickTearing },
  },
  {
    number: 3,
    title: "Island coalescence: current and field lines",
    settings: islands,
    panels: currents(0, 7, 10),
    look: { columns: 1 },
    quick: { settings: quickIslands },
  },
  {
    number: 4,
    title: "Island coalescence: flow and pressure at t = 7",
    settings: islands,
    panels: flow(7),
    quick: { settings: quickIslands },
  },
] satisfies PaperFigure[];
